import { describe } from '../checks/describe.js';
import { nearest } from '../checks/nearest.js';
import type { CsvTable } from '../csv/files.js';
import { isPlaceholder } from '../csv/missing.js';
import { faultOf, isFactor } from '../data/factor.js';
import { gatherNumbers } from '../data/gather.js';
import { isNumericText } from '../data/numeric-text.js';
import type { FileColumn } from '../data/problems.js';
import { listSome } from '../models/core/wording.js';
import type { CsvFlags } from './csv-flags.js';
import { Tables } from './inputs.js';
import { tell } from './output.js';

// Choosing the numeric columns that scale, pca and qr-keep work on.

export interface ColumnFlags {
  readonly columns?: readonly string[];
  readonly complete?: boolean;
}

export const COLUMNS_FLAG = ['--columns <a,b>', 'the columns to use (default: all that hold numbers)'] as const;
export const COMPLETE_FLAG = ['--complete', 'leave out the rows that have a missing value'] as const;

export function listNames(names: readonly string[]): string {
  return listSome(names.map(describe));
}

/** Refuses a name in `flag` that is not among `known`, and drops repeats. */
export function requireNames(flag: string, given: readonly string[], known: readonly string[]): string[] {
  const present = new Set(known);
  const absent = given.find((name) => !present.has(name));
  if (absent === undefined) return [...new Set(given)];
  const guess = nearest(absent, known);
  const hint = guess === undefined ? `the columns are ${listNames(known)}` : `did you mean ${describe(guess)}?`;
  throw new Error(`expected the column ${describe(absent)}, which ${flag} names; ${hint}`);
}

/** Whether a text column holds amounts, such as $1,200. Plain digits that were read as text are identifiers. */
function holdsAmounts(column: FileColumn): boolean {
  if (!isFactor(column)) return false;
  const cells = column.levels.filter((level) => !isPlaceholder(level));
  return isNumericText(cells) && cells.some((cell) => /\d\D|\D\d/.test(cell));
}

/** Continues a message about the text columns `names`. Those in --text are text on purpose. */
function numericAdvice(table: CsvTable, names: readonly string[], { text = [] }: CsvFlags): string {
  const readable = names.filter((name) => !text.includes(name) && holdsAmounts(table.columns[name]));
  return readable.length === 0 ? '' : `; --numeric would read ${listNames(readable)} as numbers`;
}

/** @param fate What becomes of text columns, as the note about them says. */
export function numericNames(table: CsvTable, flags: ColumnFlags & CsvFlags, fate: string): string[] {
  const { columns } = flags;
  const candidates = columns === undefined ? table.names : requireNames('--columns', columns, table.header);
  const isNumeric = (name: string): boolean => table.columns[name] instanceof Float64Array;
  const [numeric, text] = [candidates.filter(isNumeric), candidates.filter((name) => !isNumeric(name))];
  const unread = text.filter((name) => table.columns[name] === undefined);
  if (unread.length > 0) throw new Error(`expected columns of numbers; ${listNames(unread)} cannot be read`);
  if (table.rows === 0) throw new Error('expected rows of data; got only a header');
  // Leaving out a column that was meant as numbers would change every result.
  for (const name of text) {
    const column = table.columns[name];
    const fault = isFactor(column) ? faultOf(column) : undefined;
    if (fault !== undefined) throw new Error(fault);
  }
  const listed = listNames(text) + numericAdvice(table, text, flags);
  const hasDates = text.some((name) => Array.isArray(table.columns[name]));
  const kinds = hasDates ? 'text or dates' : 'text';
  if (numeric.length === 0 || (columns !== undefined && text.length > 0))
    throw new Error(`expected columns of numbers; got ${kinds} in ${listed}`);
  if (text.length > 0) tell(`Note: ${hasDates ? `columns of ${kinds}` : 'text columns'} are ${fate}: ${listed}`);
  return numeric;
}

function nonFiniteError(name: string, value: number, row: number): Error {
  const [column, place] = [`column ${describe(name)}`, `in row ${row + 1} of the data`];
  return new Error(
    Number.isNaN(value)
      ? `expected ${column} to be complete; got a missing value ${place}; --complete leaves such rows out`
      : `expected ${column} to be finite; got ${value} ${place}`,
  );
}

/** Refuses values that are not finite. The library would too, but its message gives indices instead of names. */
export function finiteColumns(table: CsvTable, names: readonly string[], allowsMissing: boolean): Float64Array[] {
  return names.map((name) => {
    const values = table.columns[name] as Float64Array;
    for (let row = 0; row < values.length; row++) {
      const isFit = Number.isFinite(values[row]) || (allowsMissing && Number.isNaN(values[row]));
      if (!isFit) throw nonFiniteError(name, values[row], row);
    }
    return values;
  });
}

export interface CompleteColumns {
  readonly table: CsvTable;
  readonly names: readonly string[];
  readonly columns: readonly Float64Array[];
  /** Expands values for the complete rows to all the table's rows, with NaN for the others. */
  spread(values: Float64Array): Float64Array;
}

/**
 * The chosen columns of a file, with no missing value.
 * @param notesEmptyRows Whether a result will be written for each row.
 */
export async function readCompleteColumns(
  path: string,
  flags: ColumnFlags & CsvFlags,
  notesEmptyRows: boolean = false,
): Promise<CompleteColumns> {
  const chosen = flags.columns && new Set(flags.columns);
  const files = (await Tables.at([path], flags)).open({ wanted: (name) => chosen?.has(name) ?? true, notesEmptyRows });
  const table = await files.readAll();
  const names = numericNames(table, flags, 'left out');
  const empty = names.filter((name) => (table.columns[name] as Float64Array).every(Number.isNaN));
  if (empty.length > 0)
    throw new Error(`expected values in ${listNames(empty)}; got only missing ones; --columns chooses others`);
  const columns = finiteColumns(table, names, flags.complete === true);
  if (!flags.complete) return { table, names, columns, spread: (values) => values };

  const rows = new Int32Array(table.rows).map((_, row) => row);
  const complete = rows.filter((row) => columns.every((values) => !Number.isNaN(values[row])));
  if (complete.length === 0) throw new Error('expected a complete row; every row has a missing value');
  if (complete.length < table.rows) tell(`Note: rows left out for missing values: ${table.rows - complete.length}`);
  return {
    table,
    names,
    columns: columns.map((values) => gatherNumbers(values, complete)),
    spread(values) {
      const all = new Float64Array(table.rows).fill(Number.NaN);
      for (let k = 0; k < complete.length; k++) all[complete[k]] = values[k];
      return all;
    },
  };
}
