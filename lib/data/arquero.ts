import { isTypedArray } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { allocate } from '../matrix/storage.js';
import { readArrowVector } from './arrow.js';
import { isArrowVector } from './arrow-layout.js';
import { readCells, type TypedCells, toCoded } from './cells.js';
import { gatherCells, gatherCodes } from './gather.js';
import { dropUnusedInPlace, MISSING, relevelInPlace } from './levels.js';
import type { ColumnSource } from './source.js';

/** The methods that we call. */
export interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  /** All rows, as they are stored. */
  column(name: string): unknown;
  /** The rows that pass the filter, in the table's order. */
  array(name: string): ArrayLike<unknown>;
  indices(): Uint32Array;
  isFiltered(): boolean;
  isOrdered(): boolean;
}

/** What Arquero makes of an Arrow dictionary column. It keeps the entries, but not whether they are ordered. */
interface DictionaryColumn extends Iterable<unknown> {
  groups(names: string[]): { size: number; get: [(key: number) => unknown] };
}

export function isArqueroTable(value: unknown): value is ArqueroTable {
  const table = value as Partial<ArqueroTable> | null | undefined;
  return typeof table?.numRows === 'function' && typeof table.columnNames === 'function';
}

function isDictionary(column: unknown): column is DictionaryColumn {
  return typeof (column as Partial<DictionaryColumn>).groups === 'function';
}

function readDictionary(check: Check, what: string, column: DictionaryColumn): TypedCells {
  const { size, get } = column.groups([]);
  const entries = toCoded(
    readCells(
      check,
      what,
      Array.from({ length: size }, (_, key) => get[0](key)),
    ),
  );
  const inOrder = Array.from(
    entries.codes.filter((code) => code !== MISSING),
    (code) => entries.levels[code],
  );
  // Iterating reads the Arrow column itself. Arquero's keys are wrong for a slice with nulls, or differing dictionaries.
  const found = toCoded(readCells(check, what, Array.from(column)));
  return { kind: 'categories', ...relevelInPlace(found, [...new Set([...inOrder, ...found.levels])]), ordered: false };
}

function selectRows(check: Check, cells: TypedCells, rows: Uint32Array): TypedCells {
  if ('values' in cells) return { ...gatherCells(cells, rows, allocate(check, rows.length, 1)), isCopy: true };
  const selected = { ...cells, codes: gatherCodes(cells.codes, rows) };
  return cells.kind === 'text' ? { kind: 'text', ...dropUnusedInPlace(selected) } : selected;
}

/** The table's filter and order count; its groups do not. */
export function arqueroSource(check: Check, table: ArqueroTable): ColumnSource {
  const names = table.columnNames();
  const isView = table.isFiltered() || table.isOrdered();
  const visible = (cells: TypedCells): TypedCells => (isView ? selectRows(check, cells, table.indices()) : cells);
  return {
    rows: table.numRows(),
    names: () => names,
    read(name: string, what: string): TypedCells | undefined {
      if (!names.includes(name)) return undefined;
      const column = table.column(name);
      if (isArrowVector(column)) return visible(readArrowVector(check, what, column));
      if (isDictionary(column)) return visible(readDictionary(check, what, column));
      const isWhole = !isView && (Array.isArray(column) || isTypedArray(column)) && column.length === table.numRows();
      return readCells(check, what, isWhole ? column : table.array(name));
    },
  };
}
