import type { Check, Unchecked } from '../checks/check.js';
import { copyIndices } from '../matrix/indices.js';
import type { PackedBlock } from '../native/genetics-kernels.js';
import { ASYNC_OPTIONS, type AsyncOptions, checkAsyncOptions, startJob } from '../native/job.js';
import type { KernelName, Kernels } from '../native/kernels.js';
import { awaitSteps, type Steps } from '../native/steps.js';
import type { BedFile } from './bed-file.js';

/** The options of every call that reads genotypes. */
export interface ScanOptions extends AsyncOptions {
  /** The indices of the variants to use, in the order of the results; all by default. */
  variants?: ArrayLike<number> | undefined;
}

export const SCAN_OPTIONS = ['variants', ...ASYNC_OPTIONS] as const;

/** The variants of a .bed file that a `Genotypes` stands for. */
export interface BedVariants {
  readonly bed: BedFile;
  readonly first: number;
  readonly count: number;
  /** As `kindsOf` gives them. */
  readonly kinds: Uint8Array;
}

const USUAL_BLOCK_BYTES = 4 << 20;
const MAX_BLOCK_BYTES = 64 << 20;
/** Enough to share among threads, and few enough that what a kernel keeps for each is small. */
const [MIN_BLOCK_VARIANTS, MAX_BLOCK_VARIANTS] = [512, 16_384];

/** It depends on the file alone, so that sums over blocks have the same bits on any number of threads. */
function variantsPerBlock(stride: number): number {
  const usual = Math.min(Math.max(USUAL_BLOCK_BYTES / stride, MIN_BLOCK_VARIANTS), MAX_BLOCK_VARIANTS);
  return Math.ceil(Math.min(usual, MAX_BLOCK_BYTES / stride));
}

/** Some variants, with their places among all that the scan has. */
export interface Block {
  readonly packed: PackedBlock;
  readonly first: number;
  readonly end: number;
  /** As `Scan.run`, and counts as this block's progress. */
  run: Scan['run'];
}

/** One call's passes over its variants, with its signal and its progress. */
export class Scan {
  readonly samples: number;
  readonly count: number;
  readonly #source: BedVariants;
  readonly #indices: Int32Array | undefined;
  readonly #controls: AsyncOptions;
  #reported = 0;
  /** Two, so that the next block is read while this one is worked on. */
  readonly #buffers: Uint8Array[] = [];

  constructor(
    readonly check: Check,
    source: BedVariants,
    options: Unchecked<(typeof SCAN_OPTIONS)[number]>,
  ) {
    this.#controls = checkAsyncOptions(check, options);
    this.#source = source;
    this.#indices =
      options.variants === undefined ? undefined : copyIndices(check, 'variants', options.variants, source.count);
    this.samples = source.bed.samples;
    this.count = this.#indices?.length ?? source.count;
    source.bed.requireOpen(check);
    this.#controls.signal?.throwIfAborted();
  }

  /** The kind of each variant of the scan, which must not be written to. */
  kinds(): Uint8Array {
    const { kinds } = this.#source;
    const indices = this.#indices;
    if (indices === undefined) return kinds;
    const chosen = new Uint8Array(indices.length);
    for (let k = 0; k < indices.length; k++) chosen[k] = kinds[indices[k]];
    return chosen;
  }

  requireVariants(): void {
    if (this.count === 0) throw this.check.error('ERR_SHAPE', 'expected at least one variant; got none');
  }

  /** Runs a kernel off the event loop, on arrays that no user can reach. */
  run<Name extends KernelName>(kernel: Name, ...args: Parameters<Kernels[Name]>): Promise<ReturnType<Kernels[Name]>> {
    return this.#start(kernel, args, undefined);
  }

  /** The same for steps, which do not count as progress. They come to their first pause before this returns. */
  async runSteps<Result>(steps: Steps<Result>): Promise<Result> {
    const result = await awaitSteps(this.check, steps, { signal: this.#controls.signal });
    // Yield, or the end of these steps and the start of the next work would block the event loop in one stretch.
    await new Promise(setImmediate);
    return result;
  }

  #start<Name extends KernelName>(
    kernel: Name,
    args: Parameters<Kernels[Name]>,
    onProgress: AsyncOptions['onProgress'],
  ): Promise<ReturnType<Kernels[Name]>> {
    const job = startJob(
      this.check,
      { kernel, args, access: 'private' },
      { signal: this.#controls.signal, onProgress },
    );
    return job as Promise<ReturnType<Kernels[Name]>>;
  }

  #read(first: number, size: number): Promise<Uint8Array> {
    const { bed, first: start } = this.#source;
    const count = Math.min(size, this.count - first);
    const slot = (first / size) % 2;
    this.#buffers[slot] ??= new Uint8Array(Math.min(size, this.count) * bed.stride);
    const bytes = this.#buffers[slot].subarray(0, count * bed.stride);
    const reading = this.#indices
      ? bed.readEach(this.check, start, this.#indices.subarray(first, first + count), bytes)
      : bed.readRun(this.check, start + first, bytes);
    const block = reading.then(() => bytes);
    // Avoid an unhandled rejection: this block is never awaited if the previous one fails.
    block.catch(() => {});
    return block;
  }

  /** Visits each block in turn, as the part of the call's progress from `from` to `to`. */
  async pass(visit: (block: Block) => Promise<unknown>, from: number = 0, to: number = 1): Promise<void> {
    const size = variantsPerBlock(this.#source.bed.stride);
    let next: Promise<Uint8Array> | undefined;
    for (let first = 0; first < this.count; first += size) {
      const bytes = await (next ?? this.#read(first, size));
      const end = Math.min(first + size, this.count);
      if (end < this.count) next = this.#read(end, size);
      const report = (fraction: number): void =>
        this.#report(Math.min(from + ((to - from) * (first + fraction * (end - first))) / this.count, 0.99));
      const onProgress = this.#controls.onProgress && report;
      await visit({
        packed: [bytes, this.samples],
        first,
        end,
        run: (kernel, ...args) => this.#start(kernel, args, onProgress),
      });
    }
  }

  /** Reports the end of the progress, and passes the result on. */
  finish<Result>(result: Result): Result {
    this.#report(1);
    return result;
  }

  #report(fraction: number): void {
    const step = Math.floor(1000 * fraction) / 1000;
    if (step <= this.#reported) return;
    this.#reported = step;
    this.#controls.onProgress?.(step);
  }
}
