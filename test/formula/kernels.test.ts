// The native side of expressions, against plain arithmetic.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { otherSpellingFinder, spellingKey } from '../../lib/data/spelling.js';
import { round, signif } from '../../lib/print/rounding.js';
import { range } from '../support/arithmetic.js';
import { expectEachClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { forAll, seed } from '../support/properties.js';
import { randomVector } from '../support/samples.js';
import { applyTo, frameOf, recorded } from './support.js';

/** As new rows, which keep what is missing or infinite. */
function valuesOf(expression: string, data) {
  const ones = Object.fromEntries(Object.keys(data).map((name) => [name, [0.5, 1]]));
  const { schema } = frameOf('~ 0 + x', ones);
  const variables = [{ expression: `I(${expression} + 0)`, width: 1 }];
  const inputs = Object.keys(data).map((name) => ({ name, type: 'numeric' }));
  return applyTo({ ...schema, variables, inputs }, data).x.data;
}

const { NaN: NA, POSITIVE_INFINITY: INF } = Number;
const SPECIAL = [0, 1, -1, 0.5, -2.5, 3, 10, 1e-300, 1e300, INF, -INF, NA];
const pairs = { x: SPECIAL.flatMap((x) => SPECIAL.map(() => x)), y: SPECIAL.flatMap(() => SPECIAL) };
const known = (test) => (x, y) => (Number.isNaN(x) || Number.isNaN(y) ? NA : Number(test(x, y)));

test.each(
  'abs sign sqrt exp expm1 log log2 log10 log1p floor ceiling trunc sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(
    ' ',
  ),
)('%s', (name) => {
  expectEachClose(valuesOf(`${name}(x)`, { x: SPECIAL }), SPECIAL.map(Math[name] ?? Math.ceil), 1e-15);
});

test.each([
  ['x - y', (x, y) => x - y],
  ['x * y', (x, y) => x * y],
  ['x / y', (x, y) => x / y],
  ['(x == y)', known((x, y) => x === y)],
  ['(x != y)', known((x, y) => x !== y)],
  ['(x < y)', known((x, y) => x < y)],
  ['(x <= y)', known((x, y) => x <= y)],
  ['(x > y)', known((x, y) => x > y)],
  ['(x >= y)', known((x, y) => x >= y)],
  ['(x & y)', (x, y) => (x === 0 || y === 0 ? 0 : known(() => true)(x, y))],
  ['(x | y)', (x, y) => (x || y ? 1 : known(() => false)(x, y))],
  ['pmin(x, y)', Math.min],
  ['pmax(x, y)', Math.max],
  ['atan2(x, y)', Math.atan2],
  ['round(x, y)', round],
  ['signif(x, y)', signif],
  ['ifelse(x, y, 7)', (x, y) => (Number.isNaN(x) ? NA : x ? y : 7)],
  ['(x %in% c(3, 0, 1, -Inf, NA))', (x) => Number([3, 0, 1, -INF, NA].includes(x))],
])('%s, on every pair of special values', (expression, plain) => {
  const expected = pairs.x.map((x, i) => plain(x, pairs.y[i]));
  expectEachClose(valuesOf(expression, pairs), expected, 1e-15);
});

test('round and signif give the doubles that printing does', () => {
  forAll({ seed, digits: fc.integer({ min: -3, max: 17 }) }, ({ seed, digits }) => {
    const x = randomVector(200, seed).map((value, i) => Number((value * 10 ** (i % 7)).toFixed(i % 5)));
    const both = (plain) => x.map((value) => plain(value, digits));
    expectExactly(valuesOf(`round(x, ${digits})`, { x }), both(round));
    expectExactly(valuesOf(`signif(x, ${digits})`, { x }), both(signif));
  });
});

test('summaries, levels and kept rows are right across the blocks of the kernels', () => {
  const rows = fc.constantFrom(3, 1023, 1025, 32_767, 32_769, 100_000);
  const check = ({ seed, rows, spread }) => {
    const x = randomVector(rows, seed).map((value, i) => (i % 97 === 2 ? NA : Math.round(value * spread) + (i % 2)));
    const present = x.filter((value) => !Number.isNaN(value));
    const sorted = Float64Array.from(present).sort();
    const total = present.reduce((sum, value) => sum + value);
    const summaries = 'c(sum(x, na.rm = T), mean(x, na.rm = T), quantile(x, c(0, 0.5, 1), na.rm = T))';
    const { schema, x: matrix, dataRows } = frameOf(`~ 0 + I(x %in% ${summaries} * x) + as.numeric(factor(x))`, { x });
    const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    expectExactly(
      schema.learned.flatMap(({ value = [] }) => value),
      [total, total / present.length, sorted[0], median, sorted.at(-1)],
    );
    expectExactly(
      dataRows,
      range(rows).filter((row) => !Number.isNaN(x[row])),
    );
    const distinct = [...new Set(sorted)];
    expectExactly(
      matrix.data.subarray(present.length).map((rank) => distinct[rank - 1]),
      present,
    );
  };
  forAll({ seed, rows, spread: fc.constantFrom(3, 500, 20_000) }, check, 12);
});

test('one expression may read more columns than a kernel takes', () => {
  const data = Object.fromEntries(range(700).map((j) => [`x${j}`, j % 2 ? [j, 1, null] : ['a', 'b', 'a']]));
  const sum = range(700)
    .map((j) => (j % 2 ? `x${j}` : `(x${j} == "a")`))
    .join(' + ');
  const { x, omitted } = frameOf(`~ 0 + I(${sum})`, data);
  expect([[...x.data], [...omitted]]).toEqual([[350 ** 2 + 350, 350], [2]]);
});

test('a gap is found in any of the programs of a wide frame', () => {
  const columns = (cell) => Object.fromEntries(range(300).map((j) => [`x${j}`, [j, j === 290 ? cell : 0, -j]]));
  expect(frameOf('~ 0 + .', columns(null)).x.toArray()).toEqual([range(300), range(300).map((j) => -j)]);
  expectRefusal(() => frameOf('~ .', columns(INF)), 'ERR_NOT_FINITE', 'x290', 'row 1');
});

test('the quick test of a spelling misses no twin', () => {
  const label = fc.string({ unit: fc.constantFrom(...'aA k\t0015.-é\u212a\u200b'), maxLength: 3 });
  const labels = fc.array(label, { minLength: 30, maxLength: 60 });
  forAll({ given: labels, others: labels }, ({ given, others }) => {
    const hasTwin = (other) => !given.includes(other) && given.some((one) => spellingKey(one) === spellingKey(other));
    expect(others.filter((other) => otherSpellingFinder(given)(other) !== undefined)).toEqual(others.filter(hasTwin));
  });
});

test("^ is R's, also for a negative base with an infinity", () => {
  const [x, y, power] = Object.values<string[]>(recorded('powers')).map((texts) => texts.map(Number));
  expectEachClose(valuesOf('x^y', { x, y }), power, 1e-15);
});

test('%/% of two negative numbers is never a negative zero', () =>
  expectExactly(valuesOf('1/(x %/% y)', { x: [-2, -5], y: [-2.5, -2.5] }), [INF, 0.5]));
