import type { CsvTable } from '../csv/files.js';
import { HEAP_BYTES_PER_DATE } from '../data/date-column.js';
import type { Data } from '../data/table.js';
import type { TableReader } from '../tables/reader.js';
import { modelData } from './model-data.js';

/** Columns up to this size are kept in memory between passes, to save parsing the files for each iteration. */
const MAX_KEPT_BYTES = 128e6;

/** About the bytes that a level's string takes, in addition to its characters. */
const BYTES_PER_LEVEL = 48;

function bytesOf({ columns }: CsvTable): number {
  let bytes = 0;
  for (const column of Object.values(columns)) {
    if (column instanceof Float64Array) bytes += column.byteLength;
    else if (Array.isArray(column)) bytes += HEAP_BYTES_PER_DATE * column.length;
    else bytes += column.levels.reduce((sum, level) => sum + BYTES_PER_LEVEL + level.length, column.codes.byteLength);
  }
  return bytes;
}

/** A copy, since a chunk's numbers may lie in a much larger block. */
function trimmed(chunk: CsvTable): CsvTable {
  const entries = Object.entries(chunk.columns).map(([name, column]) => [
    name,
    column instanceof Float64Array ? column.slice() : column,
  ]);
  return { ...chunk, columns: Object.fromEntries(entries) };
}

/**
 * Gives the files' chunks for each pass of a fit. The second pass keeps them for later ones, if they are small enough.
 */
export function chunksOf(files: TableReader): () => AsyncGenerator<Data> {
  let firstPassBytes: number | undefined;
  let kept: CsvTable[] | undefined;
  return async function* () {
    if (kept !== undefined) {
      for (const chunk of kept) yield modelData(chunk);
      return;
    }
    const keeping: CsvTable[] | undefined =
      firstPassBytes !== undefined && firstPassBytes <= MAX_KEPT_BYTES ? [] : undefined;
    let bytes = 0;
    for await (const chunk of files.chunks()) {
      bytes += bytesOf(chunk);
      keeping?.push(trimmed(chunk));
      yield modelData(chunk);
    }
    [firstPassBytes, kept] = [bytes, keeping];
  };
}
