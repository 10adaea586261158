import { type Command, execute, nodeCommand, withEnv } from './processes.js';
import type { Work } from './work.js';

export interface MemoryResult {
  /** The growth of peak resident memory across one call, in bytes. */
  readonly extra: number;
  /** The same for a call that first copies its input. Unless this passes the bound, the measure proves nothing. */
  readonly control: number;
  readonly bound: number;
  readonly label: string;
  readonly met: boolean;
}

// By default glibc keeps large freed blocks resident, and a call that reused one would seem to need no memory.
const RETURN_FREED_MEMORY = { MALLOC_MMAP_THRESHOLD_: '65536', MALLOC_TRIM_THRESHOLD_: '65536' };
// V8's background compiler and collector add and free megabytes during the call. The addon keeps its own threads.
const QUIET_V8 = ['--single-threaded'];

export function memoryCommand(script: string, threads: number): Command {
  return withEnv(nodeCommand(script, threads, QUIET_V8), RETURN_FREED_MEMORY);
}

export async function measureMemory(work: Work, input: string, threads: number): Promise<MemoryResult | undefined> {
  if (work.memory === undefined) return undefined;
  const { bytes: bound, label } = work.memory;
  const runner = memoryCommand('runners/peak-memory.ts', threads);
  const measure = async (mode: 'plain' | 'copying') => Number((await execute(runner, [input, work.name, mode])).stdout);
  const extra = await measure('plain');
  const control = await measure('copying');
  return { extra, control, bound, label, met: extra <= bound && control > bound };
}
