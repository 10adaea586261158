import { factor, lm, lmStream, modelMatrix, prcomp, problems, readCsv } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles, ReadAgain } from '../../lib/csv/files.js';
import { faultOf, isFactor } from '../../lib/data/factor.js';
import { expectError, type Mention, rejectionOf } from '../support/assertions.js';
import {
  type Content,
  cellsOf,
  expectFlaw,
  expectUnreadable,
  lines,
  type Plain,
  read,
  readListing,
  saved,
} from './support.js';

type Cells = readonly (string | number)[];

const NA = Number.NaN;
const bytes = (text: string) => Buffer.from(text, 'latin1');
const column = (cells: Cells) => `x,y\n${lines(cells.length, (i) => `${cells[i]},${(i * 7) % 13}`)}`;
const count = (length: number, from = 1) => Array.from({ length }, (_, i) => i + from);
const cycle = (cells: Cells, length: number) => count(length, 0).map((i) => cells[i % cells.length]);
const errorOf = (call: () => unknown) => rejectionOf(Promise.resolve().then(call));

describe('measurements with a stray word', () => {
  test.each<[string, Cells]>([
    ['oops', [1.5, 2.5, 'oops', 3]],
    ['unknown', [...count(3000), 'unknown']],
    ['<5', [120, 340, '<5', 77]],
    ['x12', [...count(3000), 'x12']],
    ['refused', [...count(500).map((i) => i % 5), 'refused']],
    ['<LOD', count(900).map((i) => (i % 3 ? '<LOD' : i / 8))],
    ['#DIV/0!', [0.5, '#DIV/0!', 0.25]],
    ['#VALUE!', [1, '#VALUE!', 2, '#VALUE!', 3]],
    ['3o', [...count(29), '3o', 31]],
    ['12kg', [...count(29, 60), '12kg']],
    ['20-30', [...count(60, 18), '20-30']],
    ['90+', [...count(72, 18), '90+', '90+', '90+', '90+', '90+']],
    ['x', [1, 2, 'x', 3, 4, 'x', 5]],
  ])('such as %s are text that a formula refuses, and each option in the message settles it', async (word, cells) => {
    const [file, line] = [column(cells), cells.indexOf(word) + 2];
    const mentions = [`line ${line}`, word, "'x'", 'option missing', 'option text'];
    expect((await expectFlaw(file, { column: 'x', line }, mentions)).x).toEqual(cells.map(String));
    const table = await readCsv(saved(file));
    expectError(await errorOf(() => lm('y ~ x', table)), 'ERR_FILE_FORMAT', ...mentions);
    expect((await readListing(file, { text: ['x'] })).problems).toEqual([]);
    expect((await read(file, { missing: [word] })).x).toEqual(cells.map((cell) => (cell === word ? NA : cell)));
  });

  const cells = count(40).map((i) => (i === 30 ? 'pending' : i / 4));
  const stray = () => readCsv(saved(column(cells)));
  const clean = () => readCsv(saved(column(cells)), { missing: ['pending'] });
  const expectFault = async (call: () => unknown) =>
    expectError(await errorOf(call), 'ERR_FILE_FORMAT', 'line 31', "'pending'");

  test.each([
    'x ~ y',
    'y ~ .',
    'y ~ I(x)',
    'y ~ (x):y',
    'y ~ log(x)',
    'y ~ I(x > 2)',
    'y ~ ifelse(y > 3, x, 0)',
    'y ~ offset(x)',
  ])('stop %s, in a table and in a stream', async (formula) => {
    const table = await stray();
    await expectFault(() => lm(formula, table));
    await expectFault(() => lm.async(formula, table));
    await expectFault(() => lmStream(formula, () => [table]));
  });

  test('keep their fault wherever the column goes', async () => {
    const [table, numbers] = [await stray(), await clean()];
    await expectFault(() => lm('y ~ mass', { mass: table.x, y: table.y }));
    await expectFault(() => lm('y ~ 1', { ...table }, { weights: 'x' }));
    await expectFault(() => lm('y ~ x', table, { numeric: true }));
    await expectFault(() => modelMatrix('~ x', table));
    await expectFault(() => prcomp(table));
    await expectFault(() => lm('y ~ x', numbers).predict(table));
    await expectFault(() => lmStream('y ~ x', () => [numbers, table]));
    expect(problems({ mass: table.x })).toEqual(problems(table));
    expect(problems({ y: table.y })).toEqual([]);
  });

  test('may be converted, compared with a word, or left out', async () => {
    const [table, numbers] = [await stray(), await clean()];
    const { coefficients } = lm('y ~ x', numbers);
    expect(lm('y ~ as.numeric(x)', table).coefficients).toEqual(coefficients);
    expect(lm('y ~ as.numeric(x)', table, { subset: 'x != "pending"' }).coefficients).toEqual(coefficients);
    expect(lm('y ~ factor(x)', table).rank).toBe(40);
    expect((await lmStream('y ~ factor(x)', () => [table])).rank).toBe(40);
    expect(lm('y ~ x', { ...table, x: factor(table.x) }).rank).toBe(40);
    expect(lm('y ~ . - x', table).rank).toBe(1);
  });

  test('under as.numeric() may be fitted or predicted in place of plain numbers', async () => {
    const [table, numbers] = [await stray(), await clean()];
    const expected = lm('y ~ x', numbers).predict(numbers);
    expect(lm('y ~ as.numeric(x)', table).predict(numbers)).toEqual(expected);
    expect(lm('y ~ as.numeric(x)', numbers).predict(table)).toEqual(expected);
    await expectFault(() => lm('y ~ as.numeric(x) + I(x^2)', numbers).predict(table));
  });

  test('count grouped numbers among the measurements', async () => {
    const table = await readCsv(saved(column(['"1,200.50"', '"2,300.25"', 'pending', '"4,000.75"'])));
    expectError(await errorOf(() => lm('y ~ x', table)), 'ERR_FILE_FORMAT', 'line 4', "'pending'");
  });
});

