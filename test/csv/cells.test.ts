import { type Factor, factor, readCsv } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectFlaw, expectUnreadable, lines, read, readListing, saved } from './support.js';

const NA = Number.NaN;
const column = (cells: readonly (string | number)[], delimiter = ',') =>
  `x${delimiter}row\n${lines(cells.length, (i) => `${cells[i]}${delimiter}${i}`)}`;
const count = (length: number, from = 1) => Array.from({ length }, (_, i) => i + from);

describe('numbers', () => {
  test('equal those of Number()', async () => {
    const digits = (most: number) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
    const exponent = fc.oneof(fc.integer({ min: -30, max: 30 }), fc.integer({ min: -345, max: 320 }));
    const spelled = fc.oneof(
      fc.double({ noNaN: true }).map(String),
      fc.tuple(digits(12), digits(12)).map((parts) => parts.join('.')),
      fc.tuple(fc.bigInt(0n, 10n ** 20n), exponent).map((parts) => parts.join('e')),
      fc.tuple(digits(3), digits(40), exponent).map(([whole, part, power]) => `-${whole}.${part}E${power}`),
      // Halfway between two doubles, and just to either side.
      fc
        .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.integer({ min: 1, max: 4 }), fc.bigInt(-1n, 1n))
        .map(([bits, power, nudge]) => `${(2n * bits + 1n) * 5n ** BigInt(power) + nudge}e-${power}`),
    );
    const cells = [
      ...['-0', '5.', '.5', '+4', '4.9e-324', '2.4703282292062327e-324', '2.2250738585072011e-308', '1e23', '0e999'],
      ...['1.7976931348623158e308', '1.7976931348623159e308', '1e99999999999999999999', `0.${'0'.repeat(400)}1e401`],
      ...fc.sample(spelled, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 20_000 }),
    ];
    const { x } = await read(column(cells));
    expect(cells.filter((cell, i) => !Object.is(x[i], Number(cell)))).toEqual([]);
  });

  test('near the middle of two doubles, at every power of two, equal those of Number()', async () => {
    const mantissas = fc.sample(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), { seed: 1, numRuns: 2100 });
    const cells = mantissas.flatMap((bits, k) => {
      const power = BigInt(k - 1128);
      const middle = String((2n * bits + 1n) * (power < 0n ? 5n ** -power : 2n ** power));
      const exponent = middle.length + Math.min(Number(power), 0);
      return [17, 19, 20, 25].flatMap((length) => {
        const below = BigInt(middle.padEnd(length, '0').slice(0, length));
        return [below, below + 1n].map((digits) => `${digits}e${exponent - length}`);
      });
    });
    const { x } = await read(column(cells));
    expect(cells.filter((cell, i) => !Object.is(x[i], Number(cell)))).toEqual([]);
  });

  test.each([',', '\t', ';'])('in long runs of decimals between %j equal those of Number()', async (delimiter) => {
    const decimal = fc.stringMatching(/^-?[0-9]{1,10}\.[0-9]{1,10}$/);
    const rare = fc.constantFrom('-0.0', '5.', '.5', '+4.5', '1.5e3', '7', '-9.5', '9007199254740993.0', 'NA', '');
    const spelled = fc.oneof({ arbitrary: decimal, weight: 20 }, { arbitrary: rare, weight: 1 });
    const rows = fc.sample(fc.array(spelled, { minLength: 9, maxLength: 9 }), { seed: 1, numRuns: 2000 });
    const text = [[...'abcdefghi'], ...rows].map((row) => row.join(delimiter)).join('\n');
    const columns = Object.values(await read(text, { missing: ['NA', '', '-9.5'] }));
    const expected = (cell: string) => (cell === '' || cell === '-9.5' ? NA : Number(cell));
    expect(columns).toEqual(rows[0].map((_, j) => rows.map((row) => expected(row[j]))));
  });

  test('may be infinite, quoted, or have a Unicode minus', async () => {
    const { x } = await read(column(['Inf', '-inf', '+Infinity', '" 2 "', '−3.5']));
    expect(x).toEqual([Infinity, -Infinity, Infinity, 2, -3.5]);
  });

  test.each([
    [',', '"1,234,567.5"'],
    [',', '"12,34,567.5"'],
    ['.', '"1.234.567,5"'],
    [' ', '1\u202f234\u00a0567.5'],
    ["'", "1'234’567.5"],
  ])('with thousands %j: %s', async (thousands, cell) => {
    expect((await read(column([cell, 12]), { thousands })).x).toEqual([1_234_567.5, 12]);
  });
});

describe('missing cells', () => {
  test('have many spellings among numbers, and two among text', async () => {
    const spellings = ['NA', '', 'n/a', '#N/A', 'NaN', 'NULL', 'None', '.', '-', '?'];
    expect((await read(column([1, ...spellings]))).x).toEqual([1, ...spellings.map(() => NA)]);
    expect((await read(column(['a', ...spellings]))).x).toEqual(['a', null, null, ...spellings.slice(2)]);
  });

  test('alone make a numeric column, unless they may be categories', async () => {
    expect((await read(column(['NA', 'NaN']))).x).toEqual([NA, NA]);
    expect((await read(column(['-', 'None']))).x).toEqual(['-', 'None']);
  });

  test('follow the option, by value where it lists a number', async () => {
    const table = await read('land,x\nNA,-99.0\n-99,2\nDE,NA\n', { missing: ['-99'] });
    expect(table).toEqual({ land: ['NA', null, 'DE'], x: [NA, 2, NA] });
  });
});

