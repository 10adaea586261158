import { readFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';

/** By the writer and what is special about the file. */
export const RECORDED = JSON.parse(readFileSync(new URL('../reference/tables/parquet.json', import.meta.url), 'utf8'));

export const recordedParquet = (name: string): Buffer => Buffer.from(RECORDED[name].file, 'base64');

/** Each column is its type for hyparquet-writer, and its cells. */
export function parquetOf(columns, options = {}): Buffer {
  const columnData = Object.entries(columns).map(([name, [type, data]]) => ({ name, type, data }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}
