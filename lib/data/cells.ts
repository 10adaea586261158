import { isFloat64Array, isTypedArray } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { MAX_TIME } from '../dates/calendar.js';
import { DATE_LABELS } from '../dates/write-format.js';
import { allocateIndices, requireFixedBuffer, requireNotDetached } from '../matrix/storage.js';
import { requireMemory } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import { rowName } from './chunk-check.js';
import { type Coded, codingNumbers, collate, Distinct, MISSING } from './levels.js';
import { LongIntegerReader, type LongIntegers } from './long-integers.js';
import { describeCell, hasNoZone, isInvalidDate, numeralOf, timeOf } from './object-cells.js';
import { scratchNumbers } from './scratch.js';
import { inSlices, withoutPauses } from './slices.js';

/**
 * One value of a column. null, undefined, NaN and an Invalid Date are missing. An object other than a date must be a
 * decimal whose `toString()` gives a number, as from decimal.js, Prisma or DuckDB.
 */
export type Cell = number | bigint | string | boolean | Date | { toString(): string } | null | undefined;

/** Text that has not been sorted. Every one of its `levels` occurs, but they are in no order, and may repeat. */
export interface Labels extends Coded {
  readonly kind: 'text';
}

/** Numbers or booleans, with NaN where one is missing. `values` may be the caller's own, unless `isCopy`. */
export interface NumberCells {
  readonly kind: 'numeric' | 'logical';
  readonly values: Float64Array;
  readonly isCopy?: boolean;
  /** Code that uses `values` as numbers must first pass this to `requireExact`. */
  readonly long?: LongIntegers | undefined;
}

/** Dates are instants, or else days and clock times without a zone. */
export type Zoning = 'instants' | 'zoneless';

/** Milliseconds since 1970, with NaN where a date is missing. */
export interface DateCells {
  readonly kind: 'dates';
  readonly values: Float64Array;
  readonly zoning: Zoning | 'mixed';
  readonly isCopy: true;
}

/** A column of one type. */
export type TypedCells = NumberCells | DateCells | Labels | ({ kind: 'categories'; ordered: boolean } & Coded);

export function isMissing(cell: unknown): boolean {
  return cell === null || cell === undefined || Number.isNaN(cell) || isInvalidDate(cell);
}

/** ERR_DATA for one cell of the column `what`. */
export function cellError(check: Check, what: string, wanted: string, cell: unknown, row: number, remedy = ''): Error {
  const got = `${describeCell(cell)} in ${rowName(check, row)}`;
  return check.error('ERR_DATA', `expected ${what} to hold ${wanted}; got ${got}${remedy}`);
}

/** Refuses a time that no Date could hold, such as a database's infinity. */
export function requireInRange(check: Check, what: string, time: number, row: number): number {
  if (!(Math.abs(time) > MAX_TIME)) return time;
  const got = `one that is infinite or too far off in ${rowName(check, row)}`;
  throw check.error('ERR_DATA', `expected ${what} to hold dates that a Date can hold; got ${got}. Make it null`);
}

function rowsOf(check: Check, what: string, cells: ArrayLike<unknown>): number {
  return check.size(`the length of ${what}`, cells.length);
}

/** The first row that is not missing, or the number of rows. */
export function firstPresent(check: Check, what: string, cells: ArrayLike<unknown>): number {
  const rows = rowsOf(check, what, cells);
  // An array of holes takes no memory, however long it is, and walking it would take a minute.
  requireMemory(check, what, rows * Float64Array.BYTES_PER_ELEMENT);
  let first = 0;
  while (first < rows && isMissing(cells[first])) first++;
  return first;
}

/** For cells of which the first that is not missing is a string. */
export function* readLabels(
  check: Check,
  what: string,
  cells: ArrayLike<unknown>,
  codes: Int32Array = allocateIndices(check, cells.length),
): Steps<Labels> {
  const labels = new Distinct<string>(check, what);
  let seen = 0;
  yield* inSlices(codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const cell = cells[row];
      if (typeof cell === 'string') codes[row] = labels.positionOf(cell, seen++);
      else if (isMissing(cell)) codes[row] = MISSING;
      else throw cellError(check, what, `only text, as in ${rowName(check, codes.indexOf(0))}`, cell, row);
    }
  });
  return { kind: 'text', codes, levels: labels.values };
}

