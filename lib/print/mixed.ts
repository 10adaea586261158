// Mixed models, as lme4 and lmerTest print them.
import { abbreviate } from './abbreviate.js';
import { wrapCall } from './call.js';
import { fixedText } from './decimal.js';
import { namedVectorLines, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import type { CoefficientRow } from './reports.js';
import { greatest, round, zapSmall } from './rounding.js';
import { MODEL_DIGITS, QUARTILE_NAMES, warningLines } from './sections.js';
import { type StatisticsColumn, statisticsTableLines } from './statistics-table.js';
import { alignLeft, displayWidth, escapeLabel } from './text.js';

/** lme4 prints the correlations of up to this many fixed effects. */
export const MAX_CORRELATIONS = 12;

interface Component {
  readonly group: string;
  readonly names: readonly string[];
  readonly sd: readonly number[];
  readonly correlation: readonly (readonly number[])[];
}

export interface MixedReport {
  readonly formula: string;
  /** Undefined for a linear model. */
  readonly family: { readonly family: string; readonly link: string } | undefined;
  readonly options: Readonly<Partial<Record<'weights' | 'offset' | 'subset', string>>>;
  readonly reml: boolean;
  readonly criterion: number;
  readonly parameters: number;
  readonly nobs: number;
  readonly dfResidual: number;
  readonly sigma: number;
  readonly components: readonly Component[];
  readonly factors: readonly { readonly name: string; readonly count: number }[];
  /** Without those that are aliased. */
  readonly fixed: readonly { readonly name: string; readonly value: number }[];
  readonly warnings: readonly string[];
}

export interface MixedSummaryReport {
  readonly coefficients: readonly (CoefficientRow & { readonly df?: number })[];
  readonly quartiles: readonly number[];
  readonly correlations: readonly (readonly number[])[] | undefined;
}

function headingLines({ family, reml, formula, options }: MixedReport, isSummary: boolean): string[] {
  const linear = `Linear mixed model fit by ${reml ? 'REML' : 'maximum likelihood '}`;
  const tests = `${linear}. t-tests use Satterthwaite's${reml ? ' method [\n' : '\n  method ['}lmerModLmerTest]`;
  const title = family
    ? [
        'Generalized linear mixed model fit by maximum likelihood (Laplace',
        '  Approximation) [glmerMod]',
        ` Family: ${family.family}  ( ${family.link} )`,
      ]
    : [isSummary ? tests : `${linear} ['lmerModLmerTest']`];
  const labelled = [
    ['Formula', wrapCall(formula)],
    ['Data', 'data'],
    ['Weights', options.weights],
    ['Offset', options.offset],
    ['Subset', options.subset],
  ] as const;
  return [
    ...title,
    ...labelled.flatMap(([label, value]) => (value === undefined ? [] : `${label.padStart(7)}: ${value}`)),
  ];
}

function criterionLines({ reml, criterion, parameters, nobs, dfResidual }: MixedReport, decimals: number): string[] {
  if (reml) return [`REML criterion at convergence: ${formatNumber(round(criterion, decimals), FULL_DIGITS)}`];
  const values = [criterion + 2 * parameters, criterion + Math.log(nobs) * parameters, -criterion / 2, criterion];
  const cells = formatNumbers(
    values.map((value) => round(value, decimals)),
    FULL_DIGITS,
  );
  return namedVectorLines(['AIC', 'BIC', 'logLik', '-2*log(L)', 'df.resid'], [...cells, String(dfResidual)], 1);
}

/** The cells below the diagonal, in one width. */
function lowerTriangle(matrix: readonly (readonly number[])[], decimals: number): string[][] {
  const texts = matrix.map((row) =>
    row.map((cell) => (Number.isNaN(cell) ? 'NaN' : fixedText(round(cell, decimals) + 0, decimals))),
  );
  const width = greatest(texts.flat(), (cell) => cell.length);
  return texts.map((row, i) => row.slice(0, i).map((cell) => cell.padStart(width)));
}

function componentLines({ components, family, sigma, nobs, factors }: MixedReport, hasVariances: boolean): string[] {
  const all = family
    ? components
    : [...components, { group: 'Residual', names: [''], sd: [sigma], correlation: [[1]] }];
  const sds = all.flatMap(({ sd }) => sd);
  const correlations = all.flatMap(({ correlation }) => lowerTriangle(correlation, 2));
  const columns = [
    ['Groups', ...all.flatMap(({ group, names }) => names.map((_, j) => (j === 0 ? group : '')))],
    ['Name', ...all.flatMap(({ names }) => names)],
    ...(hasVariances
      ? [
          [
            'Variance',
            ...formatNumbers(
              sds.map((sd) => sd * sd),
              MODEL_DIGITS,
            ),
          ],
        ]
      : []),
    ['Std.Dev.', ...formatNumbers(sds, MODEL_DIGITS)],
    ...Array.from({ length: greatest(correlations, (row) => row.length) }, (_, j) => [
      j === 0 ? 'Corr' : '',
      ...correlations.map((row) => row[j] ?? ''),
    ]),
  ].map((cells) => {
    const texts = cells.map(escapeLabel);
    const width = greatest(texts, displayWidth);
    return texts.map((cell) => ` ${alignLeft(cell, width)}`);
  });
  const sizes = factors.map(({ name, count }) => `${escapeLabel(name)}, ${count}`);
  return [
    'Random effects:',
    ...columns[0].map((_, line) => columns.map((cells) => cells[line]).join('')),
    `Number of obs: ${nobs}, groups:  ${sizes.join('; ')}`,
  ];
}

export function formatMixedModel(report: MixedReport): string {
  const { fixed } = report;
  const values = formatNumbers(
    fixed.map(({ value }) => value),
    MODEL_DIGITS,
  );
  return [
    ...headingLines(report, false),
    ...criterionLines(report, MODEL_DIGITS),
    ...componentLines(report, false),
    fixed.length > 0 ? 'Fixed Effects:' : 'No fixed effect coefficients',
    ...namedVectorLines(
      fixed.map(({ name }) => name),
      values,
      2,
    ),
    ...warningLines(report.warnings),
  ].join('\n');
}

function coefficientLines(rows: MixedSummaryReport['coefficients'], statistic: 't' | 'z'): string[] {
  if (rows.length === 0) return [];
  const column = (heading: string, key: 'estimate' | 'stdError' | 'df' | 'statistic'): StatisticsColumn => ({
    heading,
    kind: key === 'statistic' ? key : 'estimate',
    values: rows.map((row) => row[key] ?? Number.NaN),
  });
  const table = statisticsTableLines({
    rowNames: rows.map(({ term }) => term),
    columns: [
      column('Estimate', 'estimate'),
      column('Std. Error', 'stdError'),
      ...(statistic === 't' ? [column('df', 'df')] : []),
      column(`${statistic} value`, 'statistic'),
    ],
    pValues: { heading: `Pr(>|${statistic}|)`, values: rows.map(({ pValue }) => pValue) },
    digits: MODEL_DIGITS,
    missingText: () => 'NaN',
  });
  return ['', 'Fixed effects:', ...table];
}

function correlationLines({ coefficients, correlations }: MixedSummaryReport): string[] {
  const count = coefficients.length;
  if (count > MAX_CORRELATIONS)
    return ['', `Correlation matrix not shown, as p = ${count} > ${MAX_CORRELATIONS}; vcov() has the covariances.`];
  if (count < 2 || correlations === undefined) return [];
  const names = coefficients.map(({ term }) => term);
  const rows = lowerTriangle(correlations, 3).slice(1);
  const columns = abbreviate(names, 6)
    .slice(0, -1)
    .map((heading, j) => {
      const width = greatest(rows, (row) => row[j]?.length ?? 0, displayWidth(heading));
      return {
        heading: alignLeft(escapeLabel(heading), width),
        cells: rows.map((row) => alignLeft(row[j] ?? '', width)),
      };
    });
  return ['', 'Correlation of Fixed Effects:', ...tableLines(abbreviate(names, 11).slice(1), columns)];
}

export function formatMixedSummary(report: MixedReport, summary: MixedSummaryReport): string {
  const quartiles = formatNumbers(zapSmall(summary.quartiles, MODEL_DIGITS + 1), MODEL_DIGITS);
  return [
    ...headingLines(report, true),
    '',
    ...criterionLines(report, 1),
    '',
    'Scaled residuals: ',
    ...namedVectorLines(QUARTILE_NAMES, quartiles, 1),
    '',
    ...componentLines(report, true),
    ...coefficientLines(summary.coefficients, report.family ? 'z' : 't'),
    ...correlationLines(summary),
    ...warningLines(report.warnings),
  ].join('\n');
}
