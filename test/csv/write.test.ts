import { factor } from 'eigenstat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type CsvColumn, csvHeader, csvRows } from '../../lib/csv/write.js';
import { read } from './support.js';

const written = (names: string[], columns: CsvColumn[], delimiter?: string) =>
  [csvHeader(names, delimiter), ...csvRows(columns, delimiter)].join('');

test("numbers are shortest, with R's spellings", () => {
  const numbers = Float64Array.of(0.1, -2, 1e-7, 2 ** 60, Number.NaN, Infinity, -Infinity);
  expect(written(['x'], [numbers])).toBe('x\n0.1\n-2\n1e-7\n1.152921504606847e+18\nNA\nInf\n-Inf\n');
});

test('text cannot become a formula, in a name or a cell', () => {
  const cells = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' =1', 'a;=1', '-5', '-'];
  expect(written(['=x'], [cells]).split('\n')).toEqual([
    "'=x",
    "'=1+1",
    "'+A1",
    "'-2+3",
    "'@SUM(A1)",
    `"'\t=1"`,
    `"' =1"`,
    '"a;=1"',
    '-5',
    '-',
    '',
  ]);
});

test.each([',', '\t', ';', ' '])('readCsv reads back what is written with %j', async (delimiter) => {
  const x = fc.sample(fc.double(), { seed: 1, numRuns: 9000 }).map((value) => value + 0);
  const texts = ['plain', 'a,b;c|d', 'say "hi"', ' padded ', 'two\nlines', '#1', 'é\t€', 'C:\\', null];
  const text = x.map((_, i) => texts[i % texts.length]);
  const file = written(['x', 'my text', '2020'], [Float64Array.from(x), text, factor(text)], delimiter);
  expect(await read(file)).toEqual({ x, 'my text': text, 2020: text });
});

test('a long cell that is nearly a number is guarded too', () => {
  const cell = `-${'1'.repeat(2e6)}x`;
  expect(written(['x'], [[cell]]) === `x\n'${cell}\n`).toBe(true);
});