test.each<[string, Cells]>([
  ['ids with a letter', [...count(400).map((i) => 1 + (i >> 1)), '136A', '136A']],
  ['ids with a prefix', [...count(300, 1000), 'C536']],
  ['brackets', cycle(['20 - 39', '40 - 59', 60], 300)],
  ['ages and brackets', [...count(10, 12), '22-23', '24-25', '26-29', '35-49', '50-64', '65+', 70, 80]],
  ['doses and a control', cycle([0.5, 1, 2, 'control'], 40)],
])('%s are listed, and are a factor like any other', async (_, cells) => {
  await expectFlaw(column(cells), { column: 'x', line: expect.any(Number) }, ["'x'"]);
  expect(lm('y ~ x', await readCsv(saved(column(cells)))).rank).toBe(new Set(cells).size);
});

test('a rare word among a few numbers is a category only where the file quotes them as text', async () => {
  const cells = [...cycle([4, 6, 8], 90), 'rotary'];
  expect(lm('y ~ x', await readCsv(saved(column(cells.map((cell) => `"${cell}"`))))).rank).toBe(4);
  const table = await readCsv(saved(column(cells)));
  expectError(await errorOf(() => lm('y ~ x', table)), 'ERR_FILE_FORMAT', "'rotary'");
});

test('chromosomes are listed as a guess, without a process warning', async () => {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => emit.mockRestore());
  const listing = await readListing(column([...count(22), 'X']), { strict: true });
  expect([listing.problems, emit.mock.calls]).toMatchObject([[{ column: 'x', line: 24 }], []]);
});

test('a problem in each of many columns is listed for each, and warned of a few times', async () => {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => emit.mockRestore());
  const row = (cell: (j: number) => string) => `${count(50).map(cell)}\n`;
  const file = row((j) => `c${j}`) + row(() => '1.5') + row((j) => (j > 25 ? '-' : '**')) + row(() => '2.5');
  expect((await readListing(file)).problems.map(({ column }) => column).sort()).toEqual(
    count(50)
      .map((j) => `c${j}`)
      .sort(),
  );
  expect(emit.mock.calls.slice(19).map(([message]) => message)).toEqual([
    expect.stringContaining("'c20'"),
    'readCsv: 5 more columns have such a problem',
    expect.stringMatching(/'-' in column 'c26'.*likewise in 'c27', .* and 19 more/),
  ]);
});

