// As survival prints a `coxph` and its summary.
import { wrapCall } from './call.js';
import { tableLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import { formatPValues } from './p-values.js';
import type { CoefficientRow } from './reports.js';
import { round } from './rounding.js';
import { MODEL_DIGITS, omittedLines, warningLines } from './sections.js';
import { type StatisticsColumn, statisticsTableLines } from './statistics-table.js';

interface ChiSquared {
  readonly statistic: number;
  readonly df: number;
  readonly pValue: number;
}

export interface CoxReport {
  readonly call: string;
  readonly names: readonly string[];
  /** One for each name, and NaN where aliased. The errors are the classical ones, and the bounds are at 95%. */
  readonly estimates: Float64Array;
  readonly se: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly robust: { readonly se: Float64Array; readonly description: string } | undefined;
  /** Those that are not aliased. */
  readonly coefficients: readonly CoefficientRow[];
  readonly nobs: number;
  readonly events: number;
  readonly omitted: number;
  readonly logLik: number;
  readonly concordance: number;
  readonly concordanceSe: number;
  readonly likelihoodRatioTest: ChiSquared;
  readonly waldTest: ChiSquared;
  readonly scoreTest: ChiSquared;
  readonly robustScoreTest?: ChiSquared;
  readonly warnings: readonly string[];
}

const ROBUST_NOTE = [
  '  (Note: the likelihood ratio and score tests assume independence of',
  '     observations within a cluster, the Wald and robust score tests do not).',
];

function rounded(value: number, decimals: number): string {
  return formatNumber(round(value, decimals), MODEL_DIGITS);
}

function coefficientLines(report: CoxReport, pHeading: string, hasStars: boolean): string[] {
  const { names, estimates, coefficients, robust } = report;
  let next = 0;
  const rows = Array.from(estimates, (estimate) => (Number.isNaN(estimate) ? undefined : coefficients[next++]));
  const column = (heading: string, values: Float64Array): StatisticsColumn => ({
    heading,
    kind: 'estimate',
    values: Array.from(values),
  });
  // R shows 0 for the error of an aliased coefficient.
  const errors = (se: Float64Array): Float64Array => se.map((value, j) => (rows[j] ? value : 0));
  return statisticsTableLines({
    rowNames: names,
    columns: [
      column('coef', estimates),
      column('exp(coef)', estimates.map(Math.exp)),
      column('se(coef)', errors(report.se)),
      ...(robust ? [column('robust se', errors(robust.se))] : []),
      { heading: 'z', kind: 'statistic', values: rows.map((row) => row?.statistic ?? Number.NaN) },
    ],
    pValues: { heading: pHeading, values: rows.map((row) => row?.pValue ?? Number.NaN) },
    digits: MODEL_DIGITS,
    hasStars,
    missingText: (row) => (rows[row] ? 'NaN' : 'NA'),
  });
}

function ratioLines({ names, estimates, lower, upper }: CoxReport): string[] {
  const logs = {
    'exp(coef)': estimates,
    'exp(-coef)': estimates.map((value) => -value),
    'lower .95': lower,
    'upper .95': upper,
  };
  return tableLines(
    names,
    Object.entries(logs).map(([heading, values]) => ({
      heading,
      cells: formatNumbers(Array.from(values, Math.exp), MODEL_DIGITS, 'NA'),
    })),
  );
}

function deletedLines({ omitted }: CoxReport): string[] {
  return omittedLines(omitted).map((line) => ` ${line}`);
}

function nullLines(report: CoxReport): string[] {
  const { call, logLik, nobs, omitted } = report;
  const rows = omitted > 0 ? `  n=${nobs} ${omittedLines(omitted)[0].trim()}` : `  n= ${nobs} `;
  return [
    `Call:  ${wrapCall(call)}`,
    '',
    'Null model',
    `  log likelihood= ${formatNumber(logLik, FULL_DIGITS)} `,
    rows,
  ];
}

export function formatCoxModel(report: CoxReport): string {
  if (report.names.length === 0) return nullLines(report).join('\n');
  const { statistic, df, pValue } = report.likelihoodRatioTest;
  return [
    'Call:',
    wrapCall(report.call),
    '',
    ...coefficientLines(report, 'p', false),
    '',
    `Likelihood ratio test=${rounded(statistic, 2)}  on ${df} df, p=${formatPValues([pValue], MODEL_DIGITS)[0]}`,
    `n= ${report.nobs}, number of events= ${report.events} `,
    ...deletedLines(report),
  ].join('\n');
}

function testLines({ likelihoodRatioTest, waldTest, scoreTest, robustScoreTest }: CoxReport): string[] {
  const pText = ({ pValue }: ChiSquared): string => `p=${formatPValues([pValue], 1)[0]}`;
  const line = (name: string, test: ChiSquared): string =>
    `${name.padEnd(21)}= ${rounded(test.statistic, 2)}  on ${test.df} df,   ${pText(test)}`;
  const robust = robustScoreTest && `,   Robust = ${rounded(robustScoreTest.statistic, 2)}  ${pText(robustScoreTest)}`;
  return [
    line('Likelihood ratio test', likelihoodRatioTest),
    line('Wald test', waldTest),
    line('Score (logrank) test', scoreTest) + (robust ?? ''),
  ];
}

export function formatCoxSummary(report: CoxReport): string {
  const { call, names, nobs, events, concordance, concordanceSe, robust, warnings } = report;
  if (names.length === 0) return [...nullLines(report), ...warningLines(warnings)].join('\n');
  return [
    'Call:',
    wrapCall(call),
    '',
    `  n= ${nobs}, number of events= ${events} `,
    ...deletedLines(report),
    '',
    ...coefficientLines(report, 'Pr(>|z|)', true),
    '',
    ...ratioLines(report),
    '',
    `Concordance= ${rounded(concordance, 3)}  (se = ${rounded(concordanceSe, 3)} )`,
    ...testLines(report),
    ...(robust ? ['', ...ROBUST_NOTE, '', `Robust standard errors: ${robust.description}`] : []),
    ...warningLines(warnings),
  ].join('\n');
}
