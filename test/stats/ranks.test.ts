import { setThreads } from 'eigenstat';
import { corTest, quantile, rank, wilcoxTest } from 'eigenstat/stats';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose, expectExactly } from '../support/assertions.js';
import { forAll } from '../support/properties.js';

const value = fc.oneof(
  fc.double({ noNaN: true }),
  fc.integer({ min: -3, max: 3 }),
  fc.constant(-0),
  fc.double({ min: 1, max: 1 + 1e-13, noNaN: true }),
);
const sample = fc.array(value, { minLength: 2, maxLength: 150, size: 'max' });
const compare = (a, b) => Number(a > b) - Number(a < b);
const total = (values) => values.reduce((sum, term) => sum + term, 0);

test('a rank counts the smaller values and half the equal ones', () => {
  forAll({ x: sample }, ({ x }) => {
    expectExactly(rank([...x, null]), [
      ...x.map((a) => (total(x.map((b) => compare(a, b))) + x.length + 1) / 2),
      Number.NaN,
    ]);
  });
});

test("the rank-sum statistic and Kendall's tau count pairs", () => {
  forAll({ x: sample, y: sample }, ({ x, y }) => {
    expect(wilcoxTest(x, y).statistic).toBe(total(x.flatMap((a) => y.map((b) => (compare(a, b) + 1) / 2))));
    const n = Math.min(x.length, y.length);
    const [u, v] = [x.slice(0, n), y.slice(0, n)];
    const agreement = (s, t) => total(s.flatMap((a, i) => s.map((b, j) => compare(a, b) * compare(t[i], t[j]))));
    const tau = agreement(u, v) / Math.sqrt(agreement(u, u) * agreement(v, v));
    expectClose(corTest(u, v, { method: 'kendall' }).estimate, [tau]);
  });
});

test('a quantile of type 1 is an order statistic', () => {
  forAll({ x: sample, p: fc.double({ min: 0.001, max: 1, noNaN: true }) }, ({ x, p }) => {
    expectExactly([quantile(x, p, { type: 1 })], [x.toSorted(compare)[Math.ceil(x.length * p) - 1]]);
  });
});

test.each([
  ['of every magnitude', (i) => Math.sin(i) * 10 ** (i % 200)],
  ['close together, beside an outlier', (i) => (i === 0 ? -1e300 : 1e9 + Math.sin(i))],
  ['with many ties', (i) => (i * i) % 7],
])('a long sample %s is ranked and selected as sorting would', (_, cell) => {
  const x = Float64Array.from({ length: 150_001 }, (_, i) => cell(i));
  const sorted = x.toSorted();
  for (const threads of [1, 2]) {
    setThreads(threads);
    const ranks = rank(x);
    expect(x.every((a, i) => sorted[Math.floor(ranks[i]) - 1] === a)).toBe(true);
    expect(total(ranks)).toBe((x.length * (x.length + 1)) / 2);
  }
  expectExactly(
    quantile(x, [0, 0.25, 0.5, 1]),
    [0, 37_500, 75_000, 150_000].map((k) => sorted[k]),
  );
});
