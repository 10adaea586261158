import { Check } from '../../checks/check.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { guardMethods } from '../../checks/receiver.js';
import { MAX_COLUMNS } from '../../formula/limits.js';
import { RANK_TOLERANCE } from '../../linalg/qr.js';
import { INSPECT } from '../../matrix/format.js';
import type { Matrix, MatrixLike } from '../../matrix/matrix.js';
import { asMatrix, newMatrix } from '../../matrix/operands.js';
import { asVectorAlong, type VectorLike } from '../../matrix/vectors.js';
import { run } from '../../native/call.js';
import type { Job } from '../../native/job.js';
import type { LeastSquaresFit, LeastSquaresOptions } from './fast-lm-pure.js';
import { checkMethod } from './method.js';
import { moveColumns, type Planned, planFold, type Rows, RunningTriangle, rowsOf } from './running-triangle.js';
import { readState, type State, writeState } from './saved-state.js';

/**
 * Small updates are buffered up to this many rows, or twice the columns, since factorising one row costs nearly as much
 * as many.
 */
const BATCH_ROWS = 512;
/** A column's length cannot overflow while its cells are below this, however many there are. */
const HUGE = 1e290;

const UPDATE = new Check('LeastSquares.update', 'x');

function runNow<Result>(check: Check, { jobs, result }: Planned<Result>): Result {
  for (const { kernel, args } of jobs) run(check, kernel, ...args);
  return result;
}

function countWeighted({ x, weights }: Rows): number {
  let count = x.rows;
  if (weights !== undefined) for (let i = 0; i < weights.length; i++) if (weights[i] === 0) count--;
  return count;
}

/** Writes √w [x y] to the rows of `to` from `first` on. Returns false if a cell is NaN or not below HUGE. */
function copyWeighted({ x, y, weights }: Rows, to: Matrix, first: number): boolean {
  const { data, offset, rows, cols, rowStride, colStride } = x;
  const [cells, stride] = [to.data, to.rows];
  for (let i = 0; i < rows; i++) {
    const root = weights === undefined ? 1 : Math.sqrt(weights[i]);
    for (let j = 0; j <= cols; j++) {
      const cell = root * (j < cols ? data[offset + i * rowStride + j * colStride] : y[i]);
      if (!(Math.abs(cell) < HUGE)) return false;
      cells[j * stride + first + i] = cell;
    }
  }
  return true;
}

/**
 * A running least-squares fit, to which rows can be added, and other such fits merged. It keeps the triangular factor
 * of a QR factorisation, so its memory grows with the square of the columns and not with the rows.
 * @example
 * const state = new LeastSquares(2).update([[1, 1], [1, 2]], [3, 5]);
 * state.update([[1, 3]], [7]).fit().coefficients; // about [1, 2]
 */
export class LeastSquares {
  readonly #cols: number;
  #triangle: RunningTriangle;
  /** Rows of √w [x y] that are not yet in the triangle. */
  #waiting: Matrix;
  #waitingRows = 0;
  #observations = 0;
  /** Whether one more row could overflow the triangle. Rows are then not buffered. */
  #isHuge = false;

  /** @param cols The number of columns of x. No intercept is added. */
  constructor(cols: number) {
    refuseExtra('LeastSquares', 1, arguments);
    const check = new Check('LeastSquares');
    this.#cols = check.integer('cols', cols, 1, MAX_COLUMNS);
    this.#waiting = newMatrix(check, 0, this.#cols + 1);
    this.#triangle = RunningTriangle.of(check, this.#waiting);
  }

  /**
   * Opens what `toJSON` gave, or that as JSON text, in this or any later release.
   * @throws `ERR_FILE_FORMAT`, naming the field at fault.
   */
  static fromJSON(json: unknown): LeastSquares {
    const check = new Check('LeastSquares.fromJSON');
    const { triangle, observations } = readState(check, json);
    const state = new LeastSquares(triangle.cols - 1);
    state.#triangle = RunningTriangle.of(check, triangle);
    state.#observations = observations;
    state.#isHuge = state.#triangle.exceeds(HUGE);
    return state;
  }

