// What a linear model works out in the same way whether or not it has its rows.
import type { LinearModelFacts } from '../../../native/model-kernels.js';
import { type Estimates, type FrameFacts, regressionEstimates, type Solved } from '../../core/estimates.js';
import { PERFECT_FIT_WARNING } from '../../core/wording.js';

export interface LinearEstimates extends Estimates {
  readonly s: number;
  readonly rSquared: number;
  readonly adjRSquared: number;
  /** The F statistic against the intercept alone, and its numerator's degrees of freedom, which may be 0. */
  readonly f: number;
  readonly dfModel: number;
}

/** Residuals below this share of the fitted values are rounding error. */
export const PERFECT_FIT = 4e-15;

/**
 * R tests one column at a time, so it can keep a set of columns with a condition number above this. That gets a
 * warning.
 */
const SINGULAR_CONDITION = 1e14;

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
  const warnings = isPerfect ? [PERFECT_FIT_WARNING] : [];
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

/** The coefficients of the summary's F test. */
export function slopesOf({ names }: Estimates, interceptColumn: number): number[] {
  return [...names.keys()].filter((j) => j !== interceptColumn);
}
