// The elastic net's path and its cross-validation, as glmnet prints them.
import { wrapCall } from './call.js';
import { tableLines } from './layout.js';
import { formatNumber, formatNumbers } from './numbers.js';
import { round, signif, zapSmall } from './rounding.js';
import { MODEL_DIGITS, warningLines } from './sections.js';

const PATH_DIGITS = 5;

interface Report {
  readonly call: string;
  readonly lambda: Float64Array;
  /** How many coefficients are not 0 at each λ. */
  readonly df: Int32Array;
  readonly warnings: readonly string[];
}

export interface PathReport extends Report {
  readonly devRatio: Float64Array;
}

export interface ValidationReport extends Report {
  /** Of the measure. */
  readonly label: string;
  readonly folds: number;
  readonly error: Float64Array;
  readonly errorSe: Float64Array;
  /** The positions of the two chosen values of λ. */
  readonly min: number;
  readonly oneSe: number;
}

function callLines(call: string): string[] {
  return ['', `Call:  ${wrapCall(call).replaceAll('\n', ' ')} `, ''];
}

export function formatPath({ call, lambda, df, devRatio, warnings }: PathReport): string {
  const columns = Object.entries({
    Df: Array.from(df),
    '%Dev': Array.from(devRatio, (ratio) => round(100 * ratio, 2)),
    Lambda: Array.from(lambda, (value) => signif(value, MODEL_DIGITS)),
  }).map(([heading, values]) => ({ heading, cells: formatNumbers(zapSmall(values, PATH_DIGITS), PATH_DIGITS) }));
  const rowNames = Array.from(lambda, (_, k) => String(k + 1));
  return [...callLines(call), ...tableLines(rowNames, columns), ...warningLines(warnings)].join('\n');
}

export function formatValidation(report: ValidationReport): string {
  const { call, label, lambda, error, errorSe, df, min, oneSe, warnings } = report;
  const chosen = (values: ArrayLike<number>): number[] => [values[min], values[oneSe]];
  const columns = Object.entries({
    Lambda: chosen(lambda),
    Index: [min + 1, oneSe + 1],
    Measure: chosen(error),
    SE: chosen(errorSe),
    Nonzero: chosen(df),
  }).map(([heading, values]) => ({ heading, cells: formatNumbers(zapSmall(values, MODEL_DIGITS), MODEL_DIGITS) }));
  const table = tableLines(['min', '1se'], columns);
  return [...callLines(call), `Measure: ${label} `, '', ...table, ...warningLines(warnings)].join('\n');
}

export function formatSelected(lambda: number, rows: readonly { term: string; estimate: number }[]): string {
  const cells = formatNumbers(
    rows.map(({ estimate }) => estimate),
    MODEL_DIGITS,
  );
  const terms = rows.map(({ term }) => term);
  const heading = `Coefficients that are not 0 at lambda = ${formatNumber(lambda, MODEL_DIGITS)}:`;
  return [heading, ...tableLines(terms, [{ heading: 'Estimate', cells }])].join('\n');
}
