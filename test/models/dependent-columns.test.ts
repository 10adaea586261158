import { fastLmPure, glm, lm, lmStream } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { multiplyVector, pickColumns, range, scaleColumns, transpose, zeros } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { exactLeastSquares } from '../support/exact.js';
import { forAll, seed, size } from '../support/properties.js';
import { reference, referenceCases } from '../support/reference.js';
import { dummyDesign, random, randomVector, withDependentColumns } from '../support/samples.js';

const DROPPING = ['colpiv-qr', 'ordered-qr'];
const SHORTEST = ['svd', 'eigen'];
const REFUSING = ['qr', 'llt', 'ldlt'];

const missingIn = (values) => range(values.length).filter((j) => Number.isNaN(values[j]));

describe.each(referenceCases('lm-aliased'))('%s', (_, { x, y, weights, ...expected }) => {
  test('ordered-qr drops what lm drops', () => {
    const fit = fastLmPure(x, y, { method: 'ordered-qr', weights });
    for (const [field, value] of Object.entries(expected)) expectClose(fit[field], value, 1e-11);
  });

  test.each(['colpiv-qr', ...SHORTEST])('%s fits as lm does', (method) => {
    const fit = fastLmPure(x, y, { method, weights });
    expect(fit).toMatchObject({ rank: expected.rank, dfResidual: expected.dfResidual });
    expectClose(fit.s, expected.s, 1e-11);
    // In a row of weight 0, the fitted value depends on which solution was chosen.
    const counted = (values) => [...values].filter((_, i) => weights?.[i] !== 0);
    expectClose(counted(fit.fittedValues), counted(expected.fittedValues), 1e-11);
  });

  test.each(REFUSING)('%s refuses', (method) => {
    expectRefusal(() => fastLmPure(x, y, { method, weights }), 'ERR_SINGULAR', 'fastLmPure');
  });
});

test('ordered-qr drops each column that depends on earlier ones', () => {
  forAll({ cols: size, seed }, ({ cols, seed }) => {
    const { x, dependent } = withDependentColumns(3 * cols + 5, cols, seed);
    const fit = fastLmPure(x, randomVector(x.length, seed), { method: 'ordered-qr' });
    expect([missingIn(fit.coefficients), missingIn(fit.se)]).toEqual([dependent, dependent]);
  });
});

test.each(DROPPING)('%s gives the exact fit on the columns that it keeps', (method) => {
  const { x, dependent } = withDependentColumns(301, 12);
  const y = randomVector(301, 5);
  const fit = fastLmPure(x, y, { method });
  const kept = range(12).filter((j) => !Number.isNaN(fit.coefficients[j]));
  expect(dependent).not.toEqual([]);
  expect(kept).toHaveLength(12 - dependent.length);
  const exact = exactLeastSquares(pickColumns(x, kept), y);
  expectClose(pickColumns([fit.coefficients, fit.se], kept), [exact.coefficients, exact.se], 1e-12);
});

describe.each(SHORTEST)('%s gives the shortest solution', (method) => {
  test('as MASS::ginv does', () => {
    const { a, ginv } = reference('pseudo-inverse')['a wide matrix of rank 2'];
    const y = randomVector(a.length);
    expectClose(fastLmPure(a, y, { method }).coefficients, multiplyVector(ginv, y), 1e-11);
  });

  test('in the units of the columns as given', () => {
    const x = scaleColumns(
      withDependentColumns(200, 12).x,
      range(12).map((j) => j + 1),
    );
    const shortest = multiplyVector(transpose(x), randomVector(200, 5));
    expectClose(fastLmPure(x, multiplyVector(x, shortest), { method }).coefficients, shortest, 1e-11);
  });
});

describe.each([...DROPPING, ...SHORTEST])('the rank by %s', (method) => {
  const rankOf = (x, options) => fastLmPure(x, randomVector(x.length), { method, ...options }).rank;

  test('sees dependent dummies and constants among many rows', () => {
    expect(rankOf(dummyDesign(20_011, 30))).toBe(30);
    expect(rankOf(randomVector(20_011, 4).map((value) => [1, value, 0.1]))).toBe(2);
  });

  test('does not depend on units', () => {
    expect(rankOf(scaleColumns(dummyDesign(60, 3), [1e-30, 1, 1e30, 1e10]))).toBe(3);
  });

  test.each([
    [1e-5, undefined, 2],
    [1e-9, undefined, 1],
    [1e-5, 1e-3, 1],
    [1e-9, 1e-12, 2],
  ])('of two columns %d apart, with tol %o, is %i', (gap, tol, rank) => {
    const x = random(100, 2).map(([a, b]) => [a, a + gap * b]);
    expect(rankOf(x, { tol })).toBe(rank);
  });

  test('is the number of rows where there are more columns', () => {
    const y = randomVector(7);
    const fit = fastLmPure(random(7, 30), y, { method });
    expect(fit).toMatchObject({ rank: 7, dfResidual: 0, s: Number.NaN });
    expectClose(fit.fittedValues, y);
  });

  test('is 0 for zeros, which explain nothing', () => {
    const fit = fastLmPure(zeros(4, 2), [1, -1, 1, -1], { method });
    expect(fit).toMatchObject({ rank: 0, dfResidual: 4, s: 1 });
    expectExactly(fit.residuals, [1, -1, 1, -1]);
    expectExactly(fit.coefficients, range(2).fill(DROPPING.includes(method) ? Number.NaN : 0));
  });
});

test.each(REFUSING)('%s refuses more columns than rows', (method) => {
  expectRefusal(() => fastLmPure(random(3, 5), [1, 2, 3], { method }), 'ERR_SINGULAR');
});

test('a column whose length overflows is refused, not dropped as dependent', () => {
  const x = [
    [1, 1.5e308],
    [0, 1.5e308],
    [0, 0],
  ];
  expectRefusal(() => fastLmPure(x, [1, 2, 1]), 'ERR_NOT_FINITE', /overflow/);
});

test.each([
  [30, 0],
  [60, 1],
])(
  '%d columns that each pass the tolerance, with a condition near 2 to that power, give %d warnings',
  async (cols, count) => {
    const x = Array.from({ length: cols + 5 }, (_, i) =>
      Array.from({ length: cols }, (_, j) => (j > i ? -1 : Number(j === i))),
    );
    const data = { x, y: x.map((_, i) => i % 3) };
    for (const model of [lm('y ~ 0 + x', data), await lmStream('y ~ 0 + x', () => [data])]) {
      expect(model.rank).toBe(cols);
      expect(model.warnings).toEqual(Array(count).fill(expect.stringContaining('dependent to within rounding')));
    }
  },
);

test.each([1e-13, 1e-14])('a glm finds a dependent column at an epsilon of %d', (epsilon) => {
  const x = range(200).map((i) => 3 + Math.sin(i));
  const z = range(200).map((i) => 150 + 60 * Math.cos(i * i));
  const data = { x, z, sum: x.map((value, i) => value + z[i]), y: x.map((value, i) => 9 * value + Math.sin(7 * i)) };
  const model = glm('y ~ x + z + sum', data, { link: 'log', epsilon });
  expect(model.converged).toBe(true);
  expectClose(model.coefficients, [...glm('y ~ x + z', data, { link: 'log', epsilon }).coefficients, Number.NaN], 1e-7);
});