/** Gives NaN for a cell that is missing, and refuses any other, which is not of the column's kind. */
type RequireMissing = (wanted: string, cell: unknown, row: number) => number;

function readDates(check: Check, what: string, cells: ArrayLike<unknown>, requireMissing: RequireMissing): DateCells {
  const values = scratchNumbers(check, cells.length);
  let [hasInstants, hasZoneless] = [false, false];
  for (let row = 0; row < values.length; row++) {
    const cell = cells[row];
    const time = timeOf(cell) ?? requireMissing('dates', cell, row);
    values[row] = requireInRange(check, what, time, row);
    if (Number.isNaN(time)) continue;
    if (hasNoZone(cell as object)) hasZoneless = true;
    else hasInstants = true;
  }
  const zoning = hasInstants ? 'instants' : 'zoneless';
  return { kind: 'dates', values, zoning: hasInstants && hasZoneless ? 'mixed' : zoning, isCopy: true };
}

function readNumbers(
  check: Check,
  what: string,
  cells: ArrayLike<unknown>,
  requireMissing: RequireMissing,
): NumberCells {
  const values = scratchNumbers(check, cells.length);
  let integers: LongIntegerReader | undefined;
  for (let row = 0; row < values.length; row++) {
    const cell = cells[row];
    if (typeof cell === 'number') {
      values[row] = cell;
      continue;
    }
    integers ??= new LongIntegerReader(check, what, values.length);
    const numeral = numeralOf(cell);
    if (numeral !== undefined) values[row] = integers.ofNumeral(numeral, row);
    else values[row] = typeof cell === 'bigint' ? integers.ofBigint(cell, row) : requireMissing('numbers', cell, row);
  }
  return { kind: 'numeric', values, isCopy: true, long: integers?.found };
}

/** Reads cells as the type of the first that is not missing; as numbers if all are. A Float64Array is not copied. */
export function readCells(check: Check, what: string, cells: ArrayLike<unknown>): TypedCells {
  if (isFloat64Array(cells)) {
    requireFixedBuffer(check, what, cells);
    return { kind: 'numeric', values: cells };
  }
  requireNotDetached(check, what, cells);
  if (isTypedArray(cells) && typeof cells[0] === 'number') {
    const values = scratchNumbers(check, rowsOf(check, what, cells));
    values.set(cells as ArrayLike<number>);
    return { kind: 'numeric', values, isCopy: true };
  }

  const rows = cells.length;
  const first = firstPresent(check, what, cells);
  const requireMissing: RequireMissing = (wanted, cell, row) => {
    if (isMissing(cell)) return Number.NaN;
    if (row !== first) throw cellError(check, what, `only ${wanted}, as in ${rowName(check, first)}`, cell, row);
    const remedy = '. Convert it to one of those, as String() does for a label';
    throw cellError(check, what, 'numbers, text, booleans or dates', cell, row, remedy);
  };

  if (typeof cells[first] === 'string') return withoutPauses(readLabels(check, what, cells));
  if (timeOf(cells[first]) !== undefined) return readDates(check, what, cells, requireMissing);
  if (typeof cells[first] !== 'boolean') return readNumbers(check, what, cells, requireMissing);
  const values = scratchNumbers(check, rows);
  for (let row = 0; row < rows; row++) {
    const cell = cells[row];
    values[row] = typeof cell === 'boolean' ? Number(cell) : requireMissing('booleans', cell, row);
  }
  return { kind: 'logical', values, isCopy: true };
}

/** Text is sorted, which rewrites its codes. Numbers, booleans and dates, in UTC, become levels with R's labels. */
export function toCoded(cells: TypedCells, distinct?: Distinct<string>): Coded {
  if (cells.kind === 'text') return collate(cells, distinct);
  if ('codes' in cells) return cells;
  if (cells.kind === 'dates') return withoutPauses(codingNumbers(cells.values, DATE_LABELS.write));
  const { codes, levels } = withoutPauses(codingNumbers(cells.values, undefined, cells.long?.exact));
  return {
    codes,
    levels: cells.kind === 'logical' ? levels.map((level) => (level === '1' ? 'TRUE' : 'FALSE')) : levels,
  };
}
