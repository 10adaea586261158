import type { Check } from '../../checks/check.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import type { Job } from '../../native/job.js';
import type { Strided } from '../../native/kernels.js';

/** Rounding errors grow with the number of folds into one triangle, so after this many it is folded into the next. */
const FOLDS_PER_LEVEL = 32;
const LEVELS = 3;

/** Rows of a least-squares problem. */
export interface Rows {
  readonly x: Strided;
  readonly y: Float64Array;
  readonly weights?: Float64Array;
}

/** A result whose cells are written by running the jobs in turn, now or off the event loop. */
export interface Planned<Result> {
  readonly jobs: readonly Job[];
  readonly result: Result;
}

/** The first `count` rows of a gapless column-major [x y]. */
export function rowsOf({ data, rows, cols }: Strided, count: number = rows): Rows {
  const x = { data, offset: 0, rows: count, cols: cols - 1, rowStride: 1, colStride: rows };
  return { x, y: data.subarray(x.cols * rows, x.cols * rows + count) };
}

/** Adds to `jobs` the factorisation of `earlier` stacked on `rows`, and returns the triangle that it will fill. */
export function planFold(check: Check, earlier: Matrix, { x, y, weights }: Rows, jobs: Job[]): Matrix {
  const triangle = newMatrix(check, Math.min(earlier.rows + x.rows, earlier.cols), earlier.cols);
  jobs.push({ kernel: 'foldRows', args: [earlier, x, y, weights, triangle], access: 'private' });
  return triangle;
}

/** The first `count` rows of a gapless column-major matrix, with column j at `places[j]` of `target`. */
export function moveColumns(from: Matrix, count: number, places: readonly number[], target: Matrix): Matrix {
  for (const [j, place] of places.entries())
    target.data.set(from.data.subarray(j * from.rows, j * from.rows + count), place * target.rows);
  return target;
}

/**
 * The R of a QR factorisation of √w [x y], for rows that come in pieces. It is immutable, so a failed update loses
 * nothing.
 */
export class RunningTriangle {
  readonly #levels: readonly Matrix[];
  readonly #folds: number;

  private constructor(levels: readonly Matrix[], folds: number) {
    this.#levels = levels;
    this.#folds = folds;
  }

  /** Takes over a gapless column-major triangle, which may have no rows. */
  static of(check: Check, triangle: Matrix): RunningTriangle {
    const empty = newMatrix(check, 0, triangle.cols);
    return new RunningTriangle([...Array(LEVELS - 1).fill(empty), triangle], 0);
  }

  plus(check: Check, rows: Rows): Planned<RunningTriangle> {
    const jobs: Job[] = [];
    const levels = [...this.#levels];
    const folds = this.#folds + 1;
    levels[0] = planFold(check, levels[0], rows, jobs);
    for (let k = 1; k < LEVELS && folds % FOLDS_PER_LEVEL ** k === 0; k++) {
      levels[k] = planFold(check, levels[k], rowsOf(levels[k - 1]), jobs);
      levels[k - 1] = newMatrix(check, 0, levels[k].cols);
    }
    return { jobs, result: new RunningTriangle(levels, folds) };
  }

  /** One triangle for all the rows, which must not be written to. */
  whole(check: Check): Planned<Matrix> {
    const jobs: Job[] = [];
    const result = this.#levels.reduce((later, level) => {
      if (later.rows === 0) return level;
      return level.rows === 0 ? later : planFold(check, level, rowsOf(later), jobs);
    });
    return { jobs, result };
  }

  exceeds(magnitude: number): boolean {
    return this.#levels.some(({ data }) => data.some((cell) => Math.abs(cell) > magnitude));
  }

  /** With columns of zeros added, to make `cols`. Column j goes to `places[j]`, and these ascend. */
  widened(check: Check, places: readonly number[], cols: number): RunningTriangle {
    const widen = (level: Matrix): Matrix => moveColumns(level, level.rows, places, newMatrix(check, level.rows, cols));
    return new RunningTriangle(this.#levels.map(widen), this.#folds);
  }
}