describe('a column of numbers and words', () => {
  test.each<[string, (string | number)[]]>([
    ['chromosomes', [...count(2200).map((i) => 1 + (i % 22)), 'X']],
    ['grades', [1, 2, 3, 'K', 2, '5+']],
    ['a few identifiers', [1001, 1002, 'A1003', 1004]],
    ['invoice numbers', count(9000, 536_000).map((i) => (i % 200 ? i : `C${i}`))],
    ['mostly words', ['a', 1.5, 'b']],
    ['leading zeros', [10_115, '02134']],
    ['sixteen digits', [1, '9007199254740993']],
    ['network addresses', ['192.168.100.200', '10.100.100.100']],
    ['dates', ['2024-01-31', '31.01.2024', '1e']],
  ])('is text for %s', async (_, cells) => {
    expect((await read(column(cells))).x).toEqual(cells.map(String));
  });

  test('keeps leading zeros only where all are integers, and not if listed as numeric', async () => {
    expect((await read(column(['007', 1.5]))).x).toEqual([7, 1.5]);
    expect((await read(column(['007', 12]), { numeric: ['x'] })).x).toEqual([7, 12]);
    await expectUnreadable(column(['a', 'b']), ["'a'", 'line 2'], { numeric: ['x'] });
  });
});

describe('a mark that may be decimal or group thousands', () => {
  test.each<[string, number[]]>([
    ['x,y\n1.234,1\n', [1.234]],
    ['x;y\n1,234;1\n', [1.234]],
    ['x\ty\n1,234\t1\n0,5\t2\n', [1.234, 0.5]],
    ['x\ty\n1,234\t2,5\n', [1.234]],
    ['x;y\n1.234;2.5\n', [1.234]],
  ])('is decimal in %j', async (file, x) => {
    expect((await read(file)).x).toEqual(x);
  });

  test.each<[string, number[], number]>([
    ['x,y\n"1,204,500",1\n"87,250",2\n-12,3\nNA,4\n', [1_204_500, 87_250, -12, NA], 0],
    ['x,y\n"52,000.50","1,000,000"\n990.25,2\n1.255,3\n', [52_000.5, 990.25, 1.255], 0],
    ['x,y\n"12,34,567",1\n"−1,200.5",2\n', [1_234_567, -1200.5], 0],
    ['x;y\n52.000,50;1\n990,25;2\n1.200;3\n', [52_000.5, 990.25, 1200], 0],
    ["x;y\n1'234.5;1\n12’000;2\n", [1234.5, 12_000], 0],
    ['x;y\n1\u202f234,5;1\n1,250;2\n', [1234.5, 1.25], 0],
    ['x;y\n1 234;1\n12;2\n', [1234, 12], 1],
    ['x;y\n1.204.500;1\n2.300.100;2\n', [1_204_500, 2_300_100], 1],
    ['x,y\n"1,234",1\n990.25,2\n', [1234, 990.25], 1],
    ['x;y\n1.234;2,5\n', [1234], 1],
    ['x,y\n"983,727","2,192,098"\n0,5\n', [983_727, 0], 1],
  ])('groups thousands in %j', async (file, x, guesses) => {
    const { table, problems } = await readListing(file, { strict: true });
    expect([table.x, problems.map(({ column }) => column)]).toEqual([x, Array(guesses).fill('x')]);
  });

  test.each([
    'x,y\n"1,234",1\n999,2\n',
    'x\ty\n1,234\t1\n',
    'x;y\n1.234;1\n',
    'x;y\n1,5;1\n2.5;2\n',
    'x\n1,234\n2,345\n',
    'x;y\n1,234,567;1\n2,5;2\n',
    'x;y\n1,234.5;1\n1.234,5;2\n',
  ])('is not guessed in %j', async (file) => {
    const table = await expectFlaw(file, { column: 'x', line: expect.any(Number) }, ["'x'", 'option thousands']);
    expect(table).toEqual(await read(file, { text: ['x'] }));
  });

  test.each([
    ['en-US', ','],
    ['en-IN', ','],
    ['de-DE', ';'],
    ['de-CH', ';'],
    ['fr-FR', ';'],
    ['sv-SE', '\t'],
  ])('gives back the numbers that %s writes', async (locale, delimiter) => {
    const { format } = new Intl.NumberFormat(locale);
    const number = fc.tuple(fc.integer(), fc.constantFrom(1, 100, 1000)).map(([digits, scale]) => digits / scale);
    const property = fc.asyncProperty(fc.array(number, { maxLength: 8 }), async (drawn) => {
      const x = [...drawn, 12_345.5];
      const cells = x.map((value) => `"${format(value)}"`);
      expect((await read(column(cells, delimiter))).x).toEqual(x);
    });
    await fc.assert(property, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 25 });
  });
});

test('levels are in the order of factor(), however many', async () => {
  const cells = count(20_000).map((i) => `${'aÉbZ'[i % 4]}${(i * 7919) % 15_013}`);
  const { levels, codes } = (await readCsv(saved(column(cells)))).x as Factor;
  const expected = factor(cells);
  expect([levels.join(), codes.join()]).toEqual([expected.levels.join(), expected.codes.join()]);
});
