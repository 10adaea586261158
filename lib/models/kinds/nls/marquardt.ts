// Levenberg and Marquardt's method, as a trust region in scaled parameters (Moré, 1978).
import { columnOf } from '../../../matrix/storage.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { part, type Steps } from '../../../native/steps.js';
import { type DampedStep, DampedSteps, lengthOf } from './damped-steps.js';

/** R's tolerance. A search that rounding stops before it reaches `tol` counts as converged if it is within this. */
const LOOSE_TOLERANCE = 1e-5;
/** The rounding error of a residual, relative to the size of the response and the fitted value. */
const ROUNDING = 8 * Number.EPSILON;
/**
 * Thresholds for the actual fall in the sum of squares over the predicted one. From these ratios up, the step is
 * accepted, the radius is kept, and the radius is doubled.
 */
const [ACCEPT_RATIO, KEEP_RATIO, GROW_RATIO] = [1e-4, 0.25, 0.75];
/** The longest correction of a step, as a share of it. */
const MAX_CORRECTION = 0.25;
/**
 * Steps are corrected only after this many iterations, since far from the minimum a longer step may cross into another
 * valley.
 */
const PLAIN_ITERATIONS = 25;
/** The count of steps is not known ahead, so each leaves this share of the progress that was left. */
const PROGRESS_LEFT = 0.85;

export interface SearchControl {
  readonly tol: number;
  readonly maxIterations: number;
}

export interface Point {
  readonly parameters: Float64Array;
  /** The triangle of the weighted gradient and residuals at these parameters. */
  readonly reduced: ReducedRows;
}

export interface SearchProblem {
  /** Undefined where the model is not finite. */
  linearise(parameters: Float64Array): Steps<ReducedRows | undefined>;
  /** The length of the weighted response. */
  readonly responseLength: number;
  /** The parameters that may move. */
  readonly free: readonly number[];
}

export interface SearchResult extends Point {
  readonly iterations: number;
  /** Bates and Watts's relative offset, as R reports it: the residuals' part in the tangent plane over the rest. */
  readonly offset: number;
  readonly outcome: 'converged' | 'stalled' | 'out of iterations';
}

export function residualLength({ reduced: [, , , triangle] }: Pick<Point, 'reduced'>): number {
  return lengthOf(columnOf(triangle, triangle.cols - 1));
}

function gradientLengths({ reduced }: Point, free: readonly number[]): Float64Array {
  return Float64Array.from(free, (j) => lengthOf(columnOf(reduced[3], j)));
}

class Search {
  /**
   * The greatest length that each column of the gradient has had. Scaling by it keeps a parameter whose derivative
   * shrinks from taking ever larger steps.
   */
  readonly #scales: Float64Array;
  #radius: number;

  constructor(
    private readonly problem: SearchProblem,
    public point: Point,
    firstRadius: number,
  ) {
    this.#scales = gradientLengths(point, problem.free).map((length) => length || 1);
    this.#radius = firstRadius * (this.#scaledLength(this.#scales) || residualLength(point));
  }

