import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { MatrixLike } from '../matrix/matrix.js';
import { arqueroSource, isArqueroTable } from './arquero.js';
import { arrowSource } from './arrow.js';
import { isArrowTable } from './arrow-layout.js';
import { type Cell, type DateCells, type Labels, type NumberCells, readLabels } from './cells.js';
import { KeptTable } from './copies.js';
import { type Factor, factorOf, isFactor } from './factor.js';
import { collate, Distinct } from './levels.js';
import type { MatrixColumn } from './matrix-column.js';
import { columnsSource, hasFields, rowsSource } from './plain-sources.js';
import { withoutPauses } from './slices.js';
import type { ColumnSource, SourceColumn, Strings } from './source.js';

/**
 * An array or typed array of cells of one type, or a Factor. A Float64Array is read in place. A formula also accepts a
 * Matrix, or an array of rows of numbers that all have the same length. Such a column `Z` gives the model the columns
 * Z1, Z2 and so on.
 */
export type Column = ArrayLike<Cell> | Factor | MatrixLike;

/**
 * A table: an object whose properties are its columns, an array with an object for each row, or a table from Apache
 * Arrow or Arquero.
 */
export type Data = Readonly<Record<string, Column>> | readonly object[] | { readonly numRows: unknown };

/** `values` and `factor` may be the caller's own: never write to them. A column with no value at all is numeric. */
export type DataColumn = NumberCells | DateCells | { kind: 'factor'; factor: Factor; isText: boolean };

/** A column as a formula takes it, which leaves text unread or unsorted until a term needs more. */
export type RawColumn = DataColumn | Labels | Strings | MatrixColumn;

/** Data of any form, as typed columns. Missing values are NaN, or the code −1. */
export interface Table<Kind extends RawColumn = DataColumn> {
  readonly rows: number;
  /** In the data's order, without the row labels, which `column` still gives. */
  names(): readonly string[];
  /** Checked and converted on first use. */
  column(name: string): Kind | undefined;
}

/** The column in which `readCsv` keeps R's row names. It is no variable, so a formula's dot passes over it. */
export const ROW_LABELS = 'row.names';

function openSource(check: Check, what: string, data: unknown): ColumnSource {
  if (Array.isArray(data)) return rowsSource(check, what, data);
  if (isArrowTable(data)) return arrowSource(check, data);
  if (isArqueroTable(data)) return arqueroSource(check, data);
  if (hasFields(data)) return columnsSource(check, what, data);
  throw check.mismatch(
    'ERR_TYPE',
    what,
    'columns by name, an array of row objects, or an Arrow or Arquero table',
    data,
  );
}

function toRawColumn(cells: SourceColumn): RawColumn {
  if (isFactor(cells)) return { kind: 'factor', factor: cells, isText: false };
  if (cells.kind !== 'categories') return cells;
  return { kind: 'factor', factor: factorOf(cells.codes, cells.levels, cells.ordered), isText: false };
}

function toDataColumn(cells: SourceColumn, check: Check, what: string): DataColumn {
  const column = toRawColumn(cells);
  if (column.kind === 'matrix')
    throw check.error('ERR_DATA', `expected ${what} to hold one value for each row; got a matrix`);
  if (column.kind !== 'strings' && column.kind !== 'text') return column;
  const labels = column.kind === 'text' ? column : withoutPauses(readLabels(check, what, column.cells));
  const { codes, levels } = collate(labels, new Distinct(check, what));
  return { kind: 'factor', factor: factorOf(codes, levels, false), isText: true };
}

function tableOf<Kind extends RawColumn>(
  check: Check,
  what: string,
  data: unknown,
  convert: (cells: SourceColumn, check: Check, what: string) => Kind,
): Table<Kind> {
  const source = openSource(check, what, data);
  const converted = new Map<string, Kind | undefined>();
  return {
    rows: source.rows,
    names() {
      const names = source.names();
      return names.includes(ROW_LABELS) ? names.filter((name) => name !== ROW_LABELS) : names;
    },
    column(name: string): Kind | undefined {
      if (!converted.has(name)) {
        const label = `column ${describe(name)} of ${what}`;
        const cells = source.read(name, label);
        converted.set(name, cells && convert(cells, check, label));
      }
      return converted.get(name);
    },
  };
}

/** Opens the argument `what`. No cell is read until its column is asked for. */
export function asTable(check: Check, what: string, data: unknown): Table {
  return tableOf(check, what, data, toDataColumn);
}

/** As `asTable`, for a formula: text is left unread or unsorted until a term needs it. */
export function asRawTable(check: Check, what: string, data: unknown): Table<RawColumn> {
  return KeptTable.is(data) ? data : tableOf(check, what, data, toRawColumn);
}
