// Tests and intervals from the coefficients and their standard errors.
import type { Check } from '../../checks/check.js';
import { criticalValue, logTwoTails } from '../../distributions/index.js';
import type { CoefficientRow, Residuals, SummaryReport } from '../../print/index.js';
import { describeRobust } from './covariance/robust.js';
import type { Estimates } from './estimates.js';
import type { Bounds } from './kind.js';

/** The degrees of freedom of the t distribution, shared or one for each coefficient; infinite for z. */
export type CoefficientDf = number | Float64Array;

/** @param classicalDf Ignored under a robust covariance, which has its own. If it is an array, each row gets a `df`. */
export function coefficientRows(
  { names, coefficients, se, robust }: Estimates,
  classicalDf: CoefficientDf,
): CoefficientRow[] {
  const df = robust?.df ?? classicalDf;
  const rows: CoefficientRow[] = [];
  for (let j = 0; j < coefficients.length; j++) {
    if (Number.isNaN(coefficients[j])) continue;
    const statistic = coefficients[j] / se[j];
    const logP = logTwoTails(statistic, typeof df === 'number' ? df : df[j]);
    rows.push({
      term: names[j],
      estimate: coefficients[j],
      stdError: se[j],
      ...(typeof df !== 'number' && { df: df[j] }),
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
  const { call, names, dfResidual, omitted, warnings, robust } = estimates;
  const covariance = robust && { description: describeRobust(robust), df: robust.df };
  const aliased = Array.from(estimates.coefficients, Number.isNaN);
  return { call, names, aliased, coefficients, residuals, dfResidual, omitted, warnings, covariance };
}

export function checkLevel(check: Check, value: unknown = 0.95): number {
  const level = check.number('level', value);
  if (level > 0 && level < 1) return level;
  throw check.mismatch('ERR_VALUE', 'level', 'between 0 and 1, such as 0.95', value);
}

export function waldBounds(
  { coefficients, se }: Estimates,
  df: CoefficientDf,
  level: number,
  wanted: readonly number[],
): Bounds {
  const shared = typeof df === 'number' ? criticalValue(1 - level, df) : Number.NaN;
  const reaches = wanted.map((j) => se[j] * (typeof df === 'number' ? shared : criticalValue(1 - level, df[j])));
  return {
    lower: Float64Array.from(wanted, (j, k) => coefficients[j] - reaches[k]),
    upper: Float64Array.from(wanted, (j, k) => coefficients[j] + reaches[k]),
  };
}
