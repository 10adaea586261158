// The parts that the reports of linear and generalized models share. Each function returns lines.

import { counted } from '../checks/describe.js';
import { namedVectorLines } from './layout.js';
import { formatNumbers } from './numbers.js';
import type { CoefficientRow, LinearModelReport, SummaryReport } from './reports.js';
import { statisticsTableLines } from './statistics-table.js';

/** Significant digits in a model and its summary. */
export const MODEL_DIGITS = 4;

export const QUARTILE_NAMES = ['Min', '1Q', 'Median', '3Q', 'Max'];

export function estimateLines({ names, coefficients }: LinearModelReport): string[] {
  if (names.length === 0) return ['No coefficients'];
  return ['Coefficients:', ...namedVectorLines(names, formatNumbers(Array.from(coefficients), MODEL_DIGITS, 'NA'), 2)];
}

function covarianceLines({ covariance }: SummaryReport): string[] {
  if (covariance === undefined) return [];
  const { description, df } = covariance;
  return ['', `Standard errors: ${description}${Number.isFinite(df) ? `; t tests on ${df} DF` : ''}`];
}

/** @param classical The statistic under the classical covariance. */
export function coefficientTableLines(summary: SummaryReport, classical: 't' | 'z'): string[] {
  const { names, aliased, coefficients, covariance } = summary;
  const robust = Number.isFinite(covariance?.df) ? 't' : 'z';
  const statistic = covariance === undefined ? classical : robust;
  if (names.length === 0) return ['No Coefficients'];
  let next = 0;
  const rows = aliased.map((isAliased) => (isAliased ? undefined : coefficients[next++]));
  const column = (key: Exclude<keyof CoefficientRow, 'term'>): number[] => rows.map((row) => row?.[key] ?? Number.NaN);
  const undefinedCount = names.length - coefficients.length;
  return [
    undefinedCount > 0 ? `Coefficients: (${undefinedCount} not defined because of singularities)` : 'Coefficients:',
    ...statisticsTableLines({
      rowNames: names,
      columns: [
        { heading: 'Estimate', kind: 'estimate', values: column('estimate') },
        { heading: 'Std. Error', kind: 'estimate', values: column('stdError') },
        { heading: `${statistic} value`, kind: 'statistic', values: column('statistic') },
      ],
      pValues: { heading: `Pr(>|${statistic}|)`, values: column('pValue') },
      digits: MODEL_DIGITS,
      missingText: (row) => (aliased[row] ? 'NA' : 'NaN'),
    }),
    ...covarianceLines(summary),
  ];
}

/** False for a model that kept none. */
export function hasResiduals({ residuals, dfResidual }: SummaryReport): boolean {
  return dfResidual === 0 || !('quartiles' in residuals) || !Number.isNaN(residuals.quartiles[0]);
}

export function omittedText(omitted: number): string {
  return `${counted(omitted, 'observation')} deleted due to missingness`;
}

export function omittedLines(omitted: number): string[] {
  return omitted === 0 ? [] : [`  (${omittedText(omitted)})`];
}

export function warningLines(warnings: readonly string[]): string[] {
  if (warnings.length === 0) return [];
  if (warnings.length === 1) return ['', 'Warning message:', warnings[0]];
  return ['', 'Warning messages:', ...warnings.map((warning, i) => `${i + 1}: ${warning}`)];
}