  /**
   * Adds rows, of which there may be none. They are not kept, so their arrays can be reused.
   * @throws `ERR_NOT_FINITE` for a missing or infinite value, naming its place. A call that throws changes nothing.
   */
  update(x: MatrixLike, y: VectorLike, options?: { weights?: VectorLike | undefined }): this {
    const check = UPDATE;
    const given = check.options(options, ['weights']).weights;
    const design = asMatrix(check, 'x', x);
    if (design.cols !== this.#cols && design.rows + design.cols > 0)
      throw check.error('ERR_SHAPE', `expected x to have ${this.#cols} columns; got ${design.cols}`);
    const rows = {
      x: design,
      y: asVectorAlong(check, 'y', y, design.rows, 'row'),
      weights: given === undefined ? undefined : asVectorAlong(check, 'weights', given, design.rows, 'row'),
    };
    this.#add(check, rows, countWeighted(rows));
    return this;
  }

  /** Adds the rows that `other` has seen, and leaves it as it is. The order of merges changes only the rounding. */
  merge(other: LeastSquares): this {
    const check = new Check('LeastSquares.merge', 'other');
    if (typeof other !== 'object' || other === null || !(#cols in other))
      throw check.mismatch('ERR_TYPE', 'other', 'a LeastSquares, such as LeastSquares.fromJSON gives', other);
    if (other.#cols !== this.#cols)
      throw check.error('ERR_SHAPE', `expected other to have ${this.#cols} columns; got ${other.#cols}`);
    const { triangle, observations } = other.#state(check);
    this.#add(check, rowsOf(triangle), observations);
    return this;
  }

  #add(check: Check, rows: Rows, observations: number): void {
    if (rows.x.rows === 0) return;
    if (this.#observations + observations > Number.MAX_SAFE_INTEGER)
      throw check.error('ERR_TOO_LARGE', `expected at most ${Number.MAX_SAFE_INTEGER} rows in all`);
    if (this.#isHuge || !this.#hold(check, rows)) {
      const triangle = runNow(check, this.#triangle.plus(check, rows));
      // An overflow must show now, while the rows that cause it can still be refused.
      const isHuge = triangle.exceeds(HUGE);
      if (isHuge) this.#state(check, triangle);
      this.#triangle = triangle;
      this.#isHuge = isHuge;
    }
    this.#observations += observations;
  }

  /** Buffers the rows. Returns false if they are too many, or have values that the kernel must check. */
  #hold(check: Check, rows: Rows): boolean {
    const width = this.#cols + 1;
    const capacity = Math.max(BATCH_ROWS, 2 * width);
    if (rows.x.rows > capacity / 2) return false;
    if (this.#waitingRows + rows.x.rows > capacity) {
      this.#triangle = runNow(check, this.#triangle.plus(check, rowsOf(this.#waiting, this.#waitingRows)));
      this.#waitingRows = 0;
    }
    const needed = this.#waitingRows + rows.x.rows;
    if (needed > this.#waiting.rows) {
      // An odd number of rows keeps the cells of a row from competing for the same cache lines.
      const larger = newMatrix(check, Math.min(capacity, 2 * needed) | 1, width);
      this.#waiting = moveColumns(this.#waiting, this.#waitingRows, [...Array(width).keys()], larger);
    }
    if (!copyWeighted(rows, this.#waiting, this.#waitingRows)) return false;
    this.#waitingRows = needed;
    return true;
  }

  #state(check: Check, running: RunningTriangle = this.#triangle): State {
    const observations = this.#observations;
    const triangle = runNow(check, running.whole(check));
    if (this.#waitingRows === 0) return { triangle, observations };
    const jobs: Job[] = [];
    const result = planFold(check, triangle, rowsOf(this.#waiting, this.#waitingRows), jobs);
    return { triangle: runNow(check, { jobs, result }), observations };
  }

  /**
   * What `fastLmPure` gives for all the rows so far, without the residuals and fitted values. More rows can be added
   * afterwards.
   */
  fit(options?: Omit<LeastSquaresOptions, 'weights'>): Omit<LeastSquaresFit, 'residuals' | 'fittedValues'> {
    const check = new Check('LeastSquares.fit', 'x');
    const given = check.options(options, ['method', 'tol']);
    const method = checkMethod(check, given.method) ?? 'colpiv-qr';
    const tol = check.tolerance('tol', given.tol) ?? RANK_TOLERANCE;
    const { triangle, observations } = this.#state(check);
    if (triangle.rows === 0)
      throw check.error('ERR_SHAPE', 'expected at least one row; got none, so call update first');
    if (observations === 0)
      throw check.error('ERR_VALUE', 'expected some of the weights to be positive; got only zeros');
    const [coefficients, se] = [new Float64Array(this.#cols), new Float64Array(this.#cols)];
    const facts = run(check, 'fitTriangle', triangle, observations, method, tol, coefficients, se, undefined);
    // Adding 0 turns −0 into 0. JSON loses that sign, and a reopened fit must have the same bits.
    for (let j = 0; j < coefficients.length; j++) coefficients[j] += 0;
    return { coefficients, se, rank: facts.rank, dfResidual: facts.dfResidual, s: facts.s };
  }

  /** The saved form, which `LeastSquares.fromJSON` opens. The opened copy gives a bit-for-bit identical fit. */
  toJSON(): unknown {
    const check = new Check('LeastSquares.toJSON');
    return writeState(check, this.#state(check));
  }

  /** @internal */
  [INSPECT](): string {
    return `LeastSquares { cols: ${this.#cols}, observations: ${this.#observations} }`;
  }

  static {
    guardMethods('LeastSquares', LeastSquares.prototype, (value) => #cols in value);
  }
}
