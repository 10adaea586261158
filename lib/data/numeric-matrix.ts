import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { nearest } from '../checks/nearest.js';
import { MS_PER_DAY } from '../dates/calendar.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { isArqueroTable } from './arquero.js';
import { isArrowTable } from './arrow-layout.js';
import { faultOf, isFromFile, requireNoFault } from './factor.js';
import { gatherNumbers } from './gather.js';
import { requireExact } from './long-integers.js';
import { NumericText } from './numeric-text.js';
import { hasFields, isRowObject } from './plain-sources.js';
import type { Table } from './table.js';

/** For an argument that may also be a Matrix or an array of rows of numbers. */
export function isData(value: unknown): boolean {
  if (Array.isArray(value)) return isRowObject(value[0]);
  return hasFields(value) || isArrowTable(value) || isArqueroTable(value);
}

function numericColumn(check: Check, what: string, table: Table, name: string): Float64Array {
  const column = table.column(name);
  if (column?.kind === 'dates') return column.values.map((time) => time / MS_PER_DAY);
  if (column?.kind === 'numeric') {
    requireExact(check, column.long);
    return column.values;
  }
  if (column === undefined) {
    const guess = nearest(name, table.names());
    const hint = guess === undefined ? '' : `; the nearest is ${describe(guess)}`;
    throw check.error('ERR_DATA', `expected ${what} to have a column ${describe(name)}${hint}`);
  }
  if (column.kind === 'factor' && (column.isText || isFromFile(column.factor))) {
    requireNoFault(check, faultOf(column.factor));
    const numerals = new NumericText();
    const { codes, levels } = column.factor;
    const numbers = numerals.read(levels);
    // No warning can be given here, so a doubt is an error.
    const [problem] =
      numerals.word === undefined ? numerals.concerns() : [`has text, such as ${describe(numerals.word)}`];
    if (problem === undefined) return gatherNumbers(numbers, codes);
    throw check.error('ERR_DATA', `expected column ${describe(name)} of ${what} to hold numbers; it ${problem}`);
  }
  const got = column.kind === 'logical' ? 'booleans' : 'a factor';
  throw check.error('ERR_DATA', `expected column ${describe(name)} of ${what} to hold numbers; got ${got}`);
}

/** Which of the named columns hold dates. */
export function areDates(table: Table, names: readonly string[]): boolean[] {
  return names.map((name) => table.column(name)?.kind === 'dates');
}

/** Refuses dates where the analysed data had numbers, and the reverse, since the unit of the numbers is unknown. */
export function requireSameDates(
  check: Check,
  what: string,
  table: Table,
  names: readonly string[],
  wereDates: readonly boolean[],
): void {
  for (const [k, name] of names.entries()) {
    const column = table.column(name);
    if (column === undefined || (column.kind === 'dates') === wereDates[k]) continue;
    if ('values' in column && column.values.every(Number.isNaN)) continue;
    const [wanted, got] = wereDates[k]
      ? ['dates', column.kind === 'numeric' ? 'numbers' : 'other values']
      : ['numbers', 'dates'];
    throw check.error(
      'ERR_DATA',
      `expected column ${describe(name)} of ${what} to hold ${wanted}, as in the analysed data; got ${got}`,
    );
  }
}

/** A copy of the named columns, which must be numeric. */
export function numericMatrix(check: Check, what: string, table: Table, names: readonly string[]): Matrix {
  const columns = names.map((name) => numericColumn(check, what, table, name));
  const matrix = newMatrix(check, table.rows, names.length);
  for (const [col, values] of columns.entries()) matrix.data.set(values, col * table.rows);
  return matrix;
}
