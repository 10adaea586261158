import { readFileSync, writeFileSync } from 'node:fs';
import { EigenstatError, factor, problems, readTable } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isoText } from '../../lib/dates/write.js';
import { readIndices } from '../../lib/tables/parquet/decode.js';
import { saved } from '../csv/support.js';
import { range } from '../support/arithmetic.js';
import { expectError, rejectionOf } from '../support/assertions.js';
import { forAllAsync } from '../support/properties.js';
import { parquetOf, RECORDED, recordedParquet } from './parquet-files.js';
import { cellsOf, read } from './support.js';

const READABLE = Object.keys(RECORDED).filter((name) => RECORDED[name].columns !== null);

test.each(READABLE)('reads what went into the file: %s', async (name) => {
  const { columns, problems: listed } = RECORDED[name];
  const table = await read(recordedParquet(name));
  const cells = cellsOf(table);
  expect(Object.keys(table)).toEqual(Object.keys(columns));
  for (const [key, { numbers, text, dates, levels, ordered = false, zoneless }] of Object.entries(columns)) {
    const column = table[key];
    const written = dates?.map((date) => date && `@${isoText(Date.parse(date), zoneless)}`);
    expect(cells[key], key).toEqual(numbers ?? text ?? written);
    if (numbers) expect(column, key).toBeInstanceOf(Float64Array);
    if (!text) continue;
    const sorted = [...new Set(text)].filter((cell) => cell !== null).sort(new Intl.Collator('en').compare);
    expect({ ...column, codes: undefined }, key).toEqual({ levels: levels ?? sorted, ordered });
  }
  expect(problems(table).map(({ column }) => column)).toEqual(listed);
});

test('any cells come back, however they are cut into row groups and pages', () => {
  const orNull = (cell) => fc.option(cell, { freq: 4 });
  const row = fc.tuple(
    orNull(fc.double({ noNaN: true })),
    orNull(fc.oneof(fc.bigInt(-5n, 5n), fc.bigInt(-(2n ** 53n) + 1n, 2n ** 53n - 1n))),
    orNull(
      fc.oneof(
        { arbitrary: fc.bigInt(0n, 3n), weight: 30 },
        { arbitrary: fc.bigInt(2n ** 53n, 2n ** 63n - 1n), weight: 1 },
      ),
    ),
    orNull(fc.oneof(fc.constantFrom('a', 'b', ''), fc.string({ unit: 'grapheme' }))),
    orNull(fc.boolean()),
  );
  const layout = fc.record({
    rowGroupSize: fc.integer({ min: 1, max: 80 }),
    pageSize: fc.integer({ min: 1, max: 200 }),
    codec: fc.constantFrom('SNAPPY', 'UNCOMPRESSED'),
  });
  return forAllAsync(
    { rows: fc.array(row, { size: 'medium', maxLength: 120 }), options: layout },
    async ({ rows, options }) => {
      const [x, n, id, word, truth] = range(5).map((j) => rows.map((cells) => cells[j]));
      const columns = {
        x: ['DOUBLE', x],
        n: ['INT64', n],
        id: ['INT64', id],
        word: ['STRING', word],
        truth: ['BOOLEAN', truth],
      };
      const each = (cells, convert) => cells.map((cell) => (cell === null ? null : convert(cell)));
      expect(cellsOf(await read(parquetOf(columns, options)))).toEqual({
        x,
        n: each(n, Number),
        id: each(id, id.some((value) => value > 3n) ? String : Number),
        word,
        truth: each(truth, (cell) => (cell ? 'TRUE' : 'FALSE')),
      });
    },
    60,
  );
});

test("a note on the types that cannot be read is listed, and costs only the factors' order", async () => {
  const kvMetadata = [
    { key: 'ARROW:schema', value: Buffer.from('ffffffff0800000004000000ffffff7f', 'hex').toString('base64') },
  ];
  const table = await read(parquetOf({ word: ['STRING', ['b', 'a']] }, { kvMetadata }));
  expect([table.word.levels, problems(table)]).toEqual([['a', 'b'], [{ message: expect.stringContaining('factor') }]]);
});

test("fastparquet's indices of 32 bits are read whole", () => {
  const codes = Int32Array.of(40_000, 0, 2 ** 24 + 1);
  expect(readIndices(Buffer.concat([Buffer.of(32, 3), Buffer.from(codes.buffer)]), 3)).toEqual(codes);
});

