import { LLT } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  diagonalOf,
  identity,
  lowerTriangle,
  mapCells,
  multiply,
  multiplyVector,
  times,
  transpose,
} from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { geometric, positiveDefinite, random, randomVector } from '../support/samples.js';

function expectFactors(a, llt) {
  const l = llt.matrixL().toArray();
  expectExactly(l, lowerTriangle(l));
  expectExactly(llt.matrixU(), transpose(l));
  expect(Math.min(...diagonalOf(l))).toBeGreaterThan(0);
  expectClose(multiply(l, transpose(l)), a);
}

test.each(referenceCases('definite'))('agrees with R for %s', (_, { a, b, ...expected }) => {
  const llt = new LLT(a);
  expectClose(llt.matrixU(), expected.chol);
  expectClose(llt.solve(b), expected.solve, 1e-12);
  expectClose(llt.inverse(), expected.inverse, 1e-12);
  expectClose(llt.logDeterminant(), expected.logDet.modulus);
  expectClose(llt.rcond(), expected.rcond, 0.5);
});

test('multiplies back, solves and inverts at any size and layout', () => {
  forAll({ n: size, count: size, seed, layout }, ({ n, count, seed, layout }) => {
    const [a, x] = [positiveDefinite(n, seed), random(n, count, seed + 1)];
    const llt = new LLT(LAYOUTS[layout](a));
    expectFactors(a, llt);
    expectClose(llt.solve(LAYOUTS[layout](multiply(a, x))), x);
    expectClose(multiply(a, llt.inverse().toArray()), identity(n));
  });
});

test.each([
  [193, 1],
  [257, 1],
  [391, 1],
  [51, 1e200],
  [51, 1e-200],
])('multiplies back and solves at size %i with cells near %d', (n, unit) => {
  const [a, x] = [times(positiveDefinite(n), unit), randomVector(n)];
  const llt = new LLT(a);
  expectFactors(a, llt);
  expectClose(llt.solve(multiplyVector(a, x)), x);
});

test('keeps the small cells of a graded matrix', () => {
  const units = geometric(40, 1e-60);
  const a = mapCells(positiveDefinite(40), (value, i, j) => value * (units[i] * units[j]));
  const l = new LLT(a).matrixL().toArray();
  expectEachClose(diagonalOf(multiply(l, transpose(l))), diagonalOf(a));
});

describe('refuses a matrix that is not positive definite', () => {
  test.each([0, 70, 199])('because of cell %i of the diagonal', (k) => {
    const a = positiveDefinite(200);
    a[k][k] = -1;
    expectRefusal(() => new LLT(a), 'ERR_NOT_POSITIVE_DEFINITE', 'LLT');
  });

  test('but only semidefinite', () => {
    expectRefusal(() => new LLT(multiply([[2], [3]], [[2, 3]])), 'ERR_NOT_POSITIVE_DEFINITE');
  });
});
