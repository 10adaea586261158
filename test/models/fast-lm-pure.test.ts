import { fastLmPure } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { dot, multiplyVector, range, scaleColumns, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal, expectWithin } from '../support/assertions.js';
import { exactLeastSquares } from '../support/exact.js';
import { LAYOUTS } from '../support/layouts.js';
import { LM_METHODS } from '../support/methods.js';
import { fingerprint } from '../support/operations.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { integers, random, randomVector, wellConditioned } from '../support/samples.js';

const FIELDS = ['coefficients', 'se', 'residuals', 's'];

describe.each(LM_METHODS)('%s', (method) => {
  test.each(referenceCases('lm'))('agrees with lm for %s', (_, { x, y, weights, ...expected }) => {
    const fit = fastLmPure(x, y, { method, weights });
    expect(fit).toMatchObject({ rank: expected.rank, dfResidual: expected.dfResidual });
    for (const field of [...FIELDS, 'fittedValues']) expectClose(fit[field], expected[field], 1e-10);
  });

  test('leaves residuals orthogonal to the columns, at any shape and layout', () => {
    const check = ({ extra, cols, seed, layout }) => {
      const rows = cols + 3 * extra;
      const [x, y] = [wellConditioned(rows, cols, seed), randomVector(rows, seed + 7)];
      const fit = fastLmPure(LAYOUTS[layout](x), y, { method });
      const fitted = multiplyVector(x, fit.coefficients);
      const residuals = y.map((value, i) => value - fitted[i]);
      expect(fit).toMatchObject({ rank: cols, dfResidual: rows - cols });
      expectWithin(multiplyVector(transpose(x), residuals), range(cols).fill(0), 1e-12);
      expectWithin([[...fit.fittedValues], [...fit.residuals]], [fitted, residuals], 1e-13);
      expectClose(fit.s, Math.sqrt(dot(residuals, residuals) / (rows - cols)));
    };
    forAll({ extra: size, cols: size, seed, layout }, check, 15);
  });

  test.each([
    [127, 7],
    [257, 9],
    [1031, 10],
    [2051, 8],
    [20_011, 3],
  ])('agrees with exact arithmetic at %i × %i, with and without weights', (rows, cols) => {
    const [x, [y]] = [integers(rows, cols), integers(1, rows, 2)];
    for (const weights of [undefined, range(rows).map((i) => 1 + (i % 5))]) {
      const [fit, exact] = [fastLmPure(x, y, { method, weights }), exactLeastSquares(x, y, weights)];
      for (const field of FIELDS) expectClose(fit[field], exact[field], 1e-12);
    }
  });

  test('recovers the coefficients of 201 columns', () => {
    const [x, coefficients] = [random(1031, 201), randomVector(201)];
    expectClose(fastLmPure(x, multiplyVector(x, coefficients), { method }).coefficients, coefficients);
  });

  test('recovers the coefficients at any width, from several shards of rows', () => {
    const check = ({ cols, extra, seed }) => {
      const [x, coefficients] = [random(2048 + extra, cols, seed), randomVector(cols, seed + 7)];
      expectClose(fastLmPure(x, multiplyVector(x, coefficients), { method }).coefficients, coefficients);
    };
    forAll({ cols: size, extra: size, seed }, check, 5);
  });

  describe('does not depend on units', () => {
    const [x, y] = [random(300, 4), randomVector(300)];
    const exact = exactLeastSquares(x, y);

    test.each([
      ['columns far apart', [1, 1e12, 1e-12, 1e5], 1],
      ['columns from 1e-200 to 1e200', [1e200, 1, 1e-200, 1e100], 1],
      ['columns whose products overflow and underflow', [1e130, 1e200, 1e-130, 1e-200], 1],
      ['everything near 1e200', [1e200, 1e200, 1e200, 1e200], 1e200],
      ['everything near 1e-200', [1e-200, 1e-200, 1e-200, 1e-200], 1e-200],
      ['a response near 1e200', [1, 1, 1, 1], 1e200],
    ])('%s', (_, units, yUnit) => {
      const fit = fastLmPure(scaleColumns(x, units), times([y], yUnit)[0], { method });
      const converted = (values) => values.map((value, j) => value * (yUnit / units[j]));
      expectEachClose(fit.coefficients, converted(exact.coefficients), 1e-11);
      expectEachClose(fit.se, converted(exact.se), 1e-11);
      expectClose(fit.s, exact.s * yUnit);
    });

    test.each([1e200, 1e-200])('weights near %d', (weight) => {
      const fit = fastLmPure(x, y, { method, weights: y.map(() => weight) });
      expectClose(fit.coefficients, exact.coefficients, 1e-12);
      expectClose(fit.se, exact.se, 1e-12);
      expectClose(fit.s, exact.s * Math.sqrt(weight));
    });
  });

  test('a row of weight 0 has no say, however far out', () => {
    const [x, y] = [random(30, 3), randomVector(30)];
    const fit = fastLmPure([...x, [1e100, 0, 0]], [...y, -1e100], { method, weights: [...y.map(() => 1), 0] });
    const exact = exactLeastSquares(x, y);
    expect(fit.dfResidual).toBe(27);
    for (const field of ['coefficients', 'se', 's']) expectClose(fit[field], exact[field], 1e-12);
  });

  test('a square system has no residual degrees of freedom, and so no standard errors', () => {
    const [x, coefficients] = [wellConditioned(5, 5), randomVector(5)];
    const fit = fastLmPure(x, multiplyVector(x, coefficients), { method });
    expectClose(fit.coefficients, coefficients);
    expect(fit).toMatchObject({ dfResidual: 0, s: Number.NaN, se: new Float64Array(5).fill(Number.NaN) });
  });

  test('a response of zeros gives zeros', () => {
    const fit = fastLmPure(random(9, 2), range(9).fill(0), { method });
    expectWithin([...fit.coefficients, ...fit.se, fit.s], range(5).fill(0), 0);
  });
});

