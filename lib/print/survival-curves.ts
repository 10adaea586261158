// What the package survival prints for Kaplan–Meier curves, their summary and the log-rank test.

import { wrapCall } from './call.js';
import { namedVectorLines, type TextColumn, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers, type MissingText } from './numbers.js';
import { formatPValues } from './p-values.js';
import { round } from './rounding.js';
import { omittedText, warningLines } from './sections.js';
import { escapeLabel } from './text.js';

const DIGITS = 3;

interface Heading {
  readonly call: string;
  readonly omitted: number;
}

interface CurvesReport<Curve> extends Heading {
  readonly level: number;
  readonly warnings: readonly string[];
  readonly curves: readonly (Curve & { readonly name: string })[];
}

type CurveRow = Readonly<
  Record<'nobs' | 'maxAtRisk' | 'totalEvents' | 'median' | 'medianLower' | 'medianUpper', number>
> & { readonly atRisk: Float64Array };

type CurvePoints = Readonly<Record<'time' | 'atRisk' | 'events' | 'survival' | 'se' | 'lower' | 'upper', Float64Array>>;

interface LogRankReport extends Heading {
  readonly groups: readonly { name: string; nobs: number; observed: number; expected: number }[];
  /** One for each group. */
  readonly variances: readonly number[];
  readonly statistic: number;
  readonly df: number;
  readonly pValue: number;
}

type NumberColumn = readonly [heading: string, values: ArrayLike<number>, missing?: MissingText];

function textColumn([heading, values, missing = 'NA']: NumberColumn): TextColumn {
  return { heading, cells: formatNumbers(Array.from(values), DIGITS, missing) };
}

/** R has three counts, and drops those that repeat another. */
function countColumns(curves: readonly CurveRow[]): NumberColumn[] {
  const records = curves.map(({ nobs }) => nobs);
  const most = curves.map(({ maxAtRisk }) => maxAtRisk);
  const first = curves.map(({ atRisk }) => atRisk[0]);
  const equal = (a: number[], b: number[]): boolean => a.every((count, k) => count === b[k]);
  const atRisk: NumberColumn[] = equal(most, first)
    ? [['n', most]]
    : [
        ['n.max', most],
        ['n.start', first],
      ];
  return equal(records, most) ? atRisk : [['records', records], ...atRisk];
}

export function formatCurves({ call, omitted, level, warnings, curves }: CurvesReport<CurveRow>): string {
  const column = (key: Exclude<keyof CurveRow, 'atRisk'>): number[] => curves.map((curve) => curve[key]);
  const columns: NumberColumn[] = [
    ...countColumns(curves),
    ['events', column('totalEvents')],
    ['median', column('median')],
    [`${formatNumber(level, 15)}LCL`, column('medianLower')],
    [`${formatNumber(level, 15)}UCL`, column('medianUpper')],
  ];
  return [
    `Call: ${wrapCall(call)}`,
    '',
    ...(omitted > 0 ? [`   ${omittedText(omitted)} `] : []),
    ...tableLines(
      curves.map(({ name }) => name || '[1,]'),
      columns.map(textColumn),
    ),
    ...warningLines(warnings),
  ].join('\n');
}

function pointLines(points: CurvePoints, level: number, isGroup: boolean): string[] {
  const percent = formatNumber(100 * level, FULL_DIGITS);
  const columns: NumberColumn[] = [
    ['time', points.time],
    ['n.risk', points.atRisk],
    ['n.event', points.events],
    ['survival', points.survival],
    ['std.err', points.se, 'NaN'],
    [`lower ${percent}% CI`, points.lower],
    [`upper ${percent}% CI`, points.upper],
  ];
  if (!isGroup || points.time.length !== 1)
    return tableLines(
      Array.from(points.time, () => ''),
      columns.map(textColumn),
    );
  // R prints a group's only row as a vector.
  const cells = formatNumbers(
    columns.map(([, values]) => values[0]),
    DIGITS,
    'NA',
  );
  const texts = cells.map((cell, j) => (cell.trim() === 'NA' ? (columns[j][2] ?? 'NA') : cell));
  return namedVectorLines(
    columns.map(([heading]) => heading),
    texts,
    1,
  );
}

export function formatCurvesSummary({ call, omitted, level, warnings, curves }: CurvesReport<CurvePoints>): string {
  const tables = curves.map((curve, k) => {
    const table = pointLines(curve, level, curve.name !== '').join('\n');
    return curve.name === '' ? table : `${k > 0 ? '\n' : ''}${' '.repeat(16)}${escapeLabel(curve.name)} \n${table}`;
  });
  const heading = [`Call: ${wrapCall(call)}`, '', ...(omitted > 0 ? [`${omittedText(omitted)} `] : [])];
  return [...heading, ...tables, ...warningLines(warnings)].join('\n');
}

export function formatLogRank({ call, omitted, groups, variances, statistic, df, pValue }: LogRankReport): string {
  const squares = groups.map(({ observed, expected }) => (observed - expected) ** 2);
  const columns: NumberColumn[] = [
    ['N', groups.map(({ nobs }) => nobs)],
    ['Observed', groups.map(({ observed }) => observed)],
    ['Expected', groups.map(({ expected }) => expected)],
    ['(O-E)^2/E', squares.map((square, g) => square / groups[g].expected), 'NaN'],
    ['(O-E)^2/V', squares.map((square, g) => (variances[g] > 0 ? square / variances[g] : Number.NaN)), 'NaN'],
  ];
  const rows = groups.reduce((total, { nobs }) => total + nobs, 0);
  return [
    'Call:',
    wrapCall(call),
    '',
    ...(omitted > 0 ? [`n=${rows}, ${omittedText(omitted)}.`, ''] : []),
    ...tableLines(
      groups.map(({ name }) => name),
      columns.map(textColumn),
    ),
    '',
    ` Chisq= ${formatNumber(round(statistic, 1), DIGITS)}  on ${df} degrees of freedom, p= ${formatPValues([pValue], 1)[0]} `,
  ].join('\n');
}
