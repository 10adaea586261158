import type { DateCells, NumberCells } from './cells.js';
import { type Factor, withCodes } from './factor.js';
import { MISSING } from './levels.js';
import type { DataColumn, Table } from './table.js';

// Copies of chosen rows. The row −1 gives a missing value.

type Rows = Int32Array | Uint32Array;

export function gatherNumbers(
  values: ArrayLike<number>,
  rows: Rows,
  into: Float64Array = new Float64Array(rows.length),
): Float64Array {
  for (let k = 0; k < rows.length; k++) into[k] = rows[k] < 0 ? Number.NaN : values[rows[k]];
  return into;
}

export function gatherCells<Cells extends NumberCells | DateCells>(
  cells: Cells,
  rows: Rows,
  into?: Float64Array,
): Cells {
  const gathered = { ...cells, values: gatherNumbers(cells.values, rows, into) };
  if (cells.kind === 'dates' || cells.long === undefined) return gathered;
  const { exact, fault } = cells.long;
  return { ...gathered, long: { exact: Array.from(rows, (row) => exact[row]), fault } };
}

export function gatherCodes(codes: Int32Array, rows: Rows): Int32Array {
  const gathered = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++) gathered[k] = rows[k] < 0 ? MISSING : codes[rows[k]];
  return gathered;
}

export function gatherFactor(factor: Factor, rows: Rows): Factor {
  return withCodes(factor, gatherCodes(factor.codes, rows));
}

function gatherColumn(column: DataColumn, rows: Rows): DataColumn {
  if (column.kind === 'factor') return { ...column, factor: gatherFactor(column.factor, rows) };
  return gatherCells(column, rows);
}

/** The table of those rows alone. */
export function tableOfRows(table: Table, rows: Int32Array): Table {
  const gathered = new Map<string, DataColumn | undefined>();
  return {
    rows: rows.length,
    names: () => table.names(),
    column(name) {
      const column = table.column(name);
      if (!gathered.has(name)) gathered.set(name, column && gatherColumn(column, rows));
      return gathered.get(name);
    },
  };
}