test.each(['id', 'İd', 'id\n'])('many different texts, such as %j, are sorted as a few are', async (stem) => {
  const word = range(80_000).map((i) => `${i % 2 ? stem.toUpperCase() : stem}${(i * 7919) % 70_001}`);
  const table = await read(parquetOf({ word: ['STRING', word] }));
  expect(table.word.levels.join()).toBe(factor(word).levels.join());
  expect(cellsOf(table).word.join()).toBe(word.join());
});

describe('a row group of many batches', () => {
  const ROWS = 300_000;
  const x = range(ROWS).map((i) => (i % 7 === 3 ? null : i / 4));
  const word = range(ROWS).map((i) => (i % 11 === 0 ? null : `w${i % 1000}`));
  const file = parquetOf({ x: ['DOUBLE', x], word: ['STRING', word] }, { rowGroupSize: ROWS, pageSize: 700_000 });

  test('is read with progress, and between turns of the event loop', async () => {
    const reports: number[] = [];
    const table = cellsOf(await read(file, { onProgress: (fraction) => reports.push(fraction) }));
    expect(table.x.findIndex((cell, i) => cell !== x[i])).toBe(-1);
    expect(table.word.findIndex((cell, i) => cell !== word[i])).toBe(-1);
    expect(table.x.length).toBe(ROWS);
    expect(reports).toEqual([0.43, 0.87, 0.99, 1]);
  });

  test('stops for the signal, and for an error of onProgress', async () => {
    const [controller, reason] = [new AbortController(), new TypeError('enough')];
    const onProgress = () => controller.abort(reason);
    expect(await rejectionOf(read(file, { signal: controller.signal, onProgress }))).toBe(reason);
    const fail = () => {
      throw reason;
    };
    expect(await rejectionOf(read(file, { onProgress: fail }))).toBe(reason);
  });

  test('is refused where the file changes meanwhile', async () => {
    const path = saved(file);
    const onProgress = () => writeFileSync(path, Buffer.concat([readFileSync(path), Buffer.of(0)]));
    expectError(await rejectionOf(readTable(path, { onProgress })), 'ERR_FILE_FORMAT', 'changed');
  });
});

describe('a file that cannot be read', () => {
  const expectRefused = async (content, ...mentions) =>
    expectError(await rejectionOf(read(content)), 'ERR_FILE_FORMAT', ...mentions);

  test('is encrypted', () => expectRefused(recordedParquet('encrypted'), 'encrypted'));

  test.each([5, 11, 100, -4, -1])('is cut short, at byte %i', (end) =>
    expectRefused(recordedParquet('R').subarray(0, end), 'cut short'),
  );

  test('has a wrong checksum, which is no fault where that column is not read', async () => {
    const file = recordedParquet('pyarrow, checksums');
    file[file.indexOf('Bern')]++;
    await expectRefused(file, 'damaged', "column 'word'", 'checksum');
    expect(Object.keys(await read(file, { columns: ['x'] }))).toEqual(['x']);
  });

  test('has a column without a name in its footer', async () => {
    const file = parquetOf({ unnamed: ['DOUBLE', [1, 2]] });
    // In Thrift, the byte before a string's length holds its type and how far its field's id is from the last one.
    // Moving the name to an id that Parquet does not define leaves the footer well formed.
    const fieldHeader = file.indexOf('unnamed') - 2;
    expect(file[fieldHeader]).toBe(0x18);
    file[fieldHeader] = 0xf8;
    await expectRefused(file, 'damaged', 'a column without a name');
  });

  test('gets an error of ours, whichever bytes are spoilt', () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff))), {
      minLength: 1,
      maxLength: 3,
    });
    return forAllAsync(
      { name: fc.constantFrom(...READABLE), spoilt: changes },
      async ({ name, spoilt }) => {
        const file = recordedParquet(name);
        for (const [at, byte] of spoilt) file[5 + (at % (file.length - 9))] = byte;
        const outcome = await read(file).catch((error) => error);
        if (outcome instanceof Error) {
          expect(outcome).toBeInstanceOf(EigenstatError);
          expect(outcome.code).toMatch(/^ERR_(FILE_FORMAT|TOO_LARGE)$/);
        } else {
          expect(new Set(Object.values(cellsOf(outcome)).map(({ length }) => length)).size).toBeLessThanOrEqual(1);
        }
      },
      400,
    );
  });
});