test('methods go by number too, and 0 is the default', () => {
  const [x, y] = [random(300, 9), randomVector(300)];
  const run = (method) => fingerprint(fastLmPure(x, y, { method }));
  expect(range(6).map(run)).toEqual(LM_METHODS.slice(0, 6).map(run));
  expect(run(undefined)).toEqual(run(0));
});

describe('the default method on many rows, where it may use the cross-product', () => {
  const rows = 33_001;
  const [base, noise] = [random(rows, 4), randomVector(rows)];
  const weights = randomVector(rows, 3).map((value) => value + 1);

  test.each([
    ['distinct columns', ([a, b, c]) => [1, a, b, c]],
    ['a column with a large mean', ([a, b, c]) => [1, a + 300, b, c]],
    ['columns that are close', ([a, b, c]) => [1, a, a + 1e-4 * b, c]],
    ['columns near 1e200 and 1e-200', ([a, b, c]) => [1, 1e200 * a, 1e-200 * b, c]],
  ])('has the digits of a QR for %s', (_, columns) => {
    const x = base.map(columns);
    const y = base.map(([a, b, c], i) => 2 + a - b + c + noise[i]);
    for (const options of [{}, { weights }]) {
      const [fit, byQr] = [fastLmPure(x, y, options), fastLmPure(x, y, { ...options, method: 'qr' })];
      for (const field of ['coefficients', 'se', 's']) expectEachClose(fit[field], byQr[field], 1e-11);
    }
  });

  test('drops a column that depends on others, and names a cell that is not finite', () => {
    const dependent = base.map(([a, b]) => [a, b, a + b]);
    expect(fastLmPure(dependent, noise).rank).toBe(2);
    expectRefusal(() => fastLmPure(base.with(100, [0, Number.NaN, 0, 0]), noise), 'ERR_NOT_FINITE', 'row 100');
  });
});
