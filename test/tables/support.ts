import { readFileSync } from 'node:fs';
import { Factor, readTable, type Table, type TableOptions } from 'eigenstat';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { saved } from '../csv/support.js';

/** By the writer and what is special about the file. */
export const RECORDED = JSON.parse(readFileSync(new URL('../reference/tables/parquet.json', import.meta.url), 'utf8'));

export const recorded = (name: string): Buffer => Buffer.from(RECORDED[name].file, 'base64');

/** Each column is its type for hyparquet-writer, and its cells. */
export function parquetOf(columns, options = {}): Buffer {
  const columnData = Object.entries(columns).map(([name, [type, data]]) => ({ name, type, data }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}

/** With null for a missing cell of any type, and dates as ISO text. */
export function cellsOf(column: Table[string]): (number | string | null)[] {
  if (column instanceof Factor) return column.toArray();
  if (Array.isArray(column)) return column.map((date) => date?.toISOString() ?? null);
  return Array.from(column, (value) => (Number.isNaN(value) ? null : value));
}

export const plain = (table: Table) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, cellsOf(column)]));

/** The file's name says nothing of its format. */
export const open = (content: Uint8Array | string, options?: TableOptions) =>
  readTable(saved(content, 'table.dat'), options);
