import type { Check } from '../checks/check.js';
import { logTwoTails } from '../distributions/index.js';
import type { Schema } from '../formula/schema.js';
import type { Matrix } from '../matrix/matrix.js';
import type { LinkName } from '../native/model-kernels.js';
import type { CoefficientRow, Residuals, SummaryReport } from '../print/index.js';
import type { FamilyName } from './generalized/families.js';

/** What a fit found, apart from its rows: enough for a summary and for predictions. */
export interface Estimates {
  readonly call: string;
  readonly schema: Schema;
  readonly hasOffset: boolean;
  readonly coefficients: Float64Array;
  readonly se: Float64Array;
  /** One row for each coefficient, and `rank` columns. root · rootᵀ is their covariance for a dispersion of 1. */
  readonly root: Matrix;
  readonly nobs: number;
  readonly dfResidual: number;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  readonly deviance: number;
  readonly warnings: readonly string[];
}

export interface LinearEstimates extends Estimates {
  readonly kind: 'lm';
  readonly s: number;
  readonly rSquared: number;
  readonly adjRSquared: number;
  /** The F statistic against the intercept alone, and its numerator's degrees of freedom, which may be 0. */
  readonly f: number;
  readonly dfModel: number;
}

export interface GeneralizedEstimates extends Estimates {
  readonly kind: 'glm';
  readonly family: FamilyName;
  readonly link: LinkName;
  readonly dispersion: number;
  readonly nullDeviance: number;
  readonly dfNull: number;
  readonly aic: number;
  readonly iterations: number;
}

/** What a printed summary says of the residuals. Quartiles take a while, so it is made only for printing. */
export interface ResidualDigest {
  readonly weighted: boolean;
  readonly residuals: Residuals;
}

/** The same as a saved model holds it. The quartiles are NaN where the rows were streamed. */
export interface QuartileDigest extends ResidualDigest {
  readonly residuals: { readonly quartiles: ArrayLike<number> };
}

/** @param df Of the t distribution; infinite for z. */
export function coefficientRows({ schema, coefficients, se }: Estimates, df: number): CoefficientRow[] {
  const rows: CoefficientRow[] = [];
  for (let j = 0; j < coefficients.length; j++) {
    if (Number.isNaN(coefficients[j])) continue;
    const statistic = coefficients[j] / se[j];
    const logP = logTwoTails(statistic, df);
    rows.push({
      term: schema.names[j],
      estimate: coefficients[j],
      stdError: se[j],
      statistic,
      pValue: Math.exp(logP),
      negLog10P: (0 - logP) / Math.LN10,
    });
  }
  return rows;
}

export function summaryReport(
  estimates: Estimates,
  coefficients: readonly CoefficientRow[],
  residuals: Residuals,
): SummaryReport {
  const { call, schema, dfResidual, omitted, warnings } = estimates;
  const aliased = Array.from(estimates.coefficients, Number.isNaN);
  return { call, names: schema.names, aliased, coefficients, residuals, dfResidual, omitted, warnings };
}

export function checkLevel(check: Check, value: unknown = 0.95): number {
  const level = check.number('level', value);
  if (level > 0 && level < 1) return level;
  throw check.mismatch('ERR_VALUE', 'level', 'between 0 and 1, such as 0.95', value);
}
