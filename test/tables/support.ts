import { gunzipSync } from 'node:zlib';
import { problems, readTable, type Table, type TableOptions } from 'eigenstat';
import fc from 'fast-check';
import { vi } from 'vitest';
import { isoText } from '../../lib/dates/write.js';
import { isZoneless } from '../../lib/dates/zoneless.js';
import { saved } from '../csv/support.js';
import { reference } from '../support/reference.js';

// The tests look at the problems, of which these warnings tell too.
vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

/** The file's name says nothing of its format. */
export const read = (content: Uint8Array | string, options?: TableOptions) =>
  readTable(saved(content, 'table.dat'), options);

/** Numbers, labels, and dates as `@` and ISO text, with null for a missing cell. */
export function cellsOf(table: Table) {
  const cells = (column: Table[string]) => {
    if (column instanceof Float64Array) return Array.from(column, (value) => (Number.isNaN(value) ? null : value));
    if (Array.isArray(column)) return column.map((date) => date && `@${isoText(date.getTime(), isZoneless(date))}`);
    return Array.from(column.codes, (code) => column.levels[code] ?? null);
  };
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, cells(column)]));
}

export const readCells = async (content: Uint8Array | string, options?: TableOptions) =>
  cellsOf(await read(content, options));

/** The column, the line and the message of each problem. */
export const problemsOf = (table: Table) => problems(table).map(({ column, line, message }) => [column, line, message]);

export function recorded(name: string): Record<string, Buffer> {
  const files: [string, string][] = Object.entries(reference(`tables/${name}`));
  return Object.fromEntries(files.map(([key, text]) => [key, gunzipSync(Buffer.from(text, 'base64'))]));
}

/** The bytes with one of them changed, after the first few, which tell the format. */
export const flipped = (bytes: Buffer, from: number = 8) =>
  fc
    .tuple(fc.noBias(fc.integer({ min: from, max: bytes.length - 1 })), fc.integer({ min: 1, max: 255 }))
    .map(([at, mask]) => {
      const copy = Buffer.from(bytes);
      copy[at] ^= mask;
      return copy;
    });

export const cut = (bytes: Buffer, from: number = 8) =>
  fc.noBias(fc.integer({ min: from, max: bytes.length - 1 })).map((length) => bytes.subarray(0, length));
