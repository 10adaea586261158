import { wrapCall } from './call.js';
import type {
  AnovaReport,
  AnovaRow,
  ComparisonReport,
  DevianceRow,
  DevianceTableReport,
  TermsReport,
} from './reports.js';
import { type StatisticsColumn, statisticsTableLines } from './statistics-table.js';

const ANOVA_DIGITS = 5;
const VARIANCE_TITLE = 'Analysis of Variance Table';
export const DEVIANCE_TITLE = 'Analysis of Deviance Table';

/** As R prints `anova` of one `lm`. */
export function formatAnova({ response, rows }: AnovaReport): string {
  const table = statisticsTableLines({
    rowNames: rows.map((row) => row.term),
    columns: [
      { heading: 'Df', kind: 'amount', values: rows.map((row) => row.df) },
      { heading: 'Sum Sq', kind: 'amount', values: rows.map((row) => row.sumSq) },
      { heading: 'Mean Sq', kind: 'amount', values: rows.map((row) => row.meanSq) },
      { heading: 'F value', kind: 'statistic', values: rows.map((row) => row.statistic) },
    ],
    pValues: { heading: 'Pr(>F)', values: rows.map((row) => row.pValue) },
    digits: ANOVA_DIGITS,
    missingText: (row, heading) => (row === rows.length - 1 && heading !== 'Mean Sq' ? '' : 'NaN'),
  });
  return [VARIANCE_TITLE, '', `Response: ${response}`, ...table].join('\n');
}

export function covarianceLines(covariance: string | undefined): string[] {
  return covariance === undefined ? [] : [`Coefficient covariances: ${covariance}`];
}

type TestRow = Pick<AnovaRow, 'term' | 'df' | 'statistic' | 'pValue'>;

/** A table in which every NaN is blank. */
export function anovaLines(rows: readonly TestRow[], columns: readonly StatisticsColumn[], pHeading: string): string[] {
  return statisticsTableLines({
    rowNames: rows.map((row) => row.term),
    columns,
    pValues: { heading: pHeading, values: rows.map((row) => row.pValue) },
    digits: ANOVA_DIGITS,
    missingText: () => '',
  });
}

function dfColumn(rows: readonly Pick<TestRow, 'df'>[]): StatisticsColumn {
  return { heading: 'Df', kind: 'amount', values: rows.map((row) => row.df) };
}

function statisticColumn(heading: string, rows: readonly Pick<TestRow, 'statistic'>[]): StatisticsColumn {
  // R tells a test statistic by its heading.
  const kind = ['F', 'F value', 'F values', 'Chisq'].includes(heading) ? 'statistic' : 'amount';
  return { heading, kind, values: rows.map((row) => row.statistic) };
}

/** As R prints `anova` of one `glm`. */
export function formatDeviance({ family, link, response, test, rows }: DevianceTableReport): string {
  const table = statisticsTableLines({
    rowNames: rows.map((row) => row.term),
    columns: [
      dfColumn(rows),
      { heading: 'Deviance', kind: 'amount', values: rows.map((row) => row.deviance) },
      { heading: 'Resid. Df', kind: 'amount', values: rows.map((row) => row.residualDf) },
      { heading: 'Resid. Dev', kind: 'amount', values: rows.map((row) => row.residualDeviance) },
      ...(test === 'F' ? [statisticColumn('F', rows)] : []),
    ],
    pValues: { heading: test === 'F' ? 'Pr(>F)' : 'Pr(>Chi)', values: rows.map((row) => row.pValue) },
    digits: ANOVA_DIGITS,
    missingText: (row) => (row === 0 || rows[row].df === 0 ? '' : 'NaN'),
  });
  const heading = [
    DEVIANCE_TITLE,
    `Model: ${family}${link === undefined ? '' : `, link: ${link}`}`,
    `Response: ${response}`,
    'Terms added sequentially (first to last)',
  ];
  return [heading.join('\n\n'), '', '', ...table].join('\n');
}

function termsHeading(title: string, { type, response }: TermsReport): string[] {
  return [`${title} (Type ${'I'.repeat(type)} tests)`, '', `Response: ${response}`];
}

/** As car prints `Anova` of an `lm`. */
export function formatVarianceTerms(report: TermsReport, rows: readonly AnovaRow[]): string {
  const sums: StatisticsColumn = { heading: 'Sum Sq', kind: 'amount', values: rows.map((row) => row.sumSq) };
  const table = anovaLines(rows, [sums, dfColumn(rows), statisticColumn('F value', rows)], 'Pr(>F)');
  return [...termsHeading('Anova Table', report), ...table].join('\n');
}

