import { type Factor, readCsv } from 'eigenstat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles } from '../../lib/csv/files.js';
import { mayBeMark } from '../../lib/csv/missing.js';
import { expectUnreadable, lines, plain, read, saved } from './support.js';

const english = new Intl.Collator('en');
const inOrder = (texts: string[]) => [...new Set(texts)].sort((a, b) => english.compare(a, b) || (a < b ? -1 : 1));
const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const PRINTABLE = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));

async function expectLevels(cells: string[], chunkBytes?: number) {
  const path = saved(`n,x\n${lines(cells.length, (i) => `1,${quoted(cells[i])}`)}`);
  const options = { delimiter: ',', skip: 0, escape: 'double', text: ['x'], missing: [], chunkBytes } as const;
  const { columns } = await new CsvFiles(new Check('test'), [{ path, label: 'file' }], options).readAll();
  expect((columns.x as Factor).levels).toEqual(inOrder(cells));
  expect((columns.x as Factor).toArray()).toEqual(cells);
}

test('every pair of printable ASCII characters is in the order of Intl.Collator', () =>
  expectLevels(PRINTABLE.flatMap((first) => [first, ...PRINTABLE.map((second) => second + first)])));

test('levels are in English order, whatever their prefixes, case, letters and blocks', async () => {
  const alphabets = [PRINTABLE, [...'aAbB_ '], [...'aAeéÉz\t東\u0301']];
  const cells = fc
    .tuple(fc.constantFrom(...alphabets), fc.constantFrom('', 'sample_', 'x'.repeat(16)))
    .chain(([letters, prefix]) =>
      fc.array(
        fc.string({ unit: fc.constantFrom(...letters), maxLength: 10 }).map((rest) => prefix + rest),
        { minLength: 1, maxLength: 200, size: 'max' },
      ),
    );
  await fc.assert(fc.asyncProperty(cells, fc.constantFrom(32, 500, 20_000), expectLevels), {
    numRuns: 40,
    seed: Number(process.env.TEST_SEED ?? 1),
  });
});

test('ids that recur in other blocks, after more than the table of repeats holds, are one level each', () =>
  expectLevels(
    Array.from({ length: 80_000 }, (_, i) => `id${(i * 7919) % 40_000}`),
    200_000,
  ));

test('cells too long for their length to be noted, and padded ones, are read whole', async () => {
  const long = 'w'.repeat(70_000);
  expect(await read(`a,b\n${long},1\n  ${long}  ,2\n"${long}x",3\n`)).toEqual({
    a: [long, long, `${long}x`],
    b: [1, 2, 3],
  });
});

test('a wide file of every kind of column, in several blocks', async () => {
  const kinds: ((i: number) => string | number | null)[] = [
    (i) => ['AA', 'AG', 'GG', null][i % 4],
    (i) => i / 4,
    (i) => `id${i}`,
    (i) => (i % 5 === 0 ? Number.NaN : i),
    (i) => ['é', 'e', 'f'][i % 3],
  ];
  const table = Array.from({ length: 3000 }, (_, j) =>
    Array.from({ length: 30 }, (_, i) => kinds[j % 5](i + 7 * j + (j >> 3))),
  );
  const spell = (cell: string | number | null) => (cell === null || Number.isNaN(cell) ? 'NA' : cell);
  const path = saved(
    `${table.map((_, j) => `c${j}`)}\n${lines(30, (i) => table.map((cells) => spell(cells[i])).join())}`,
  );
  const expected = Object.fromEntries(table.map((cells, j) => [`c${j}`, cells]));
  const inBlocks = await new CsvFiles(new Check('test'), [{ path, label: 'file' }], { chunkBytes: 150_000 }).readAll();
  for (const columns of [await readCsv(path), inBlocks.columns]) {
    expect(plain(columns)).toEqual(expected);
    // Each column can be transferred by itself.
    const arrays = Object.values(columns).map((column) => (column instanceof Float64Array ? column : column.codes));
    expect(arrays.every((array) => array.byteLength === array.buffer.byteLength)).toBe(true);
  }
});

test('a column whose first value suggests the wrong kind is read as the right one', async () => {
  expect(await read('a,b\n1,007\nx,1.5\ny,2\n')).toEqual({ a: ['1', 'x', 'y'], b: [7, 1.5, 2] });
});

test('columns whose levels have the same letters, cut in other places, keep their own', async () => {
  const expected = { a: ['a', 'bc'], b: ['ab', 'c'], c: ['a', 'bc'], d: ['abc', 'abc'], n: [1, 2] };
  expect(await read('a,b,c,d,n\na,ab,a,abc,1\nbc,c,bc,abc,2\n')).toEqual(expected);
});

test('a block with far more words than those before it is read whole', () =>
  expectLevels(
    Array.from({ length: 60_000 }, (_, i) => (i < 40_000 ? 'same' : `id${i}`)),
    100_000,
  ));

test('one text in two encodings is one level', async () => {
  const content = Buffer.concat([Buffer.from('a,b\nZürich,1\n'), Buffer.from('Zürich,2\nBern,3\n', 'latin1')]);
  const files = new CsvFiles(new Check('test'), [{ path: saved(content), label: 'file' }], {});
  const { levels, codes } = (await files.readAll()).columns.a as Factor;
  expect([levels, [...codes]]).toEqual([
    ['Bern', 'Zürich'],
    [1, 1, 0],
  ]);
});

test('bad bytes are reported at their first line, though an earlier column has some later', async () => {
  const options = { encoding: 'utf-8', strict: true };
  await expectUnreadable(Buffer.from('a,b,n\nx,y,1\nx,\xff,2\n\xfe,y,3\n', 'latin1'), ['line 3'], options);
  // Side by side, these two cells would be the letter é.
  await expectUnreadable(Buffer.from('a,n\nx,1\nx\xc3,2\n\xa9y,3\n', 'latin1'), ['line 3'], options);
});

test('the quick test for marks of missing numbers passes them all', () => {
  const marks = [
    '',
    ...'NA n/a #N/A #NA N.A. <NA> NaN -nan +NaN NULL (null) \\N None nil Missing . ... - --- – — ?'.split(' '),
  ];
  const spellings = marks.flatMap((mark) => [mark, ` ${mark}`, `${mark}\u00a0`]).map((text) => Buffer.from(text));
  expect(spellings.filter((bytes) => !mayBeMark(bytes, 0, bytes.length))).toEqual([]);
});
