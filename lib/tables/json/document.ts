// A file of one object, which may hold a table in several ways.
import { describe } from '../../checks/describe.js';
import type { TableFile } from '../table-file.js';
import { isRecord } from './parse.js';

type Entries = [string, unknown][];

export interface Document {
  readonly length: number;
  /** An object, or an array in the order of `names`. */
  row(index: number): unknown;
  readonly names?: readonly string[];
  /** It continues a sentence that starts with the file. */
  readonly guess?: string;
}

/** How many objects may lie around the rows, as in `{ "result": { "records": […] } }`. */
const MAX_WRAPPERS = 3;

const areNumbered = (keys: readonly string[]): boolean => keys.length > 0 && keys.every((key) => /^\d+$/.test(key));

function listOf(rows: readonly unknown[]): Document {
  return { length: rows.length, row: (index) => rows[index] };
}

/** The arrays of objects at the shallowest depth that has any, with their paths. */
function listsOfRows(entries: Entries, depth: number): [string, unknown[]][] {
  const lists = entries.filter(
    (entry): entry is [string, unknown[]] => Array.isArray(entry[1]) && isRecord(entry[1][0]),
  );
  if (lists.length > 0 || depth === MAX_WRAPPERS) return lists;
  const within = entries.flatMap(([path, value]) =>
    isRecord(value) ? Object.entries(value).map(([key, item]): Entries[0] => [`${path}.${key}`, item]) : [],
  );
  return listsOfRows(within, depth + 1);
}

/** pandas writes `{ column: { index: value } }` by default, and the reverse with `orient='index'`. */
function keyedTable(file: TableFile, entries: [string, Record<string, unknown>][]): Document {
  const [outer, inner] = [entries.map(([key]) => key), Object.keys(entries[0][1])];
  if (areNumbered(outer) && !areNumbered(inner)) return listOf(entries.map(([, row]) => row));
  const isFull = ([, column]: (typeof entries)[0]): boolean =>
    Object.keys(column).length === inner.length && inner.every((key) => Object.hasOwn(column, key));
  if (!areNumbered(inner) || !entries.every(isFull))
    throw file.error(
      `holds objects by name, such as ${describe(outer[0])}, which may be rows or columns; write an array of rows, ` +
        "as pandas does with orient='records'",
    );
  return { length: inner.length, names: outer, row: (index) => entries.map(([, column]) => column[inner[index]]) };
}

export function tableIn(file: TableFile, object: Record<string, unknown>): Document {
  const entries = Object.entries(object);
  const { columns, data } = object;
  const areNames = Array.isArray(columns) && columns.every((name) => typeof name !== 'object');
  // As pandas writes with orient='split'.
  if (areNames && Array.isArray(data) && Array.isArray(data[0])) return { ...listOf(data), names: columns.map(String) };

  const arrays = entries.map(([, value]) => value).filter((value) => Array.isArray(value));
  const areArrays = entries.length > 0 && arrays.length === entries.length;
  const isColumn = (array: unknown[]): boolean => array.length === arrays[0].length;
  if (areArrays && arrays.every(isColumn) && !arrays.every((array) => isRecord(array[0]))) {
    const names = entries.map(([name]) => name);
    return { length: arrays[0].length, names, row: (index) => arrays.map((column) => column[index]) };
  }
  const areRecords = entries.length > 0 && entries.every(([, value]) => isRecord(value));
  const isKeyed = areRecords && (areNumbered(Object.keys(object)) || areNumbered(Object.keys(entries[0][1] as object)));
  const lists = isKeyed ? [] : listsOfRows(entries, 1);
  if (lists.length > 1) {
    const [first, second] = lists.map(([path]) => describe(path));
    throw file.error(`holds several arrays of rows, such as ${first} and ${second}; save the one to read by itself`);
  }
  if (lists.length === 1) {
    const [[path, rows]] = lists;
    if (entries.length === 1 && Object.hasOwn(object, path)) return listOf(rows);
    return { ...listOf(rows), guess: `is read from its array ${describe(path)}, and the rest of it is left out` };
  }
  if (areRecords) return keyedTable(file, entries as [string, Record<string, unknown>][]);
  if (!areArrays) return listOf([object]);
  const other = arrays.findIndex((array) => !isColumn(array));
  const [first, second] = [0, other].map((at) => `${arrays[at].length} in ${describe(entries[at][0])}`);
  throw file.error(`has columns of different lengths: ${first}, and ${second}`);
}
