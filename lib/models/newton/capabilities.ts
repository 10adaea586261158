import type { Check } from '../../checks/check.js';
import type { Design } from '../../design/design.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Response } from '../../formula/gather.js';
import { part, type Steps } from '../../native/steps.js';
import type { Estimates } from '../core/estimates.js';
import type { Capabilities } from '../core/kind.js';
import { byRefitting, type Submodel } from '../core/refit.js';
import { profileIntervals } from './profile.js';
import { type Problem, requireMaximum, type Solution, solutionAt } from './solution.js';

/** Sets up a model's likelihood under some design of its rows. */
export type ProblemOf = (check: Check, design: Design) => Steps<Problem>;

export function* fitByNewton(check: Check, problemOf: ProblemOf, design: Design): Steps<Solution> {
  const problem = yield* part(0, 0.1, problemOf(check, design));
  const maximum = yield* part(0.1, 0.95, requireMaximum(check, problem));
  return yield* part(0.95, 1, solutionAt(check, problem.likelihood, maximum));
}

/**
 * The capabilities of any model that `fitByNewton` fitted.
 * @param problemOver Reads the response and the weights of another frame, as `step` needs for its candidates.
 */
export function newtonCapabilities(
  problemOf: ProblemOf,
  problemOver: (check: Check, frame: ModelFrame) => Steps<{ problemOf: ProblemOf }>,
  frame: ModelFrame,
  { rank, deviance }: Estimates,
): Pick<Capabilities, 'profile' | 'refit'> {
  const problems = new WeakMap([[frame.response as Response, problemOf]]);
  function* submodel(check: Check, rows: ModelFrame): Steps<Omit<Submodel, 'minusTwoLogLik'>> {
    const response = rows.response as Response;
    const known = problems.get(response) ?? (yield* part(0, 0, problemOver(check, rows))).problemOf;
    problems.set(response, known);
    const problem = yield* part(0, 0.1, known(check, rows.design));
    const { value, converged } = yield* part(0.1, 1, requireMaximum(check, problem));
    return { rank: problem.likelihood.free.length, deviance: -2 * value, hasNotConverged: !converged };
  }
  return {
    refit: byRefitting(frame, submodel, rank, deviance),
    *profile(check, level, wanted) {
      const problem = yield* part(0, 0, problemOf(check, frame.design));
      return yield* profileIntervals(check, problem, level, wanted);
    },
  };
}