test.each<[string, Content, object, Mention[], Plain]>([
  [
    'a zero byte',
    'a,b\n1,x\n2,x\0\0\n3,y\0z\n',
    { column: 'b', line: 3 },
    ['zero byte'],
    { b: ['x', 'x', 'y\ufffdz'] },
  ],
  ['a control byte', 'a,b\n1.5,x\n2.5\x01,y\n3,z\n', { column: 'a', line: 3 }, ["'a'"], { b: ['x', 'y', 'z'] }],
  ['Mac Roman', bytes('a,b\rH\x8el\x8fne,1\r'), { column: 'a', line: 2 }, ['option encoding'], { a: ['HŽl\x8fne'] }],
  [
    'Cyrillic in a code page, whose labels stay apart',
    bytes('a,b\n\xcc\xee\xf1\xea\xe2\xe0,1\n\xca\xe0\xe7\xe0\xed\xfc,2\n'),
    { column: 'a', line: 2 },
    ['option encoding'],
    { a: ['Ìîñêâà', 'Êàçàíü'] },
  ],
  [
    'UTF-8 with a stray byte',
    bytes('a,b\nZ\xc3\xbcrich\xe9,1\n'),
    { column: 'a', line: 2 },
    ['encoding'],
    { a: ['Züriché'] },
  ],
  [
    'marked UTF-8 that is not',
    bytes('\xef\xbb\xbfa,b\nx,1\n\xe9,2\n'),
    { column: 'a', line: 3 },
    ['utf-8'],
    { a: ['x', 'é'] },
  ],
  ['a byte in a name', bytes('a\x8d,b\n1,2\n'), { column: 'a\x8d', line: 1 }, ['encoding'], { b: [2] }],
  [
    'stray quotes',
    'a,b\n"Bud" Smith,1\n"say "hi, you" now",2\n"5" tall","3"\n"x, "y"",4\n',
    { column: 'a', line: 2 },
    ['quote', 'option escape'],
    { a: ['"Bud" Smith', 'say "hi, you" now', '5" tall', 'x, "y"'], b: [1, 2, 3, 4] },
  ],
  ['a stray quote in the header', '"a" cm,b\n1,2\n', { line: 1 }, ['quote'], { '"a" cm': [1], b: [2] }],
  [
    'a late value without a name',
    `a,,b\n${'1,,2\n'.repeat(300)}1,5,2\n`,
    { line: 302 },
    ['column 2'],
    { b: cycle([2], 301) },
  ],
  [
    'a late remark in the margin',
    `a,b,,\n${'1,2,,\n'.repeat(300)}1,2,,see\n`,
    { line: 302 },
    ['column 4'],
    { b: cycle([2], 301) },
  ],
  ['a title straight above one column', 'Weights\nx\n1.5\n2.5\n', { column: 'Weights', line: 2 }, ['option skip'], {}],
])('%s: the rest of the file is read', async (_, file, place, mentions, expected) => {
  expect(await expectFlaw(file, place, mentions)).toMatchObject(expected);
});

test.each([
  ['a repeated header', 'a,b\n1.5,2\na,b\n2.5,3\n', 3, 'repeated header'],
  ['a first row of marks', 'n,a,b\nx,**,**\ny,1.5,2.5\nz,3.5,4.5\n', 2, "'**'"],
])('%s spoils each column of numbers', async (_, file, line, mention) => {
  const { problems } = await readListing(file);
  expect(problems).toEqual(['a', 'b'].map((column) => ({ column, line, message: expect.stringContaining(mention) })));
});

test('a stream gives the cells, faults and problems of the whole table', async () => {
  const usual = fc.constantFrom<Cells>([1, 2], [100, 200, 300], count(15, 0.5), ['"1,234"', 7]);
  const odd = fc.constantFrom('oops', '107A', '20-39', '"1,200.5"', '"2,5"', '"a" b', 'é\0', '$5', '-', 0.25);
  const drawn = fc.tuple(usual, fc.integer({ min: 1, max: 40 }), fc.array(fc.tuple(fc.nat(40), odd), { maxLength: 4 }));
  const property = fc.asyncProperty(
    drawn,
    fc.integer({ min: 1, max: 60 }),
    async ([base, rows, oddities], chunkBytes) => {
      const replaced = new Map(oddities);
      const inputs = [{ path: saved(column(cycle(base, rows).map((cell, i) => replaced.get(i) ?? cell))), label: 'f' }];
      const open = (notes: string[], size?: number) =>
        new CsvFiles(new Check('test'), inputs, { chunkBytes: size, onNote: (note) => notes.push(note) });
      const [notes, streamedNotes]: string[][] = [[], []];
      const { x } = (await open(notes).readAll()).columns;
      const files = open(streamedNotes, chunkBytes);
      const pass = async () => {
        const pieces = [];
        for await (const { columns } of files.chunks()) pieces.push(columns.x);
        return pieces;
      };
      const pieces = await pass().catch((error) => (error instanceof ReadAgain ? pass() : Promise.reject(error)));
      expect([pieces.flatMap<unknown>(cellsOf), streamedNotes]).toEqual([cellsOf(x), notes]);
      for (const piece of pieces) expect(isFactor(piece) && faultOf(piece)).toBe(isFactor(x) && faultOf(x));
    },
  );
  await fc.assert(property, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 120 });
});

test('a table without problems has none, and each call gives its own list', async () => {
  expect(problems(await readCsv(saved('a\n1\n')))).toEqual([]);
  const table = await readCsv(saved('a,b\nx,1\nTotal,1\n'));
  problems(table).pop();
  expect(problems(table)).toEqual([{ message: expect.stringContaining("'Total'") }]);
  expectError(await errorOf(() => problems(readCsv as never)), 'ERR_TYPE', 'table');
  await expectUnreadable('a\n1.5\noops\n', ["'oops'"], { numeric: ['a'] });
});
