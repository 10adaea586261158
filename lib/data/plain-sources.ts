import { isProxy } from 'node:util/types';
import { Brand } from '../checks/brand.js';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { requireNotDetached } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import type { Strided } from '../native/kernels.js';
import { isArrowVector } from './arrow-layout.js';
import { firstPresent, readCells } from './cells.js';
import { rowName } from './chunk-check.js';
import { readColumn } from './column.js';
import { isFactor, requireSoundCodes } from './factor.js';
import { isMatrixRow, readMatrixColumn, readMatrixRows } from './matrix-column.js';
import type { ColumnSource, SourceColumn } from './source.js';

export type Fields = Readonly<Record<string, unknown>>;

/** False for arrays, Maps, promises and the like, whose own keys are not their content. */
export function hasFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Object literals are tested first, since that is quick. Arrow's rows are proxies. */
export function isRowObject(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  return value.constructor === Object || hasFields(value) || (isProxy(value) && !Array.isArray(value));
}

function isMatrix(value: unknown): value is Strided {
  return Brand.has(value, 'Matrix');
}

function readArray(check: Check, what: string, cells: readonly unknown[]): SourceColumn {
  if (typeof cells[0] === 'number' && !Number.isNaN(cells[0])) return readCells(check, what, cells);
  const first = firstPresent(check, what, cells);
  if (typeof cells[first] === 'string') return { kind: 'strings', cells, what };
  return isMatrixRow(cells[first]) ? readMatrixRows(check, what, cells, first) : readCells(check, what, cells);
}

function readProperty(check: Check, what: string, column: unknown): SourceColumn {
  if (Array.isArray(column)) return readArray(check, what, column);
  if (isMatrix(column)) return readMatrixColumn(check, what, column);
  if (isFactor(column)) {
    requireSoundCodes(check, what, column);
    return column;
  }
  const cells = readColumn(check, what, column);
  if (cells !== undefined) return cells;
  throw check.mismatch('ERR_DATA', what, 'an array, a typed array, a Factor or a Matrix', column);
}

function hintForNoColumns(names: readonly string[]): string {
  if (names.join() === 'type') return 'Options come after the data, which may be undefined';
  if (names.includes('data')) return 'Pass the table itself, not { data }';
  return 'One row goes in an array, as [row]';
}

/** An object of columns by name. A property that is no column, or is a Matrix, matters only once it is used. */
export function columnsSource(check: Check, what: string, data: Fields): ColumnSource {
  const names = Object.keys(data);
  const columns = new Map<string, unknown>();
  let first: string | undefined;
  let rows = 0;
  const requireRows = (name: string, length: number): void => {
    if (length === rows) return;
    const wanted = `${rows} rows, as ${describe(first)} has`;
    throw check.error('ERR_DATA', `expected column ${describe(name)} of ${what} to have ${wanted}; got ${length}`);
  };
  for (const name of names) {
    const column = data[name];
    columns.set(name, column);
    const cells = isFactor(column) ? column.codes : column;
    if (!isArrayLike(cells) && !isArrowVector(cells)) continue;
    if (cells.length === 0) requireNotDetached(check, `column ${describe(name)} of ${what}`, cells);
    if (first === undefined) [first, rows] = [name, check.size(`the number of rows of ${what}`, cells.length)];
    requireRows(name, cells.length);
  }
  if (first === undefined) {
    first = names.find((name) => isMatrix(columns.get(name)));
    if (first !== undefined) rows = (columns.get(first) as Strided).rows;
  }
  if (first === undefined && names.length > 0) {
    const hint = hintForNoColumns(names);
    throw check.error(
      'ERR_DATA',
      `expected ${what} to have columns; ${describe(names[0])} is ${describe(data[names[0]])}, not an array. ${hint}`,
    );
  }
  return {
    rows,
    names: () => names,
    read(name: string, label: string): SourceColumn | undefined {
      const column = columns.get(name);
      if (isMatrix(column)) requireRows(name, column.rows);
      return columns.has(name) ? readProperty(check, label, column) : undefined;
    },
  };
}

/** An array of row objects, any of which may lack a key. */
export function rowsSource(check: Check, what: string, data: readonly unknown[]): ColumnSource {
  const rows = data.length;
  const rowAt = (index: number): Fields => {
    const row = data[index];
    if (isRowObject(row)) return row;
    throw check.mismatch('ERR_DATA', `${rowName(check, index)} of ${what}`, 'an object of values by name', row);
  };
  if (rows > 0) rowAt(0);

  let names: string[] | undefined;
  const findNames = (): string[] => {
    const found = new Set<string>();
    let previous: string[] = [];
    for (let i = 0; i < rows; i++) {
      const keys = Object.keys(rowAt(i));
      // Most rows repeat the keys of the last, and comparing is cheaper than hashing.
      for (let k = 0; k < keys.length; k++) if (keys[k] !== previous[k]) found.add(keys[k]);
      previous = keys;
    }
    return [...found];
  };

  const read = (name: string, label: string): SourceColumn | undefined => {
    let first = 0;
    while (first < rows && !Object.hasOwn(rowAt(first), name)) first++;
    if (first === rows) return undefined;
    const cells = new Array<unknown>(rows);
    for (let i = first; i < rows; i++) {
      const row = rowAt(i);
      if (Object.hasOwn(row, name)) cells[i] = row[name];
    }
    return readArray(check, label, cells);
  };
  return { rows, names: () => (names ??= findNames()), read };
}
