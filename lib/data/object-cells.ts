// The objects that a cell may be: dates and decimals. No library that makes them is imported.
import { isDate } from 'node:util/types';
import { describe } from '../checks/describe.js';
import { MS_PER_DAY } from '../dates/calendar.js';
import { isZoneless } from '../dates/zoneless.js';

/** Works on a Date of any realm, even if a subclass overrides getTime. */
const { getTime } = Date.prototype;

export function isInvalidDate(cell: unknown): boolean {
  return typeof cell === 'object' && isDate(cell) && Number.isNaN(getTime.call(cell));
}

/** Milliseconds, from a count of units of which `perMillisecond` make one. A whole number of them stays exact. */
function toMilliseconds(count: bigint, perMillisecond: bigint): number {
  return Number(count / perMillisecond) + Number(count % perMillisecond) / Number(perMillisecond);
}

/** For each of DuckDB's classes, the field that counts from 1970, and the milliseconds in its unit. */
const DUCKDB_DATES = new Map<string, readonly [field: string, unit: number]>([
  ['DuckDBDateValue', ['days', MS_PER_DAY]],
  ['DuckDBTimestampSecondsValue', ['seconds', 1000]],
  ['DuckDBTimestampMillisecondsValue', ['millis', 1]],
  ['DuckDBTimestampValue', ['micros', 1e-3]],
  ['DuckDBTimestampTZValue', ['micros', 1e-3]],
  ['DuckDBTimestampNanosecondsValue', ['nanos', 1e-6]],
  ['DuckDBTimestampTZNanosecondsValue', ['nanos', 1e-6]],
]);
/** DuckDB's infinity, which as nanoseconds would be an ordinary date. */
const INFINITE_COUNT = 2n ** 63n - 1n;

function classOf(cell: object): string {
  const name: unknown = Object.getPrototypeOf(cell)?.constructor?.name;
  return typeof name === 'string' ? name : '';
}

function duckDbTime(cell: object): number | undefined {
  const [field, unit = 1] = DUCKDB_DATES.get(classOf(cell)) ?? [];
  const count: unknown = field === undefined ? undefined : Reflect.get(cell, field);
  if (typeof count === 'number') return count * unit;
  if (typeof count !== 'bigint') return undefined;
  if (count >= INFINITE_COUNT || count <= -INFINITE_COUNT) return Number.POSITIVE_INFINITY;
  return unit < 1 ? toMilliseconds(count, unit === 1e-3 ? 1000n : 1_000_000n) : Number(count) * unit;
}

/** Undefined for a cell that is no date. It is NaN for an Invalid Date, and may lie beyond a Date's range for DuckDB's. */
export function timeOf(cell: unknown): number | undefined {
  if (typeof cell !== 'object' || cell === null) return undefined;
  return isDate(cell) ? getTime.call(cell) : duckDbTime(cell);
}

/** Whether a cell that `timeOf` accepts is a date without a time zone. */
export function hasNoZone(cell: object): boolean {
  if (cell instanceof Date || isDate(cell)) return isZoneless(cell);
  return !classOf(cell).includes('TZ');
}

const NUMERAL = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|Infinity|NaN)$/i;

/** The numeral that a decimal object stands for. Undefined for any other cell. */
export function numeralOf(cell: unknown): string | undefined {
  if (typeof cell !== 'object' || cell === null || Array.isArray(cell) || ArrayBuffer.isView(cell)) return undefined;
  // DuckDB's strings of bits and of bytes can print as numerals.
  if (/^DuckDB(?!Decimal)/.test(classOf(cell))) return undefined;
  try {
    const text: unknown = cell.toString();
    return typeof text === 'string' && NUMERAL.test(text) ? text : undefined;
  } catch {
    // An object that cannot be printed is refused as any other is.
    return undefined;
  }
}

/** As `describe`, but it names an object's class. */
export function describeCell(cell: unknown): string {
  const plain = describe(cell);
  const name = plain === 'an object' ? classOf(cell as object) : '';
  return name === '' || name === 'Object' ? plain : `an object of the class ${describe(name)}`;
}
