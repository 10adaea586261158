import { namedVectorLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers, type MissingText } from './numbers.js';
import { formatPValues } from './p-values.js';
import { warningLines } from './sections.js';
import { displayWidth } from './text.js';

const STATISTIC_DIGITS = 5;
const P_VALUE_DIGITS = 4;
/** A wrapped line is shorter than this. */
const WRAP_WIDTH = 72;

export type NamedNumber = readonly [name: string, value: number];

/** What R's class htest holds. */
export interface TestReport {
  readonly method: string;
  readonly dataName: string;
  readonly statistic?: NamedNumber | undefined;
  readonly parameters?: readonly NamedNumber[] | undefined;
  readonly pValue: number;
  /** In words, such as 'true mean is less than 0'. */
  readonly alternative?: string | undefined;
  /** Only where there are several. */
  readonly nullValues?: readonly NamedNumber[] | undefined;
  readonly interval?: { readonly level: number; readonly limits: readonly [number, number] } | undefined;
  readonly estimates?: readonly NamedNumber[] | undefined;
  readonly missingText?: MissingText | undefined;
  readonly warnings?: readonly string[] | undefined;
}

function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/ +/)) {
    const last = lines.length - 1;
    if (last >= 0 && displayWidth(`${lines[last]} ${word}`) < WRAP_WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function namedLines(heading: string, numbers: readonly NamedNumber[] | undefined, missing: MissingText): string[] {
  if (numbers === undefined) return [];
  const values = numbers.map(([, value]) => value);
  const names = numbers.map(([name]) => name);
  return [heading, ...namedVectorLines(names, formatNumbers(values, FULL_DIGITS, missing), 1)];
}

/** As R prints an `htest`, followed by the warnings. */
export function formatTest(report: TestReport): string {
  const { statistic, parameters = [], interval, alternative, missingText = 'NaN' } = report;
  const [p] = formatPValues([report.pValue], P_VALUE_DIGITS);
  const figures = [...(statistic ? [statistic] : []), ...parameters].map(
    ([name, value]) => `${name} = ${formatNumber(value, STATISTIC_DIGITS, missingText)}`,
  );
  return [
    ...wrap(report.method).map((line) => `\t${line}`),
    '',
    `data:  ${report.dataName}`,
    ...wrap([...figures, `p-value ${p.startsWith('<') ? p : `= ${p}`}`].join(', ')),
    ...(alternative === undefined ? [] : [`alternative hypothesis: ${alternative}`]),
    ...namedLines('null values:', report.nullValues, missingText),
    ...(interval === undefined
      ? []
      : [
          `${formatNumber(100 * interval.level, FULL_DIGITS)} percent confidence interval:`,
          ` ${formatNumbers(interval.limits, FULL_DIGITS, missingText).join(' ')}`,
        ]),
    ...namedLines('sample estimates:', report.estimates, missingText),
    ...warningLines(report.warnings ?? []),
  ].join('\n');
}

/** As R prints a `power.htest`. */
export function formatPower(
  method: string,
  fields: readonly (readonly [name: string, value: number | string])[],
  note: string | undefined,
): string {
  const lines = fields.map(
    ([name, value]) => `${name.padStart(15)} = ${typeof value === 'string' ? value : formatNumber(value, FULL_DIGITS)}`,
  );
  return [`     ${method} `, '', ...lines, ...(note === undefined ? [] : ['', `NOTE: ${note}`])].join('\n');
}
