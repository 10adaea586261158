import type { Check } from '../../../checks/check.js';
import { type Design, designOf } from '../../../design/design.js';
import { allocate, allocateIndices } from '../../../matrix/storage.js';

/** The cells in a batch: enough to repay the cost of starting its jobs, and few enough to take little memory. */
const BATCH_CELLS = 2 ** 21;
const MIN_ROWS = 2 ** 10;
const MAX_ROWS = 2 ** 16;

/** Rows of a design, with vectors of one element for each. A vector that is absent is absent for all the rows. */
export interface Batch<Vectors extends readonly (Float64Array | undefined)[]> {
  readonly design: Design;
  readonly vectors: Vectors;
}

interface Buffers {
  readonly like: Design;
  readonly capacity: number;
  readonly factors: number;
  readonly numbers: Float64Array;
  readonly codes: Int32Array;
  readonly vectors: readonly (Float64Array | undefined)[];
}

/** Joins and cuts chunks into batches of one size, so that neither the cost nor the bits depend on the chunks. */
export class Batches<Vectors extends readonly (Float64Array | undefined)[]> {
  #buffers: Buffers | undefined;
  #filled = 0;

  /** @param take The batch's arrays are reused, so it must be done with them when its promise settles. */
  constructor(
    private readonly check: Check,
    private readonly take: (batch: Batch<Vectors>) => Promise<void>,
  ) {}

  #allocate({ design, vectors }: Batch<Vectors>): Buffers {
    const [numbers, codes] = design.arrays;
    const factors = codes.length / design.rows;
    const width = numbers.cols + factors + vectors.length;
    const capacity = Math.min(MAX_ROWS, Math.max(MIN_ROWS, Math.floor(BATCH_CELLS / width)));
    return {
      like: design,
      capacity,
      factors,
      numbers: allocate(this.check, capacity, numbers.cols),
      codes: allocateIndices(this.check, capacity * factors),
      vectors: vectors.map((vector) => vector && allocate(this.check, capacity, 1)),
    };
  }

  /** Copies the rows, whose numbers must have contiguous columns. */
  async add(chunk: Batch<Vectors>): Promise<void> {
    this.#buffers ??= this.#allocate(chunk);
    const { capacity, factors, numbers, codes, vectors } = this.#buffers;
    const [{ data, offset, cols, colStride }, chunkCodes] = chunk.design.arrays;
    const { rows } = chunk.design;
    for (let first = 0; first < rows; ) {
      const [at, end] = [this.#filled, Math.min(rows, first + capacity - this.#filled)];
      for (let j = 0; j < cols; j++)
        numbers.set(data.subarray(offset + j * colStride + first, offset + j * colStride + end), j * capacity + at);
      for (let f = 0; f < factors; f++)
        codes.set(chunkCodes.subarray(f * rows + first, f * rows + end), f * capacity + at);
      for (const [k, vector] of chunk.vectors.entries()) if (vector) vectors[k]?.set(vector.subarray(first, end), at);
      this.#filled += end - first;
      first = end;
      if (this.#filled === capacity) await this.flush();
    }
  }

  /** Hands over the rows gathered so far. Call it at the end of a pass. */
  async flush(): Promise<void> {
    const rows = this.#filled;
    if (this.#buffers === undefined || rows === 0) return;
    const { like, capacity, factors, numbers, codes, vectors } = this.#buffers;
    this.#filled = 0;
    for (let f = 1; f < factors; f++) codes.copyWithin(f * rows, f * capacity, f * capacity + rows);
    const design = designOf(like.columns, {
      numbers: { data: numbers, offset: 0, rows, cols: like.arrays[0].cols, rowStride: 1, colStride: capacity },
      codes: codes.subarray(0, factors * rows),
    });
    await this.take({ design, vectors: vectors.map((vector) => vector?.subarray(0, rows)) as unknown as Vectors });
  }
}
