// What a linear model works out in the same way whether or not it has its rows.
import type { Check } from '../../../checks/check.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { LinearModelFacts } from '../../../native/model-kernels.js';
import { type Estimates, type FrameFacts, regressionEstimates, type Solved } from '../../core/estimates.js';
import type { Likelihood } from '../../core/kind.js';

export interface LinearEstimates extends Estimates {
  readonly s: number;
  readonly rSquared: number;
  readonly adjRSquared: number;
  /** The F statistic against the intercept alone, and its numerator's degrees of freedom, which may be 0. */
  readonly f: number;
  readonly dfModel: number;
}

/** Residuals this small beside the fitted values are rounding. */
export const PERFECT_FIT = 4e-15;

/** R's rule tests one column at a time, and can keep columns that together are this near to dependent. */
const SINGULAR_CONDITION = 1e14;

export function numericResponse(check: Check, { response }: Pick<ModelFrame, 'response'>): Float64Array {
  if (response !== undefined && response.kind !== 'factor' && response.values.cols === 1) return response.values.data;
  const got = response?.kind === 'factor' ? `is ${response.misfit()}` : 'has several columns, so fit each by itself';
  throw check.error('ERR_DATA', `expected one numeric response; ${response?.name} ${got}`);
}

export function linearEstimates(
  call: string,
  frame: FrameFacts,
  solved: Solved,
  facts: LinearModelFacts,
  hasIntercept: boolean,
): LinearEstimates {
  const { rank, dfResidual, s } = facts;
  const nobs = rank + dfResidual;
  const residualLength = dfResidual > 0 ? facts.residualLength : 0;
  const isPerfect = dfResidual > 0 && residualLength <= PERFECT_FIT * facts.fittedLength;
  const warnings = isPerfect ? ['essentially perfect fit: the summary may be unreliable'] : [];
  if (facts.condition > SINGULAR_CONDITION)
    warnings.push("the columns are dependent to within rounding, so the estimates are unreliable; try method 'svd'");
  const dfIntercept = hasIntercept ? 1 : 0;
  const dfModel = Math.max(rank - dfIntercept, 0);
  const explained = hasIntercept ? facts.centredLength : facts.fittedLength;
  const rSquared = dfModel > 0 ? 1 / (1 + (residualLength / explained) ** 2) : 0;
  const adjRSquared = dfModel > 0 ? 1 - ((1 - rSquared) * (nobs - dfIntercept)) / dfResidual : 0;
  const shared = regressionEstimates(call, frame, solved, { nobs, deviance: residualLength ** 2 }, warnings);
  return Object.assign(shared, { s, rSquared, adjRSquared, f: (explained / s) ** 2 / dfModel, dfModel });
}

/** Over the rows that have weight. */
export function sumOfLogWeights(weights: Float64Array = new Float64Array()): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) sum += Math.log(weights[i]);
  return sum;
}

export function linearLikelihood({ nobs, deviance, rank }: LinearEstimates, logWeights: number): Likelihood {
  const value = (logWeights - nobs * (Math.log((2 * Math.PI * deviance) / nobs) + 1)) / 2;
  // The variance is a parameter too.
  return { value, parameters: rank + 1, observations: nobs };
}

/** The coefficients of the summary's F test. */
export function slopesOf({ names }: Estimates, interceptColumn: number): number[] {
  return [...names.keys()].filter((j) => j !== interceptColumn);
}
