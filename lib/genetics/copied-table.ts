// The columns that a call uses, copied before it first lets the event loop turn, and converted afterwards.

import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { type DateCells, type Labels, type NumberCells, readLabels } from '../data/cells.js';
import { factorOf, withCodes } from '../data/factor.js';
import { Distinct, recodeInPlace, sortLabels } from '../data/levels.js';
import type { MatrixColumn } from '../data/matrix-column.js';
import type { Strings } from '../data/source.js';
import type { DataColumn, RawColumn, Table } from '../data/table.js';
import { stored } from '../formula/lazy/columns.js';
import { evaluateRows } from '../formula/lazy/program.js';
import { allocate, allocateIndices } from '../matrix/storage.js';
import { requireHeap } from '../native/room.js';
import { pause, runSteps, type Steps } from '../native/steps.js';

/** A copy of a column with one value for each row, which the caller cannot change. */
export type CopiedColumn = Exclude<RawColumn, MatrixColumn>;

function readColumn(check: Check, table: Table<RawColumn>, name: string): CopiedColumn | undefined {
  const column = table.column(name);
  if (column === undefined) return undefined;
  if (column.kind === 'matrix')
    throw check.error(
      'ERR_DATA',
      `expected column ${describe(name)} of data to hold one value for each row; got a matrix`,
    );
  return column;
}

/** Copies them into one array, since each large allocation can trigger a garbage collection. */
function copyNumbers(check: Check, rows: number, columns: readonly NumberCells[]): Float64Array[] {
  const into = allocate(check, rows, columns.length);
  const target = { columns: columns.map(({ values }) => stored(values)), into };
  runSteps(check, evaluateRows(check, rows, columns.length > 0 ? [target] : []));
  return columns.map((_, j) => into.subarray(j * rows, (j + 1) * rows));
}

function copyText(check: Check, rows: number, column: Exclude<CopiedColumn, NumberCells | DateCells>): CopiedColumn {
  if (column.kind === 'strings') {
    requireHeap(check, column.what, rows * Float64Array.BYTES_PER_ELEMENT);
    return { ...column, cells: Array.prototype.slice.call(column.cells) };
  }
  const codes = allocateIndices(check, rows);
  codes.set(column.kind === 'text' ? column.codes : column.factor.codes);
  if (column.kind === 'text') return { ...column, codes };
  return { ...column, factor: withCodes(column.factor, codes) };
}

/** Copies the named columns. A name that the table lacks gives undefined. */
export function copyColumns(
  check: Check,
  table: Table<RawColumn>,
  names: readonly string[],
): (CopiedColumn | undefined)[] {
  const columns = names.map((name) => readColumn(check, table, name));
  const callers = columns.filter(
    (column): column is NumberCells => column !== undefined && 'values' in column && !column.isCopy,
  );
  const numbers = copyNumbers(check, table.rows, callers).values();
  return columns.map((column) => {
    if (column === undefined || !('values' in column)) return column && copyText(check, table.rows, column);
    return column.isCopy ? column : { ...column, values: numbers.next().value as Float64Array };
  });
}

export function* labelsOf(check: Check, column: Strings | Labels): Steps<Labels> {
  return column.kind === 'text' ? column : yield* readLabels(check, column.what, column.cells);
}

function* convert(check: Check, name: string, column: CopiedColumn): Steps<DataColumn> {
  if (column.kind !== 'strings' && column.kind !== 'text') return column;
  const labels = yield* labelsOf(check, column);
  const { levels, newCodes } = yield* sortLabels(
    labels.levels,
    new Distinct(check, `column ${describe(name)} of data`),
  );
  return { kind: 'factor', factor: factorOf(recodeInPlace(labels.codes, newCodes), levels, false), isText: true };
}

/** Copies the columns `names` at once. The steps give them as `asTable` would, in a table that has no others. */
export function copyTable(check: Check, table: Table<RawColumn>, names: readonly string[]): Steps<Table> {
  const copies = copyColumns(check, table, names);
  return (function* () {
    const columns = new Map<string, DataColumn>();
    for (const [k, copy] of copies.entries()) {
      if (copy !== undefined) columns.set(names[k], yield* convert(check, names[k], copy));
      yield* pause();
    }
    return { rows: table.rows, names: () => table.names(), column: (name: string) => columns.get(name) };
  })();
}

/** Reads a lazy table's columns one at a time, pausing between them. A formula would read them all without a pause. */
export function* prepareColumns(table: Table, names: readonly string[]): Steps<void> {
  for (const name of names) {
    table.column(name);
    yield* pause();
  }
}
