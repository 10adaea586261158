import { gzipSync } from 'node:zlib';
import {
  Dictionary,
  Int8,
  RecordBatchStreamWriter,
  Table,
  tableFromArrays,
  tableToIPC,
  Utf8,
  vectorFromArray,
} from 'apache-arrow';
import type { Factor } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectError, rejectionOf } from '../support/assertions.js';
import { forAllAsync } from '../support/properties.js';
import { cellsOf, cut, flipped, problemsOf, read, readCells, recorded } from './support.js';

const saved = recorded('arrow');
const WRITERS = ['R', 'pandas', 'Polars', 'zstd', 'file', 'stream'];
const TABLE = {
  x: [1.5, null, -2],
  town: ['Zürich', 'a name of more than twelve bytes', null],
  open: ['TRUE', null, 'FALSE'],
  day: ['@2024-02-29', null, '@1969-12-31'],
  dose: ['high', 'low', null],
};

test.each(WRITERS)('a table from %s, whose factor keeps its levels', async (name) => {
  const table = await read(saved[name]);
  expect([cellsOf(table), problemsOf(table)]).toEqual([TABLE, []]);
  expect((table.dose as Factor).levels).toEqual(['low', 'mid', 'high']);
});

test('some columns of a gzipped file', async () => {
  expect(await readCells(gzipSync(saved.R), { columns: ['dose', 'x'] })).toEqual({ x: TABLE.x, dose: TABLE.dose });
});

test('each type is read, or costs only its column', async () => {
  const table = await read(saved.types);
  expect(cellsOf(table)).toEqual({
    int8: [-128, null, 127],
    uint32: [0, null, 2 ** 32 - 1],
    int64: [1 - 2 ** 53, null, 5],
    id: ['18446744073709551615', null, '5'],
    float32: [0.5, null, Number.POSITIVE_INFINITY],
    decimal: [-0.07, null, 1234567.89],
    date64: TABLE.day,
    local: ['@2023-11-14T22:13:20.123', null, '@1969-12-31T23:59:59.999'],
    instant: ['@2023-11-14T22:13:20Z', null, '@1970-01-01T00:00:00Z'],
    time: [1.5, null, 0],
    duration: [2.5, null, -1],
    large: ['b', null, ''],
    coded: ['10', null, '20'],
    nulls: [null, null, null],
  });
  expect(problemsOf(table).map(([name]) => name)).toEqual(['list', 'struct', 'runs', 'binary', 'id']);
});

test('a buffer of several blocks of LZ4', async () => {
  expect((await read(saved.long)).x).toEqual(Float64Array.from({ length: 40_000 }, (_, i) => i % 7));
});

test('a long batch keeps its nulls in place from slice to slice', async () => {
  const cells = <Cell>(cell: (row: number) => Cell) =>
    Array.from({ length: 33_000 }, (_, i) => (i % 11 === 0 ? null : cell(i)));
  const given = {
    x: cells((i) => i / 2),
    n: cells(BigInt),
    b: cells((i) => i % 3 === 0),
    g: cells((i) => `g${i % 5}`),
  };
  const vectors = Object.fromEntries(Object.entries(given).map(([name, values]) => [name, vectorFromArray(values)]));
  const bytes = tableToIPC(new Table({ ...vectors, t: vectorFromArray(given.g, new Utf8()) }), 'file');
  const b = cells((i) => (i % 3 === 0 ? 'TRUE' : 'FALSE'));
  expect(await readCells(bytes)).toEqual({ x: given.x, n: cells(Number), b, g: given.g, t: given.g });
});

test('a stream may replace its dictionary', async () => {
  const type = new Dictionary(new Utf8(), new Int8(), 0, true);
  const batches = [
    ['b', 'a'],
    ['c', 'b'],
  ].flatMap((g) => new Table({ g: vectorFromArray(g, type) }).batches);
  const table = await read(RecordBatchStreamWriter.writeAll(batches).toUint8Array(true));
  expect([cellsOf(table).g, (table.g as Factor).ordered]).toEqual([['b', 'a', 'c', 'b'], true]);
});

test.each(['file', 'stream'] as const)('a %s without rows has its columns', async (form) => {
  expect(await readCells(tableToIPC(tableFromArrays({ x: new Float64Array(0) }), form))).toEqual({ x: [] });
});

describe('what is refused', () => {
  test.each([
    ['version 1', Buffer.from('FEA1\0\0\0\0')],
    ['cut short', saved.stream.subarray(0, -8)],
    ['other bytes follow', Buffer.concat([saved.stream, saved.stream])],
  ])('with the words "%s"', async (mention, bytes) =>
    expectError(await rejectionOf(read(bytes)), 'ERR_FILE_FORMAT', mention),
  );

  test.each(['R', 'stream'])('%s, cut anywhere', (name) =>
    forAllAsync({ bytes: cut(saved[name]) }, async ({ bytes }) => {
      expectError(await rejectionOf(read(bytes)), 'ERR_FILE_FORMAT', 'cut short');
    }),
  );

  // Arrow has no checksums, so a changed byte may be a changed cell.
  test.each(WRITERS)('a changed byte in %s, unless every row and column is still there', (name) =>
    forAllAsync(
      { bytes: flipped(saved[name]) },
      async ({ bytes }) => {
        const outcome = await read(bytes).catch((error) => error);
        if (outcome instanceof Error) return expectError(outcome, 'ERR_FILE_FORMAT');
        const leftOut = problemsOf(outcome).filter(([, , message]) => String(message).includes('left out')).length;
        expect(Object.values(cellsOf(outcome)).map(({ length }) => length)).toEqual(new Array(5 - leftOut).fill(3));
      },
      100,
    ),
  );
});
