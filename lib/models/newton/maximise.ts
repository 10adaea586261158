// Newton's method with step halving, for any model whose log-likelihood has exact second derivatives.
import type { Check } from '../../checks/check.js';
import { newLayout } from '../../matrix/storage.js';
import { part, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import { dot, type LogLikelihood, moved, type Point, solveAt } from './likelihood.js';

// The decrement is the gradient times Newton's step, or twice the gain that the step promises.

/**
 * The search has converged at this decrement, per unit of mean row weight. The step is then 3e-8 standard errors long,
 * and its own error is the square of that.
 */
const CONVERGED_DECREMENT = 1e-15;
/**
 * Where the supremum lies at infinity, the decrement only shrinks by a constant factor at each step. The search stops
 * once it is this share of the log-likelihood, below which rounding would swamp the information.
 */
const NEGLIGIBLE_SHARE = 1e-12;
const SLOW_SHRINK = 0.1;
/**
 * Where separated classes lie very close, rounding swamps the information sooner, and steps gain far less than
 * predicted. The search then stops too, if the predicted gain is below this share.
 */
const STALLED_SHARE = 1e-6;
/** The share of the log-likelihood that a step may seem to lose, through rounding alone. */
const ROUNDING = 1e-13;
/** Far from the maximum the information can all but vanish. A step may add at most this to the largest parameter's size. */
const REACH = 5;
const MAX_HALVINGS = 60;
/** The share of the remaining progress that each iteration reports. */
const ITERATION_SHARE = 0.3;

export const DEFAULT_ITERATIONS = 200;

export interface Search {
  readonly start: Float64Array;
  readonly maxIterations: number;
  /** A constraint: the dot product of the parameters with this vector keeps its starting value. */
  readonly held?: Float64Array;
}

export interface Maximum extends Point {
  /** The step that would come next. */
  readonly step: Float64Array;
  readonly iterations: number;
  readonly converged: boolean;
}

function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function* evaluate(likelihood: LogLikelihood, parameters: Float64Array, information: Strided): Steps<Point> {
  const gradient = new Float64Array(parameters.length);
  const value = yield* likelihood.evaluate([parameters, gradient, information]);
  return { parameters, gradient, information, value: gradient.every(Number.isFinite) ? value : Number.NaN };
}

function* stepFrom(check: Check, likelihood: LogLikelihood, point: Point, held?: Float64Array): Steps<Float64Array> {
  if (held === undefined) return (yield* solveAt(check, likelihood, point, [point.gradient]))[0];
  const [step, across] = yield* solveAt(check, likelihood, point, [point.gradient, held]);
  return moved(step, -dot(held, step) / dot(held, across), across);
}

/** The first point along the step, halving it each time, that is no worse than `from`; undefined where there is none. */
function* halve(
  likelihood: LogLikelihood,
  from: Point,
  step: Float64Array,
  least: number,
  room: Strided,
): Steps<Point | undefined> {
  let share = Math.min(1, (REACH + largestOf(from.parameters)) / largestOf(step));
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++, share /= 2) {
    const point = yield* evaluate(likelihood, moved(from.parameters, share, step), room);
    if (point.value >= least) return point;
  }
  return undefined;
}

/** Undefined where the likelihood is 0 at the start. */
export function* maximise(
  check: Check,
  likelihood: LogLikelihood,
  { start, maxIterations, held }: Search,
): Steps<Maximum | undefined> {
  const rowWeight = likelihood.totalWeight / likelihood.observations;
  const done = (iterations: number): number => 1 - (1 - ITERATION_SHARE) ** iterations;
  let room = newLayout(check, start.length, start.length);
  let point = yield* part(0, done(1), evaluate(likelihood, start, newLayout(check, start.length, start.length)));
  if (!Number.isFinite(point.value)) return undefined;

  let last = { decrement: Number.POSITIVE_INFINITY, gain: Number.POSITIVE_INFINITY };
  for (let iterations = 0; ; iterations++) {
    const [from, to] = [done(iterations + 1), done(iterations + 2)];
    const step = yield* part(from, from, stepFrom(check, likelihood, point, held));
    const decrement = dot(point.gradient, step);
    const size = Math.abs(point.value) + rowWeight;
    const isFading = decrement <= NEGLIGIBLE_SHARE * size && decrement > SLOW_SHRINK * last.decrement;
    const isStalled =
      decrement <= STALLED_SHARE * size &&
      decrement <= ROUNDING * likelihood.totalWeight * dot(step, step) &&
      last.gain < SLOW_SHRINK * last.decrement;
    const converged = decrement <= CONVERGED_DECREMENT * rowWeight || isFading || isStalled;
    const next =
      converged || iterations === maxIterations
        ? undefined
        : yield* part(from, to, halve(likelihood, point, step, point.value - ROUNDING * size, room));
    if (next === undefined) return { ...point, step, iterations, converged };
    [room, point, last] = [point.information, next, { decrement, gain: next.value - point.value }];
  }
}
