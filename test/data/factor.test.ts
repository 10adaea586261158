import { inspect } from 'node:util';
import { Factor, factor } from 'eigenstat';
import { expect, test } from 'vitest';
import { numberToText } from '../../lib/data/number-text.js';
import { expectRefusal } from '../support/assertions.js';

const NA = Number.NaN;
const plain = ({ codes, levels, ordered }: Factor) => [[...codes], levels, ordered];

// What R 4.2's as.character gives.
test.each([
  [1e5, '1e+05'],
  [-1e5, '-1e+05'],
  [110_000, '110000'],
  [12e6, '1.2e+07'],
  [100_000.5, '100000.5'],
  [1e-4, '1e-04'],
  [0.00012, '0.00012'],
  [0.1 + 0.2, '0.3'],
  [1 / 3, '0.333333333333333'],
  [1e15 + 2, '1e+15'],
  [2 ** 62, '4611686018427387904'],
  [5e-324, '4.94065645841247e-324'],
  [-0, '0'],
  [-1 / 0, '-Inf'],
])('%d is labelled %s', (value, text) => expect(numberToText(value)).toBe(text));

test('numbers ascend, and share a level where they share a label', () => {
  const values = [10, 0.3, NA, 2n, 0.1 + 0.2, null, -0, 0];
  expect(plain(factor(values))).toEqual([[3, 1, -1, 2, 1, -1, 0, 0], ['0', '0.3', '2', '10'], false]);
});

test('text is in English order, whatever the order of the rows', () => {
  const sorted = ['', '_x', '10', '2', 'a', 'A', 'ä', 'b', 'B', 'e\u0301', 'é', 'NA', 'z'];
  expect(factor(sorted).levels).toEqual(sorted);
  expect(factor(sorted.toReversed()).levels).toEqual(sorted);
});

test("booleans have R's labels", () => {
  expect(plain(factor([true, undefined, false]))).toEqual([[1, -1, 0], ['FALSE', 'TRUE'], false]);
  expect(factor([true]).levels).toEqual(['TRUE']);
});

test('given levels keep their order, and other values become missing', () => {
  expect(plain(factor([4, 6, 1e5], { levels: [1e5, '4', 8], ordered: true }))).toEqual([
    [1, -1, 0],
    ['1e+05', '4', '8'],
    true,
  ]);
});

test('a factor of a factor drops unused levels, and leaves the first alone', () => {
  const first = factor(['a', 'c'], { levels: ['c', 'b', 'a'], ordered: true });
  expect(plain(factor(first))).toEqual([[1, 0], ['c', 'a'], true]);
  expect([...first.codes]).toEqual([2, 0]);
});

test('prints in three short lines at any size', () => {
  const small = factor(['low', null, 'very high'], { ordered: true });
  expect(inspect(small)).toBe(
    'Factor of 3 values, 2 ordered levels\nValues: low <NA> "very high"\nLevels: low < "very high"',
  );
  const lines = String(factor(Float64Array.from({ length: 50_000 }, (_, i) => i))).split('\n');
  expect(lines.map((line) => [line.length <= 80, line.endsWith('…')])).toEqual([
    [true, false],
    [true, true],
    [true, true],
  ]);
});

test('refuses bad arguments', () => {
  expectRefusal(() => factor('abc'), 'ERR_TYPE', 'values');
  expectRefusal(() => factor([1, 'b']), 'ERR_DATA', "'b'", 'row 1');
  expectRefusal(() => factor([1], { levels: [1, '1'] }), 'ERR_VALUE', "'1' twice");
  expectRefusal(() => factor([1], { levels: [1, null] }), 'ERR_TYPE', 'levels[1]');
  expectRefusal(() => factor([1], { labels: ['a'] }), 'ERR_VALUE', "'labels'");
  expectRefusal(() => new Factor(), 'ERR_TYPE', 'factor(values)');
});
