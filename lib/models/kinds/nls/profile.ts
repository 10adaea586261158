// Profile t intervals (Bates and Watts, 1988, section 6.1): each parameter is held while the others are refitted, until
// the root of the rise in the sum of squares reaches the t quantile. R interpolates a grid; these are the roots.

import { criticalValue } from '../../../distributions/index.js';
import { columnOf } from '../../../matrix/storage.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Bounds } from '../../core/kind.js';
import type { NonlinearEstimates } from './estimates.js';
import { marquardt, type Point, residualLength, type SearchProblem } from './marquardt.js';

const CONTROL = { tol: 1e-6, maxIterations: 200 };
const MAX_STEPS = 60;
/** In standard errors. A profile that has not reached the quantile this far out is taken to level off below it. */
const MAX_DISTANCE = 1e4;
const ACCURACY = 1e-7;

/** The distance from the estimate, in standard errors, at which the root is `target`; NaN where there is none. */
function* crossing(
  problem: SearchProblem,
  { coefficients, se, s, deviance }: NonlinearEstimates,
  j: number,
  direction: number,
  target: number,
): Steps<number> {
  let [inside, outside, distance, from] = [0, Number.POSITIVE_INFINITY, Math.min(target, 1), coefficients];
  for (let steps = 0; steps < MAX_STEPS && distance < MAX_DISTANCE; steps++) {
    const parameters = from.slice();
    parameters[j] = coefficients[j] + direction * distance * se[j];
    const reduced = yield* problem.linearise(parameters);
    const end: Point | undefined = reduced && (yield* marquardt(problem, { parameters, reduced }, CONTROL));
    let next = Number.NaN;
    if (end !== undefined) {
      const triangle = end.reduced[3];
      const root = Math.sqrt(residualLength(end) ** 2 - deviance) / s;
      // With the others at their best, the sum of squares changes only through this parameter.
      const residuals = columnOf(triangle, triangle.cols - 1);
      const gradient = columnOf(triangle, j).reduce((sum, cell, i) => sum + cell * residuals[i], 0);
      const slope = (-direction * se[j] * gradient) / (root * s * s);
      if (Number.isNaN(root)) return Number.NaN;
      next = distance + (target - root) / slope;
      if (Math.abs(root - target) < ACCURACY * target) return distance;
      if (root < target) [inside, from] = [distance, end.parameters];
    }
    if (inside < distance) outside = distance;
    const furthest = Math.min(outside, 2 * inside + 1);
    distance = next > inside && next < furthest ? next : Math.min(furthest, (inside + outside) / 2);
  }
  return Number.NaN;
}

/** @param problemFor Gives the problem in which these parameters move. */
export function* profileIntervals(
  estimates: NonlinearEstimates,
  problemFor: (free: readonly number[]) => SearchProblem,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { coefficients, se, dfResidual, names } = estimates;
  const target = criticalValue(1 - level, dfResidual);
  const bounds = [0, 1].map(() => new Float64Array(wanted.length));
  for (const [k, j] of wanted.entries()) {
    const problem = problemFor([...names.keys()].filter((other) => other !== j));
    // After a perfect fit, any rise is lost in rounding, and the interval is too short to be curved.
    const isTiny = !(estimates.s > 1e-9 * problem.responseLength);
    for (const [side, direction] of [-1, 1].entries()) {
      const done = (k + (side + 1) / 2) / wanted.length;
      const distance = isTiny ? target : yield* part(done, done, crossing(problem, estimates, j, direction, target));
      bounds[side][k] = coefficients[j] + direction * distance * se[j];
    }
  }
  return { lower: bounds[0], upper: bounds[1] };
}