  #scaledLength(scales: Float64Array): number {
    return lengthOf(this.problem.free.map((j, k) => scales[k] * this.point.parameters[j]));
  }

  /** How much of the residuals' length may be rounding, of the response or of the parameters. */
  get noise(): number {
    const { responseLength, free } = this.problem;
    return ROUNDING * (responseLength + this.#scaledLength(gradientLengths(this.point, free)));
  }

  *#stepsAt(point: Point): Steps<DampedSteps> {
    return yield* DampedSteps.at(point.reduced[3], this.problem.free, this.#scales);
  }

  /**
   * `DampedSteps.cosine`, with the columns scaled by their current lengths, so that one that has shrunk still counts.
   */
  *cosine(point: Point): Steps<number> {
    const { free } = this.problem;
    const lengths = gradientLengths(point, free).map((length) => length || 1);
    return (yield* DampedSteps.at(point.reduced[3], free, lengths)).cosine;
  }

  #moved({ parameters }: Point, { change }: DampedStep): Float64Array {
    const moved = parameters.slice();
    for (const [k, j] of this.problem.free.entries()) moved[j] += change[k] / this.#scales[k];
    return moved;
  }

  *#pointAt(parameters: Float64Array): Steps<Point | undefined> {
    const reduced = yield* this.problem.linearise(parameters);
    return reduced && { parameters, reduced };
  }

  /**
   * In a narrow, curved valley a straight step ends up the side. A short second step returns to the floor, so the
   * search can keep taking long steps instead of hundreds of short ones.
   */
  *#corrected(trial: Point, { length }: DampedStep): Steps<Point> {
    const step = (yield* this.#stepsAt(trial)).within(MAX_CORRECTION * length);
    const next = yield* this.#pointAt(this.#moved(trial, step));
    return next !== undefined && residualLength(next) < residualLength(trial) ? next : trial;
  }

  /** Takes a step that lowers the sum of squares. False where there is none. */
  *advance(cosine: number, corrects: boolean): Steps<boolean> {
    const { point, noise } = this;
    const [steps, before] = [yield* this.#stepsAt(point), residualLength(point)];
    for (;;) {
      const step = steps.within(this.#radius);
      const { length, promised, isFull } = step;
      const parameters = this.#moved(point, step);
      if (!(promised > 0) || parameters.every((value, j) => value === point.parameters[j])) return false;
      const ratioAt = (end: Point): number => (1 - (residualLength(end) / before) ** 2) / promised;
      let trial = yield* this.#pointAt(parameters);
      let ratio = trial === undefined ? Number.NEGATIVE_INFINITY : ratioAt(trial);
      if (trial !== undefined && promised * before < noise && residualLength(trial) < before + noise) {
        // Near the minimum the sum of squares cannot tell two points apart, though its gradient still can.
        if (!isFull && length < noise) return false;
        ratio = (yield* this.cosine(trial)) < cosine ? 1 : 0;
        if (ratio === 0 && cosine < LOOSE_TOLERANCE) return false;
      } else if (corrects && trial !== undefined && ratio < (isFull ? KEEP_RATIO : GROW_RATIO)) {
        trial = yield* this.#corrected(trial, step);
        ratio = ratioAt(trial);
      }
      if (ratio < KEEP_RATIO) this.#radius = length * (ratio > -1 ? 0.5 : 0.25);
      else if (ratio > GROW_RATIO || isFull) this.#radius = Math.max(this.#radius, 2 * length);
      if (trial === undefined || ratio < ACCEPT_RATIO) continue;
      this.point = trial;
      for (const [k, now] of gradientLengths(trial, this.problem.free).entries())
        this.#scales[k] = Math.max(this.#scales[k], now);
      return true;
    }
  }
}

/** @param firstRadius The first radius, as a multiple of the scaled parameters' length. */
export function* marquardt(
  problem: SearchProblem,
  start: Point,
  { tol, maxIterations }: SearchControl,
  firstRadius: number = 1,
): Steps<SearchResult> {
  if (problem.free.length === 0) return { ...start, iterations: 0, offset: 0, outcome: 'converged' };
  const search = new Search(problem, start, firstRadius);
  for (let iterations = 0, left = 1; ; iterations++, left *= PROGRESS_LEFT) {
    const { point, noise } = search;
    const cosine = yield* part(1 - left, 1 - left, search.cosine(point));
    const length = residualLength(point);
    // In an exact fit the residuals are rounding error, whose direction says nothing about convergence.
    const isExact = cosine * length <= noise;
    const offset = length <= noise ? 0 : cosine / Math.sqrt(Math.max(1 - cosine ** 2, Number.EPSILON));
    const result = { ...point, iterations, offset };
    if (offset <= tol || isExact) return { ...result, outcome: 'converged' };
    const isNear = offset <= LOOSE_TOLERANCE;
    if (iterations === maxIterations) return { ...result, outcome: isNear ? 'converged' : 'out of iterations' };
    if (!(yield* part(1 - left, 1 - left * PROGRESS_LEFT, search.advance(cosine, iterations >= PLAIN_ITERATIONS))))
      return { ...result, outcome: isNear ? 'converged' : 'stalled' };
  }
}
