import { lm } from 'eigenstat';
import { expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';

// Three groups of 1,000, whose means are a quarter apart. Every value is exact in binary.
const group = range(3000).map((i) => i % 3);
const y = group.map((g, i) => 2 ** 40 + g / 4 + (i % 2 ? 0.5 : -0.5));
const between = 1000 * 2 * 0.25 ** 2;

test.each([
  ['alone', {}, between],
  ['with weights', { weights: y.map(() => 3) }, 3 * between],
  ['with an offset', { offset: group.map((g) => -g / 4) }, 4 * between],
])("a large mean costs a term's sum of squares no digits: %s", (_, options, expected) => {
  const [{ sumSq }] = lm('y ~ factor(group)', { y, group }, options).anova().rows;
  expect(sumSq / expected).toBeCloseTo(1, 12);
});

test('a response whose range overflows still has a table', () => {
  const [{ sumSq }] = lm('y ~ x', { y: [1e308, -1e308, 1e307, 1, 2], x: [0, 0, 1, 1, 1] }).anova().rows;
  expect(sumSq).toBe(Number.POSITIVE_INFINITY);
});
