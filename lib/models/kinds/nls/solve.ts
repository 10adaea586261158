import type { Check } from '../../../checks/check.js';
import { part, type Steps } from '../../../native/steps.js';
import { formatNumber } from '../../../print/numbers.js';
import type { Solved } from '../../core/estimates.js';
import { listSome } from '../../core/wording.js';
import type { CurveRows } from './curve-rows.js';
import { marquardt, residualLength, type SearchControl, type SearchProblem, type SearchResult } from './marquardt.js';
import type { Start } from './start.js';

/** R's is 1e-7, for derivatives that it takes by differences. */
const RANK_TOLERANCE = 1e-9;
/**
 * The first trust radii to try. Where a search fails, one with a larger or smaller radius often finds another valley.
 */
const FIRST_RADII = [1, 1e6, 0.01];
/** Two searches whose residuals differ in length by less than this share have done equally well. */
const SAME_FIT = 1e-6;

export interface CurveFit extends SearchResult {
  /** For a dispersion of 1. A parameter that the gradient does not determine is NaN. */
  readonly solved: Solved;
}

function describePoint(names: readonly string[], parameters: Float64Array): string {
  return listSome(names.map((name, j) => `${name} = ${formatNumber(parameters[j], 4)}`));
}

function singularError(check: Check, names: readonly string[], { solved, parameters }: CurveFit): Error {
  const lost = names.filter((_, j) => Number.isNaN(solved.coefficients[j]));
  return check.error(
    'ERR_SINGULAR',
    `expected the data to determine every parameter; got a singular gradient at ${describePoint(names, parameters)}, where a change in ${listSome(lost)} does nothing that the other parameters cannot. Remove a redundant parameter, or give another start`,
  );
}

export function describeFailure(names: readonly string[], { outcome, iterations, parameters }: SearchResult): string {
  const count = `${iterations} iteration${iterations === 1 ? '' : 's'}`;
  const why = outcome === 'stalled' ? `: after ${count}, no step lowers the sum of squares` : ` in ${count}`;
  return `the fit did not converge${why}, and stopped at ${describePoint(names, parameters)}`;
}

/** Throws where the model is not finite at the start, or its gradient is singular at the end. */
export function* solveCurve(
  check: Check,
  rows: CurveRows,
  problem: SearchProblem,
  { names, values }: Start,
  control: SearchControl,
): Steps<CurveFit> {
  const reduced = yield* part(0, 0.1, problem.linearise(values));
  if (reduced === undefined) {
    const fault = yield* part(0.1, 1, rows.describeFault(values, names));
    throw check.error('ERR_NOT_FINITE', `expected the model to be finite at start; ${fault}`);
  }
  let best: CurveFit | undefined;
  for (const [k, firstRadius] of FIRST_RADII.entries()) {
    const search = marquardt(problem, { parameters: values, reduced }, control, firstRadius);
    const result = yield* part(k === 0 ? 0.1 : 1, 1, search);
    const fit = { ...result, solved: yield* rows.reducer.solveFully(result.reduced, RANK_TOLERANCE) };
    // Do not accept a local minimum if an earlier search reached a smaller sum of squares.
    const share = best === undefined ? 0 : residualLength(fit) / residualLength(best);
    if (fit.outcome === 'converged' && fit.solved.rank === names.length && share < 1 + SAME_FIT) return fit;
    if (share < 1 - SAME_FIT) best = fit;
  }
  const fit = best as CurveFit;
  if (fit.solved.rank < names.length) throw singularError(check, names, fit);
  return fit;
}
