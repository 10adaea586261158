import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type CsvOptions, problems, readCsv, type Table } from 'eigenstat';
import { expect } from 'vitest';
import { expectError, type Mention, rejectionOf } from '../support/assertions.js';
import { scratchFolder } from '../support/scratch.js';

export type Content = string | Uint8Array;
export type Plain = Record<string, (number | string | null)[]>;

export function saved(content: Content, name = 'table.csv'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const cellsOf = (column: Table[string]) => {
  if (Array.isArray(column)) return column.map((date) => date?.toISOString() ?? null);
  return column instanceof Float64Array ? Array.from(column) : column.toArray();
};

/** Numbers as numbers, with NaN where missing, and text as strings, with null. */
export const plain = (columns: Table): Plain =>
  Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, cellsOf(column)]));

export const read = async (content: Content, options?: CsvOptions, name?: string) =>
  plain(await readCsv(saved(content, name), options));

export async function expectUnreadable(content: Content, mentions: Mention[], options?: CsvOptions) {
  expectError(await rejectionOf(read(content, options)), 'ERR_FILE_FORMAT', ...mentions);
}

/** The table, with its problems. */
export async function readListing(content: Content, options?: CsvOptions) {
  const table = await readCsv(saved(content), options);
  return { table: plain(table), problems: problems(table) };
}

/** Expects one problem, which the option `strict` throws instead, and gives the table. */
export async function expectFlaw(content: Content, place: object, mentions: Mention[], options?: CsvOptions) {
  const { table, problems } = await readListing(content, options);
  expect(problems).toEqual([{ ...place, message: expect.any(String) }]);
  for (const mention of mentions) expect(problems[0].message).toMatch(mention);
  await expectUnreadable(content, mentions, { ...options, strict: true });
  return table;
}

export const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
