// As survival prints `anova` of Cox models, and `cox.zph`.
import { anovaLines, DEVIANCE_TITLE } from './anova.js';
import type { DevianceRow, SidedComparisonReport } from './reports.js';
import { statisticsTableLines } from './statistics-table.js';

function likelihoodLines(rows: readonly Omit<DevianceRow, 'residualDf'>[]): string[] {
  return anovaLines(
    rows.map((row) => (row.df === 0 ? { ...row, pValue: 1 } : row)),
    [
      { heading: 'loglik', kind: 'amount', values: rows.map((row) => row.residualDeviance / -2) },
      { heading: 'Chisq', kind: 'statistic', values: rows.map((row) => Math.abs(row.deviance)) },
      { heading: 'Df', kind: 'amount', values: rows.map((row) => Math.abs(row.df)) },
    ],
    'Pr(>|Chi|)',
  );
}

export function formatCoxTerms(response: string, rows: readonly DevianceRow[]): string {
  const heading = [DEVIANCE_TITLE, ` Cox model: response is ${response}`, 'Terms added sequentially (first to last)'];
  return [...heading, '', ...likelihoodLines(rows)].join('\n');
}

export function formatCoxComparison({ response, rightSides, rows }: SidedComparisonReport): string {
  return [
    DEVIANCE_TITLE,
    ` Cox model: response is  ${response}`,
    ...rightSides.map((side, k) => ` Model ${k + 1}: ~ ${side}`),
    ...likelihoodLines(rows.map((row, k) => ({ ...row, term: String(k + 1) }))),
  ].join('\n');
}

export function formatProportionality(
  rows: readonly Pick<DevianceRow, 'term' | 'statistic' | 'df' | 'pValue'>[],
): string {
  return statisticsTableLines({
    rowNames: rows.map((row) => row.term),
    columns: [
      { heading: 'chisq', kind: 'estimate', values: rows.map((row) => row.statistic) },
      { heading: 'df', kind: 'amount', values: rows.map((row) => row.df) },
    ],
    pValues: { heading: 'p', values: rows.map((row) => row.pValue) },
    digits: 3,
    hasStars: false,
    missingText: () => 'NA',
  }).join('\n');
}
