import { expect, test } from 'vitest';
import {
  criticalValue,
  logChiSquareTail,
  logFTail,
  logTwoTails,
  normalQuantile,
} from '../../lib/distributions/index.js';
import { reference } from '../support/reference.js';

const { tails, t, normal } = reference('models/distributions');

/** The cases in which `actual` misses R's value by more than `tolerance` of it. */
const misses = (expected, actual, tolerance) =>
  expected
    .map((wanted, i) => ({ i, wanted, got: actual(i) }))
    .filter(({ wanted, got }) => !(Math.abs(got - wanted) <= tolerance * Math.abs(wanted)));

test("log tails are R's, near 1 and far below the smallest double", () => {
  expect(misses(tails.f, (i) => logFTail(tails.x[i], tails.df1[i], tails.df2[i]), 1e-11)).toEqual([]);
  expect(misses(tails.chiSquare, (i) => logChiSquareTail(tails.x[i], tails.df1[i]), 1e-11)).toEqual([]);
});

test("quantiles are R's", () => {
  expect(misses(normal.value, (i) => normalQuantile(normal.p[i]), 1e-14)).toEqual([]);
  expect(misses(t.value, (i) => criticalValue(t.alpha[i], t.df[i]), 1e-11)).toEqual([]);
});

test('the ends of the range are exact, and no degrees of freedom give NaN', () => {
  for (const df of [5, Number.POSITIVE_INFINITY]) {
    expect([0, Number.POSITIVE_INFINITY, Number.NaN].map((value) => logTwoTails(value, df))).toEqual([
      0,
      Number.NEGATIVE_INFINITY,
      Number.NaN,
    ]);
  }
  expect([logTwoTails(1, 0), logChiSquareTail(1, 0), criticalValue(0.05, 0)]).toEqual([
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ]);
});
