// Reads numbers as they come from a program or from a database's driver.

import type { Check } from '../checks/check.js';
import { isMissing } from '../data/cells.js';
import { readNumeral } from '../data/numerals.js';
import { numeralOf } from '../data/object-cells.js';
import { scratchNumbers } from '../data/scratch.js';
import { asRawTable, type RawColumn } from '../data/table.js';
import { DataColumns } from '../formula/data-columns.js';
import { isTableColumn, vectorNumbers } from '../formula/frame-options.js';
import { numbersOf } from '../formula/lazy/fetch.js';
import { TextReader } from '../formula/text-reader.js';
import { asVector } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import { runSteps } from '../native/steps.js';

/** A number, or a number as a database driver gives it: a bigint, numeric text or a decimal object. */
export type Numeric = number | bigint | string | { toString(): string };

/** The values of a sample. They are read as a table's column is, so booleans count as 0 and 1, and null is missing. */
export type Values = ArrayLike<Numeric | boolean | null | undefined>;

function holdsBooleans(given: unknown): boolean {
  return Array.isArray(given) && typeof given.find((cell) => !isMissing(cell)) === 'boolean';
}

/** NaN where a value is missing. It may be the caller's own array. Adds any doubt about text to `warnings`. */
export function readValues(check: Check, what: string, given: unknown, warnings: string[]): Float64Array {
  if (!holdsBooleans(given) && !isTableColumn(given)) return asVector(check, what, given);
  const table = asRawTable(check, 'the arguments', { [what]: given });
  const column = table.column(what) as RawColumn;
  if ('values' in column && column.kind !== 'dates' && !('long' in column && column.long)) return column.values;
  const [data, texts] = [new DataColumns(check, table), new TextReader()];
  const numbers = vectorNumbers(data, texts, what, { column, length: table.rows }, what);
  warnings.push(...texts.warnings());
  return runSteps(check, numbersOf(data.runner, numbers));
}

/** `readValues` for a result that cannot carry a warning: ambiguous numeric text is an error. */
export function readCertainValues(check: Check, what: string, given: unknown): Float64Array {
  const doubts: string[] = [];
  const values = readValues(check, what, given, doubts);
  if (doubts.length === 0) return values;
  throw check.error('ERR_DATA', `expected text whose numbers are not in doubt; ${doubts[0]}`);
}

/** Counts are put together by hand, as in `[row.buyers, row.n - row.buyers]`, so unlike a column they may mix types. */
export function readMixedValues(check: Check, what: string, given: unknown, warnings: string[]): Float64Array {
  if (!Array.isArray(given)) return readValues(check, what, given, warnings);
  const type = typeof given.find((cell) => !isMissing(cell));
  if (given.every((cell) => typeof cell === type || isMissing(cell))) return readValues(check, what, given, warnings);
  return Float64Array.from(given, (cell, i) =>
    isMissing(cell) ? Number.NaN : readNumeric(check, `${what}[${i}]`, cell),
  );
}

/** One finite number of a summary. */
export function readNumeric(check: Check, what: string, given: unknown): number {
  const text = typeof given === 'string' ? given : numeralOf(given);
  const numeral = text === undefined ? undefined : readNumeral(text, '.');
  const value = typeof given === 'number' || typeof given === 'bigint' ? Number(given) : numeral?.value;
  if (value === undefined || text?.includes(','))
    throw check.mismatch('ERR_TYPE', what, 'a number, a bigint or a plain numeral', given);
  if (Number.isFinite(value)) return value;
  throw check.mismatch('ERR_NOT_FINITE', what, 'finite', given);
}

export function readCount(check: Check, what: string, given: unknown, least: number): number {
  const count = readNumeric(check, what, given);
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw check.mismatch('ERR_VALUE', what, `a whole number of at least ${least}`, given);
}

export function requireSameLength(check: Check, names: string, x: Float64Array, y: Float64Array): void {
  if (x.length === y.length) return;
  throw check.error('ERR_SHAPE', `expected ${names} to have the same length; got ${x.length} and ${y.length}`);
}

export function tooFewValues(check: Check, what: string, least: number, count: number): Error {
  const wanted = least === 1 ? 'a value that is' : `at least ${least} values that are`;
  return check.error('ERR_DATA', `expected ${what} to have ${wanted} not missing; got ${count}`);
}

/**
 * The moments of the values that are not missing. The mean is `center + rest`, which holds more digits than a double
 * does.
 */
export interface Moments {
  readonly n: number;
  readonly center: number;
  readonly rest: number;
  /** The sum of squares about the mean. */
  readonly squares: number;
}

export function momentsOf(check: Check, values: Float64Array): Moments & { least: number; most: number } {
  const found = scratchNumbers(check, 8);
  run(check, 'tallyColumn', values, found);
  const [n, , , least, most, center, rest, squares] = found;
  if (least === most) return { n, center: least, rest: 0, squares: 0, least, most };
  if (!Number.isFinite(center)) return { n, center, rest: 0, squares: Number.NaN, least, most };
  return { n, center, rest, squares: Math.max(0, squares - n * rest * rest), least, most };
}

export function finiteMoments(check: Check, what: string, values: Float64Array): Moments {
  const moments = momentsOf(check, values);
  const { n, least, most, squares } = moments;
  if (n === 0 || (Number.isFinite(squares) && Number.isFinite(least))) return moments;
  const got = [least, most].find((value) => !Number.isFinite(value)) ?? 'values whose squares are not';
  throw check.error('ERR_NOT_FINITE', `expected ${what} to be finite; got ${got}`);
}

/** A copy of those that are not missing, ascending. */
export function sortedValues(check: Check, values: Float64Array): Float64Array {
  const room = scratchNumbers(check, values.length);
  return room.subarray(0, run(check, 'sortValues', values, room));
}

export function countPresent(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) count++;
  return count;
}
