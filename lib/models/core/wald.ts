// Tests and intervals from the coefficients and their standard errors.
import type { Check } from '../../checks/check.js';
import { criticalValue, logTwoTails } from '../../distributions/index.js';
import type { CoefficientRow, Residuals, SummaryReport } from '../../print/index.js';
import { describeRobust } from './covariance/robust.js';
import type { Estimates } from './estimates.js';
import type { Bounds } from './kind.js';

/** @param classicalDf Of the t distribution; infinite for z. A robust covariance has its own. */
export function coefficientRows({ names, coefficients, se, robust }: Estimates, classicalDf: number): CoefficientRow[] {
  const df = robust?.df ?? classicalDf;
  const rows: CoefficientRow[] = [];
  for (let j = 0; j < coefficients.length; j++) {
    if (Number.isNaN(coefficients[j])) continue;
    const statistic = coefficients[j] / se[j];
    const logP = logTwoTails(statistic, df);
    rows.push({
      term: names[j],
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
  df: number,
  level: number,
  wanted: readonly number[],
): Bounds {
  const t = criticalValue(1 - level, df);
  return {
    lower: Float64Array.from(wanted, (j) => coefficients[j] - t * se[j]),
    upper: Float64Array.from(wanted, (j) => coefficients[j] + t * se[j]),
  };
}
