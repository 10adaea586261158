// The tables of drop1, step and vif.
import { anovaLines, covarianceLines } from './anova.js';
import { wrapCall } from './call.js';
import { namedVectorLines, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumbers } from './numbers.js';
import type { ComparisonTest } from './reports.js';
import type { StatisticsColumn } from './statistics-table.js';

/** One line of `drop1`. The first has NaN for its test. */
export interface DeletionRow {
  /** The term that is left out, or '<none>'. */
  term: string;
  /** The parameters that go with it. */
  df: number;
  /** The deviance, or the residual sum of squares, without it. */
  deviance: number;
  /** As R's `extractAIC`, which for a linear model differs from `aic()` by a constant. NaN for a quasi family. */
  aic: number;
  /** F or χ². */
  statistic: number;
  /** The upper tail of that distribution. */
  pValue: number;
}

/** One model on the path of `step`. */
export interface StepRow {
  /** Such as '- x' or '+ a:b'; empty for the first model. */
  step: string;
  /** The change in the residual degrees of freedom. */
  df: number;
  /** The size of the change in deviance. */
  deviance: number;
  /** The model's residual degrees of freedom. */
  residualDf: number;
  /** Its deviance, or its residual sum of squares. */
  residualDeviance: number;
  /** As `drop1` gives it. */
  aic: number;
}

/** One line of `vif`. */
export interface InflationRow {
  /** The term's label. */
  term: string;
  /** Its variance inflation factor. To compare terms of different sizes, take its root of degree 2 × `df`. */
  gvif: number;
  /** Its number of coefficients. */
  df: number;
}

export interface DeletionsReport {
  readonly formula: string;
  readonly test: ComparisonTest;
  readonly isLinear: boolean;
  /** Whether the dispersion is estimated. */
  readonly isScaled: boolean;
  readonly wald: { readonly covariance: string | undefined } | undefined;
}

/** As R prints `drop1` with a test. */
export function formatDeletions(report: DeletionsReport, rows: readonly DeletionRow[]): string {
  const { formula, test, isLinear, isScaled, wald } = report;
  const column = (
    heading: string,
    kind: StatisticsColumn['kind'],
    of: (row: DeletionRow) => number,
  ): StatisticsColumn => ({
    heading,
    kind,
    values: rows.map(of),
  });
  const ofDeviances = isScaled ? 'scaled dev.' : 'LRT';
  const columns = [
    column('Df', 'amount', (row) => row.df),
    ...(isLinear
      ? [
          column('Sum of Sq', 'amount', (row) => (row === rows[0] ? Number.NaN : row.deviance - rows[0].deviance)),
          column('RSS', 'amount', (row) => row.deviance),
        ]
      : [column('Deviance', 'amount', (row) => row.deviance)]),
    ...(Number.isNaN(rows[0].aic) ? [] : [column('AIC', 'amount', (row) => row.aic)]),
    test === 'F'
      ? column('F value', 'statistic', (row) => row.statistic)
      : // R gives a term that takes no parameter with it a statistic of 0.
        column(wald ? 'Chisq' : ofDeviances, wald ? 'statistic' : 'amount', (row) =>
          row.df === 0 && !wald ? 0 : row.statistic,
        ),
  ];
  return [
    ...covarianceLines(wald?.covariance),
    wald ? 'Single term deletions, with Wald tests' : 'Single term deletions',
    '',
    'Model:',
    wrapCall(formula),
    ...anovaLines(rows, columns, test === 'F' ? 'Pr(>F)' : 'Pr(>Chi)'),
  ].join('\n');
}

/** As R prints the `anova` of the result of `step`. */
export function formatSteps(rows: readonly StepRow[]): string {
  const column = (heading: string, key: Exclude<keyof StepRow, 'step'>) => ({
    heading,
    cells: formatNumbers(
      rows.map((row) => row[key]),
      FULL_DIGITS,
      'NA',
    ),
  });
  return tableLines(
    rows.map((_, i) => String(i + 1)),
    [
      { heading: 'Step', cells: rows.map((row) => row.step) },
      column('Df', 'df'),
      column('Deviance', 'deviance'),
      column('Resid. Df', 'residualDf'),
      column('Resid. Dev', 'residualDeviance'),
      column('AIC', 'aic'),
    ],
  ).join('\n');
}

/** As car prints `vif`. */
export function formatInflation(rows: readonly InflationRow[]): string {
  const terms = rows.map((row) => row.term);
  const cells = (of: (row: InflationRow) => number): string[] => formatNumbers(rows.map(of), FULL_DIGITS);
  if (rows.every(({ df }) => df === 1))
    return namedVectorLines(
      terms,
      cells((row) => row.gvif),
      1,
    ).join('\n');
  return tableLines(terms, [
    { heading: 'GVIF', cells: cells((row) => row.gvif) },
    { heading: 'Df', cells: cells((row) => row.df) },
    { heading: 'GVIF^(1/(2*Df))', cells: cells((row) => row.gvif ** (1 / (2 * row.df))) },
  ]).join('\n');
}
