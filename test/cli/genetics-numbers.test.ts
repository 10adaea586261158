import fc from 'fast-check';
import { expect, test } from 'vitest';
import { integers, linePieces, numbers, probabilities, texts } from '../../lib/cli/genetics/lines.js';
import { forAllAsync } from '../support/properties.js';

async function textOf(header, rows, columns) {
  const pieces = [];
  for await (const piece of linePieces(header, rows, columns)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces).toString();
}

const cellsOf = async (column, rows) => (await textOf([], rows, [column])).slice(0, -1).replaceAll('\n', ' ');
const written = (format, ...values) => cellsOf(format(Float64Array.from(values)), values.length);

test("numbers are as from C's %.9g", async () => {
  expect(await written(numbers, 0, 1, -120, 0.5, 1 / 3, 0.00012, -1.2e-5, 123456789, 1234567891, 1e21, 5e-324)).toBe(
    '0 1 -120 0.5 0.333333333 0.00012 -1.2e-05 123456789 1.23456789e+09 1e+21 4.94065646e-324',
  );
  expect(await written(numbers, 0.9999999999, 999999999.7, 9.9999999999e-5, 1e-3 * (1 - 2 ** -52))).toBe(
    '1 1e+09 0.0001 0.001',
  );
  expect(await written(numbers, Number.NaN, 1 / 0, -1 / 0)).toBe('NA inf -inf');
});

test('any number reads back to nine digits', async () => {
  const value = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => n / 1e7),
  );
  const check = async ({ value }) => {
    expect(Math.abs(Number(await written(numbers, value)) - value)).toBeLessThanOrEqual(5.001e-9 * Math.abs(value));
  };
  await forAllAsync({ value }, check, 2000);
});

test('powers of ten go below the smallest double', async () => {
  const scores = Float64Array.of(400, 1583 - Math.log10(2.5), 500 + 1e-12, 1 / 0, 2, Number.NaN);
  const column = probabilities(
    scores.map((score) => 10 ** -score),
    scores,
  );
  expect(await cellsOf(column, 6)).toBe('1e-400 2.5e-1583 1e-500 0 0.01 NA');
});

test('integers and text are kept whole', async () => {
  expect(await written(integers, 0, 9, 10, 999_999_999, 5_000_000_001, -3)).toBe('0 9 10 999999999 5000000001 -3');
  const long = 'ACGT'.repeat(200_000);
  expect(await cellsOf(texts(['a', 'Zoë🧬', long, 'b']), 4)).toBe(`a Zoë🧬 ${long} b`);
});

test('the pieces of a long table come in order', async () => {
  const rows = Int32Array.from({ length: 40_000 }, (_, i) => i);
  const names = Array.from(rows, (i) => `v${i}`);
  const text = await textOf(['A', 'B', 'C'], rows.length, [texts(names), integers(rows), texts(names.toReversed())]);
  expect(text).toBe(`A\tB\tC\n${names.map((name, i) => `${name}\t${i}\tv${39_999 - i}\n`).join('')}`);
});
