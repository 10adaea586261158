// The layout in which MASS and nnet compare models.
import { type TextColumn, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumbers } from './numbers.js';
import type { ModelComparison, SidedComparisonReport } from './reports.js';
import { escapeLabel } from './text.js';

type Key = keyof ModelComparison;

function column(heading: string, values: readonly number[]): TextColumn {
  return { heading, cells: formatNumbers(values, FULL_DIGITS, '') };
}

function columnOf(heading: string, { rows }: SidedComparisonReport, key: Key): TextColumn {
  const values = rows.map((row) => row[key]);
  return column(heading, values);
}

/** @param fits The columns that describe each model by itself. */
function format(models: string, report: SidedComparisonReport, fits: readonly TextColumn[], dfHeading: string): string {
  const { response, rightSides, rows } = report;
  const table = tableLines(
    rows.map((_, k) => String(k + 1)),
    [
      { heading: 'Model', cells: rightSides.map(escapeLabel) },
      ...fits,
      { heading: 'Test', cells: rows.map((_, k) => (k === 0 ? '' : `${k} vs ${k + 1}`)) },
      columnOf(dfHeading, report, 'df'),
      columnOf('LR stat.', report, 'deviance'),
      columnOf('Pr(Chi)', report, 'pValue'),
    ],
  );
  return [`Likelihood ratio tests of ${models}`, '', `Response: ${response}`, ...table].join('\n');
}

/** As R prints `anova` of several `multinom` or `polr` models, which the title calls `models`. */
export function formatClassifierComparison(models: string, report: SidedComparisonReport): string {
  const fits = [columnOf('Resid. df', report, 'residualDf'), columnOf('Resid. Dev', report, 'residualDeviance')];
  return format(models, report, fits, '   Df');
}

/** As R prints `anova` of several `glm.nb` models. */
export function formatThetaComparison(report: SidedComparisonReport, thetas: readonly number[]): string {
  const likelihoods = report.rows.map((row) => -row.residualDeviance);
  const fits = [
    column('theta', thetas),
    columnOf('Resid. df', report, 'residualDf'),
    column('   2 x log-lik.', likelihoods),
  ];
  return format('Negative Binomial Models', report, fits, '   df');
}
