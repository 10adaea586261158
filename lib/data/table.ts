import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { arqueroSource, isArqueroTable } from './arquero.js';
import { arrowSource } from './arrow.js';
import { isArrowTable } from './arrow-layout.js';
import type { Cell, TypedCells } from './cells.js';
import { type Factor, factorOf, isFactor } from './factor.js';
import { columnsSource, hasFields, rowsSource } from './plain-sources.js';
import type { Source } from './source.js';

/** An array or typed array of cells of one type, or a Factor. A Float64Array is read in place. */
export type Column = ArrayLike<Cell> | Factor;

/**
 * A table: an object whose properties are its columns, a list with an object for each row, or one of Apache Arrow's or
 * Arquero's.
 */
export type Data = Readonly<Record<string, Column>> | readonly object[] | { readonly numRows: unknown };

/** `values` and `factor` may be the caller's own: never write to them. A column with no value at all is numeric. */
export type DataColumn =
  | { kind: 'numeric'; values: Float64Array }
  | { kind: 'logical'; values: Float64Array }
  | { kind: 'factor'; factor: Factor; isText: boolean };

/** Data of any form, as typed columns. Missing values are NaN, or the code −1. */
export interface Table {
  readonly rows: number;
  /** In the data's order, without the row labels, which `column` still gives. */
  names(): readonly string[];
  /** Checked and converted on first use. */
  column(name: string): DataColumn | undefined;
}

/** The column in which `readCsv` keeps R's row names. It is no variable, so a formula's dot passes over it. */
export const ROW_LABELS = 'row.names';

function openSource(check: Check, what: string, data: unknown): Source {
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

function toDataColumn(cells: TypedCells | Factor): DataColumn {
  if (isFactor(cells)) return { kind: 'factor', factor: cells, isText: false };
  if (!('codes' in cells)) return cells;
  const ordered = cells.kind === 'categories' && cells.ordered;
  return { kind: 'factor', factor: factorOf(cells.codes, cells.levels, ordered), isText: cells.kind === 'text' };
}

/** Opens the argument `what`. No cell is read until its column is asked for. */
export function asTable(check: Check, what: string, data: unknown): Table {
  const source = openSource(check, what, data);
  const converted = new Map<string, DataColumn | undefined>();
  return {
    rows: source.rows,
    names() {
      const names = source.names();
      return names.includes(ROW_LABELS) ? names.filter((name) => name !== ROW_LABELS) : names;
    },
    column(name: string): DataColumn | undefined {
      if (!converted.has(name)) {
        const cells = source.read(name, `column ${describe(name)} of ${what}`);
        converted.set(name, cells && toDataColumn(cells));
      }
      return converted.get(name);
    },
  };
}
