import { isFloat64Array, isTypedArray } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { allocate, requireFixedBuffer, requireNotDetached } from '../matrix/storage.js';
import { requireMemory } from '../native/room.js';
import { rowName } from './chunk-check.js';
import { type Coded, codeNumbers, codeText, Distinct } from './levels.js';

/** One value of a column. null, undefined and NaN are missing. */
export type Cell = number | bigint | string | boolean | null | undefined;

/** A column of one type. Numbers and booleans have NaN where one is missing. */
export type TypedCells =
  | { kind: 'numeric' | 'logical'; values: Float64Array }
  | ({ kind: 'text' } & Coded)
  | ({ kind: 'categories'; ordered: boolean } & Coded);

function isMissing(cell: unknown): boolean {
  return cell === null || cell === undefined || Number.isNaN(cell);
}

/** ERR_DATA for one cell of the column `what`. */
export function cellError(check: Check, what: string, wanted: string, cell: unknown, row: number): Error {
  return check.error('ERR_DATA', `expected ${what} to hold ${wanted}; got ${describe(cell)} in ${rowName(check, row)}`);
}

export function exactNumber(check: Check, what: string, cell: bigint, row: number): number {
  const value = Number(cell);
  if (Number.isSafeInteger(value) || (Number.isFinite(value) && BigInt(value) === cell)) return value;
  throw cellError(check, what, 'integers that a double holds exactly', cell, row);
}

/** Reads cells as the type of the first that is not missing; as numbers if all are. A Float64Array is not copied. */
export function readCells(check: Check, what: string, cells: ArrayLike<unknown>): TypedCells {
  if (isFloat64Array(cells)) {
    requireFixedBuffer(check, what, cells);
    return { kind: 'numeric', values: cells };
  }
  requireNotDetached(check, what, cells);
  const rows = check.size(`the length of ${what}`, cells.length);
  if (isTypedArray(cells) && typeof cells[0] === 'number') {
    const values = allocate(check, rows, 1);
    values.set(cells as ArrayLike<number>);
    return { kind: 'numeric', values };
  }

  // An array of holes takes no memory, however long it is, and walking it would take a minute.
  requireMemory(check, what, rows * Float64Array.BYTES_PER_ELEMENT);
  let first = 0;
  while (first < rows && isMissing(cells[first])) first++;
  const requireMissing = (wanted: string, cell: unknown, row: number): number => {
    if (isMissing(cell)) return Number.NaN;
    const kinds = row === first ? 'numbers, text or booleans' : `only ${wanted}, as in ${rowName(check, first)}`;
    throw cellError(check, what, kinds, cell, row);
  };

  if (typeof cells[first] === 'string')
    return {
      kind: 'text',
      ...codeText(cells, (cell, row) => requireMissing('text', cell, row), new Distinct(check, what)),
    };
  const values = allocate(check, rows, 1);
  if (typeof cells[first] === 'boolean') {
    for (let row = 0; row < rows; row++) {
      const cell = cells[row];
      values[row] = typeof cell === 'boolean' ? Number(cell) : requireMissing('booleans', cell, row);
    }
    return { kind: 'logical', values };
  }
  for (let row = 0; row < rows; row++) {
    const cell = cells[row];
    if (typeof cell === 'number') values[row] = cell;
    else if (typeof cell === 'bigint') values[row] = exactNumber(check, what, cell, row);
    else values[row] = requireMissing('numbers', cell, row);
  }
  return { kind: 'numeric', values };
}

/** Numbers and booleans become levels with R's labels. */
export function toCoded(cells: TypedCells): Coded {
  if ('codes' in cells) return cells;
  const { codes, levels } = codeNumbers(cells.values);
  return {
    codes,
    levels: cells.kind === 'logical' ? levels.map((level) => (level === '1' ? 'TRUE' : 'FALSE')) : levels,
  };
}