/** As car prints `Anova` of a `glm`. */
export function formatDevianceTerms(report: TermsReport, rows: readonly DevianceRow[]): string {
  const heading = termsHeading(DEVIANCE_TITLE, report);
  if (report.test === 'Chisq')
    return [...heading, ...anovaLines(rows, [statisticColumn('LR Chisq', rows), dfColumn(rows)], 'Pr(>Chisq)')].join(
      '\n',
    );
  const sums: StatisticsColumn = { heading: 'Sum Sq', kind: 'amount', values: rows.map((row) => row.deviance) };
  const statistics = statisticColumn(report.type === 3 ? 'F values' : 'F value', rows);
  const table = anovaLines(rows, [sums, dfColumn(rows), statistics], 'Pr(>F)');
  return [...heading, 'Error estimate based on Pearson residuals ', '', ...table].join('\n');
}

/** As car prints `Anova` with Wald tests. */
export function formatWaldTerms(
  report: TermsReport & { readonly covariance: string | undefined },
  rows: readonly TestRow[],
): string {
  const { test, covariance } = report;
  const table = anovaLines(rows, [dfColumn(rows), statisticColumn(test, rows)], `Pr(>${test})`);
  return [...covarianceLines(covariance), ...termsHeading(DEVIANCE_TITLE, report), ...table].join('\n');
}

function modelLines(formulas: readonly string[]): string[] {
  const numberWidth = String(formulas.length).length;
  return formulas.map((formula, i) => `Model ${String(i + 1).padStart(numberWidth)}: ${wrapCall(formula)}`);
}

/** As lmtest prints `waldtest`. */
export function formatWaldComparison(
  { test, formulas, rows }: ComparisonReport,
  covariances: readonly string[],
): string {
  const table = anovaLines(
    rows.map((row, i) => ({ ...row, term: String(i + 1) })),
    [
      { heading: 'Res.Df', kind: 'amount', values: rows.map((row) => row.residualDf) },
      dfColumn(rows),
      statisticColumn(test, rows),
    ],
    `Pr(>${test})`,
  );
  return [...covariances.flatMap(covarianceLines), 'Wald test', '', ...modelLines(formulas), ...table].join('\n');
}

/** The headings of the residual sum of squares, of its change, and of the F statistic. */
type SquaresHeadings = readonly [residual: string, change: string, statistic: string];

/** As R prints `anova` of several models. */
export function formatComparison(
  report: ComparisonReport,
  squares: SquaresHeadings = ['RSS', 'Sum of Sq', 'F'],
): string {
  const { test, formulas, rows, isLinear = test === 'F', isLikelihood } = report;
  const residualDf = rows.map((row) => row.residualDf);
  const residualDeviance = rows.map((row) => row.residualDeviance);
  const df = dfColumn(rows);
  const change = rows.map((row) => row.deviance);
  const table = statisticsTableLines({
    rowNames: rows.map((_, i) => String(i + 1)),
    columns: isLinear
      ? [
          { heading: 'Res.Df', kind: 'amount', values: residualDf },
          { heading: squares[0], kind: 'amount', values: residualDeviance },
          df,
          { heading: squares[1], kind: 'amount', values: change },
          { heading: squares[2], kind: 'statistic', values: rows.map((row) => row.statistic) },
        ]
      : [
          { heading: 'Resid. Df', kind: 'amount', values: residualDf },
          { heading: isLikelihood ? '-2 log L' : 'Resid. Dev', kind: 'amount', values: residualDeviance },
          df,
          { heading: isLikelihood ? 'LR stat.' : 'Deviance', kind: 'amount', values: change },
          ...(test === 'F' ? [statisticColumn('F', rows)] : []),
        ],
    pValues: { heading: test === 'F' ? 'Pr(>F)' : 'Pr(>Chi)', values: rows.map((row) => row.pValue) },
    digits: ANOVA_DIGITS,
    // There is no test where the models are of one size, or where the larger fits worse.
    missingText: (row) => (row === 0 || rows[row].df === 0 || rows[row].deviance / rows[row].df < 0 ? '' : 'NaN'),
  });
  return [isLinear ? VARIANCE_TITLE : DEVIANCE_TITLE, '', ...modelLines(formulas), ...table].join('\n');
}
