import type { Check } from '../../checks/check.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { startJob } from '../../native/job.js';
import type { Strided } from '../../native/kernels.js';
import { moveColumns, type Planned, RunningTriangle, rowsOf } from './running-triangle.js';

/** The cells in a batch: enough to repay the cost of starting a job, and few enough to stay in the cache. */
const BATCH_CELLS = 2 ** 19;
/** With fewer rows for each column, updating the triangle would cost more than the batch's own rows. */
const MIN_ROWS_PER_COLUMN = 2;
/** Keeps the columns of a batch from falling on the same lines of the cache. */
const PADDING_ROWS = 8;

export async function runOffLoop<Result>(
  check: Check,
  { jobs, result }: Planned<Result>,
  signal: AbortSignal,
): Promise<Result> {
  for (const job of jobs) await startJob(check, job, { signal });
  return result;
}

function batchRows(cols: number): number {
  return 256 * Math.ceil(Math.max(Math.min(BATCH_CELLS / cols, 2 ** 16), MIN_ROWS_PER_COLUMN * cols) / 256);
}

/** Room for rows of [x y] and their weights. */
interface Batch {
  readonly cells: Matrix;
  readonly weights: Float64Array;
}

/** Gathers rows into batches of a fixed size, and folds each off the event loop while the next is filled. */
export class RowReducer {
  readonly #check: Check;
  readonly #signal: AbortSignal;
  #triangle: Promise<RunningTriangle>;
  #filling: Batch;
  /** The batch that is being factorised. It is in use until `#triangle` settles. */
  #other: Batch | undefined;
  #filled = 0;
  #isWeighted = false;

  /** @param cols The number of columns of x. */
  constructor(check: Check, cols: number, signal: AbortSignal) {
    this.#check = check;
    this.#signal = signal;
    this.#triangle = Promise.resolve(RunningTriangle.of(check, newMatrix(check, 0, cols + 1)));
    this.#filling = this.#newBatch(cols + 1);
  }

  #newBatch(cols: number): Batch {
    const rows = Math.max(batchRows(cols), this.#filled);
    return { cells: newMatrix(this.#check, rows + PADDING_ROWS, cols), weights: new Float64Array(rows) };
  }

  /** @param fillRows Writes the rows of x from `first` on to `block`. */
  async add(
    y: Float64Array,
    weights: Float64Array | undefined,
    fillRows: (first: number, block: Strided) => void,
  ): Promise<void> {
    this.#isWeighted = weights !== undefined;
    for (let first = 0; first < y.length; ) {
      const batch = this.#filling;
      const { data, rows, cols } = batch.cells;
      const offset = this.#filled;
      const count = Math.min(y.length - first, batch.weights.length - offset);
      if (count > 0) fillRows(first, { data, offset, rows: count, cols: cols - 1, rowStride: 1, colStride: rows });
      data.set(y.subarray(first, first + count), (cols - 1) * rows + offset);
      if (weights !== undefined) batch.weights.set(weights.subarray(first, first + count), offset);
      first += count;
      this.#filled += count;
      if (this.#filled < batch.weights.length) return;
      await this.#fold();
      [this.#filling, this.#other] = [this.#other ?? this.#newBatch(cols), batch];
    }
  }

  /** Waits for the previous batch to be factorised, and starts on this one. */
  async #fold(): Promise<void> {
    const { cells, weights } = this.#filling;
    const rows = {
      ...rowsOf(cells, this.#filled),
      weights: this.#isWeighted ? weights.subarray(0, this.#filled) : undefined,
    };
    const earlier = await this.#triangle;
    this.#filled = 0;
    this.#triangle = runOffLoop(this.#check, earlier.plus(this.#check, rows), this.#signal);
    // Avoid an unhandled rejection. The next `await` of the promise throws the error.
    this.#triangle.catch(() => {});
  }

  /** Adds columns of zeros to x, to make `cols`. Column j goes to `places[j]`, and these ascend. */
  async widen(places: readonly number[], cols: number): Promise<void> {
    const withResponse = [...places, cols];
    const earlier = await this.#triangle;
    this.#triangle = Promise.resolve(earlier.widened(this.#check, withResponse, cols + 1));
    const { cells, weights } = this.#filling;
    this.#filling = this.#newBatch(cols + 1);
    this.#other = undefined;
    moveColumns(cells, this.#filled, withResponse, this.#filling.cells);
    this.#filling.weights.set(weights.subarray(0, this.#filled));
  }

  /** The R of √w [x y]. */
  async finish(): Promise<Matrix> {
    if (this.#filled > 0) await this.#fold();
    return runOffLoop(this.#check, (await this.#triangle).whole(this.#check), this.#signal);
  }
}
