import { isBigInt64Array, isBigUint64Array } from 'node:util/types';
import type { Check, Unchecked } from '../checks/check.js';
import { isMissing } from '../data/cells.js';
import { isFactor, isFromFile } from '../data/factor.js';
import { numeralOf, timeOf } from '../data/object-cells.js';
import { asRawTable, type RawColumn, type Table } from '../data/table.js';
import { asVector } from '../matrix/vectors.js';
import type { DataColumns } from './data-columns.js';
import { quoteName } from './syntax/deparse.js';
import { parseExpression } from './syntax/parse.js';
import { FormulaText } from './syntax/source.js';
import type { Node } from './syntax/tree.js';
import { describeNoNumbers, readAsNumbers, requireUsable } from './text-numbers.js';
import type { TextReader } from './text-reader.js';
import { isNumbers, type Numbers } from './values.js';

const MISSING_POLICIES = ['omit', 'exclude', 'fail'] as const;

export type MissingPolicy = (typeof MISSING_POLICIES)[number];

export type FrameOptions = Unchecked<
  'contrasts' | 'missing' | 'numeric' | 'subset' | 'timeZone' | 'weights' | 'offset'
>;

export function checkMissing(check: Check, options: FrameOptions): MissingPolicy {
  return check.choice('missing', options.missing, MISSING_POLICIES) ?? 'omit';
}

/** An option that was given as text. */
export interface OptionExpression {
  readonly source: FormulaText;
  readonly node: Node;
}

/** An option's text is a column's name, or else an expression. */
export function parseOption(check: Check, what: string, text: string, table: Table<RawColumn>): OptionExpression {
  const source = new FormulaText(check, what, text !== '' && table.column(text) !== undefined ? quoteName(text) : text);
  return { source, node: parseExpression(source) };
}

/** Whether it holds text, bigints, decimals or dates, which are read as a table's column is. */
export function isTableColumn(option: unknown): boolean {
  if (isFactor(option)) return isFromFile(option);
  if (isBigInt64Array(option) || isBigUint64Array(option)) return true;
  const first: unknown = Array.isArray(option) ? option.find((cell) => !isMissing(cell)) : undefined;
  return typeof first === 'string' || typeof first === 'bigint' || (numeralOf(first) ?? timeOf(first)) !== undefined;
}

/** Weights or an offset that is given as a vector of numbers, or of numeric text. */
export interface OptionVector {
  readonly column: RawColumn;
  readonly length: number;
}

export function readVector(check: Check, label: string, option: unknown): OptionVector {
  if (isTableColumn(option)) {
    const table = asRawTable(check, 'the options', { [label]: option });
    return { column: table.column(label) as RawColumn, length: table.rows };
  }
  const values = asVector(check, label, option);
  return { column: { kind: 'numeric', values, isCopy: values !== option }, length: values.length };
}

export function vectorNumbers(
  data: DataColumns,
  texts: TextReader,
  label: string,
  { column }: OptionVector,
  origin: string = `the option ${label}`,
): Numbers {
  const { runner } = data;
  const value = data.valueOf(column, label);
  if (isNumbers(value)) {
    requireUsable(runner, value);
    return value;
  }
  // The origin is not just the label, since the data may have a column called 'weights' too.
  const text = { ...value, origin };
  const numbers = readAsNumbers({ runner, texts }, text);
  if (numbers !== undefined) return numbers;
  throw runner.check.error('ERR_TYPE', `expected ${label} to hold numbers; got ${describeNoNumbers(runner, text)}`);
}
