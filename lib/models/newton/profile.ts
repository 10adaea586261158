import type { Check } from '../../checks/check.js';
import { part, type Steps } from '../../native/steps.js';
import type { Bounds } from '../core/kind.js';
import { type HeldFit, profileBounds } from '../core/profile/bounds.js';
import { dot, type LogLikelihood, moved, type Point, solveAt } from './likelihood.js';
import { DEFAULT_ITERATIONS, maximise } from './maximise.js';
import { type Problem, requireMaximum, solutionAt } from './solution.js';

function heldFit(check: Check, likelihood: LogLikelihood, best: Point, coefficient: number): HeldFit {
  const { data, rows, cols } = likelihood.basis;
  const held = Float64Array.from({ length: cols }, (_, j) => data[j * rows + coefficient]);
  let point = best;
  return function* (value) {
    // The other parameters start where a quadratic likelihood would have them.
    const [across] = yield* solveAt(check, likelihood, point, [held]);
    const start = moved(point.parameters, (value - dot(held, point.parameters)) / dot(held, across), across);
    const maximum = yield* maximise(check, likelihood, { start, held, maxIterations: DEFAULT_ITERATIONS });
    if (!maximum?.converged) return Number.NaN;
    point = maximum;
    return 2 * (best.value - maximum.value);
  };
}

/**
 * Profile-likelihood intervals, which are NaN for an estimate that runs to infinity. It fits the model again first, so
 * that a model need not keep its information matrix.
 */
export function* profileIntervals(
  check: Check,
  problem: Problem,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { likelihood } = problem;
  const best = yield* part(0, 0.05, requireMaximum(check, problem));
  const { coefficients, se, infinite } = yield* part(0.05, 0.05, solutionAt(check, likelihood, best));
  for (const j of infinite) se[j] = Number.NaN;
  const holding = (coefficient: number): HeldFit => heldFit(check, likelihood, best, coefficient);
  const profile = { estimates: { coefficients, se }, df: Number.POSITIVE_INFINITY, holding };
  return yield* part(0.05, 1, profileBounds(profile, level, wanted));
}
