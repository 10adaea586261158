import { inThisContext } from './context.js';
import type { KernelName } from './kernels.js';
import { loadAddon } from './loader.js';
import { memoryLimit } from './memory-limit.js';
import { defaultThreadCount } from './thread-count.js';
import type { Variant } from './variants.js';

/** A kernel as the addon exports it, with each matrix spread over six arguments. */
interface RawKernel {
  (...args: unknown[]): unknown;
  /** Queues a job and gives its id. */
  async(
    onSettled: (error: unknown, returned?: unknown) => void,
    onProgress: ((fraction: number) => void) | undefined,
    copiesInput: boolean,
    ...args: unknown[]
  ): number;
}

export interface Addon extends Record<KernelName, RawKernel> {
  readonly eigenVersion: string;
  readonly variant: Variant;
  readonly maxThreads: number;
  /** For the whole process; 0 until it is first set. */
  threadCount(): number;
  setThreadCount(count: number): void;
  /** For the whole process. Only the first call counts. */
  limitMemory(bytes: number): void;
  readonly memory: {
    /** Whether so many more bytes could be filled now. */
    hasRoom(bytes: number): boolean;
    collectGarbage(): void;
    /** Has a thread of the pool give the memory that is free back to the system. */
    returnFreed(): void;
  };
  /** Tries to cancel a job. True if the job will then neither settle nor write anything that the caller can see. */
  cancel(job: number): boolean;
}

/**
 * The addon keeps alive forever the async context in which it loads. So load it in the import's, and not a request's.
 */
const loadInImportContext = inThisContext(loadAddon);

let loaded: Addon | undefined;

/** The addon, loaded on first use so that importing the package stays quick. */
export function addon(): Addon {
  if (loaded !== undefined) return loaded;
  const fresh = loadInImportContext() as Addon;
  // A worker must not undo the count that the main thread chose.
  if (fresh.threadCount() === 0) fresh.setThreadCount(defaultThreadCount(fresh.maxThreads));
  fresh.limitMemory(memoryLimit());
  loaded = fresh;
  return fresh;
}
