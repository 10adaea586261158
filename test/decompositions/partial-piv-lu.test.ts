import { PartialPivLU } from 'eigenstat';
import { expect, test } from 'vitest';
import {
  diagonal,
  identity,
  largest,
  mapCells,
  multiply,
  multiplyVector,
  oneNorm,
  pickRows,
  times,
  upperTriangle,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectPermutation, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { geometric, ofRank, random, randomVector, wellConditioned, withSingularValues } from '../support/samples.js';

function expectFactors(a, lu) {
  const packed = lu.matrixLU().toArray();
  const l = mapCells(packed, (value, i, j) => (i > j ? value : Number(i === j)));
  expectPermutation(lu.permutation(), a.length);
  expect(largest(l.flat()), 'the largest multiplier').toBe(1);
  expectClose(multiply(l, upperTriangle(packed)), pickRows(a, lu.permutation()), 1e-12);
}

test.each(referenceCases('lu'))('has the factors of LAPACK for %s', (_, { a, packed, permutation }) => {
  const lu = new PartialPivLU(a);
  expect(lu.permutation()).toEqual(Int32Array.from(permutation));
  expectClose(lu.matrixLU(), packed);
});

test.each(referenceCases('square'))('agrees with R for %s', (_, { a, b, ...expected }) => {
  const lu = new PartialPivLU(a);
  expectClose(lu.solve(b), expected.solve);
  expectClose(lu.inverse(), expected.inverse);
  expectClose(lu.determinant(), expected.det);
  expectClose(lu.rcond(), expected.rcond, 0.5);
});

test('multiplies back at any size and layout', () => {
  forAll({ n: size, seed, layout }, ({ n, seed, layout }) => {
    const a = random(n, n, seed);
    expectFactors(a, new PartialPivLU(LAYOUTS[layout](a)));
  });
});

test('solves and inverts at any size', () => {
  forAll({ n: size, count: size, seed }, ({ n, count, seed }) => {
    const [a, x] = [wellConditioned(n, n, seed), random(n, count, seed + 5)];
    const lu = new PartialPivLU(a);
    expectClose(lu.solve(multiply(a, x)), x);
    expectClose(multiply(a, lu.inverse().toArray()), identity(n));
  });
});

test.each([
  [193, 1],
  [257, 1],
  [391, 1],
  [51, 1e200],
  [51, 1e-200],
])('multiplies back and solves at size %i with cells near %d', (n, unit) => {
  const [a, x] = [times(random(n, n), unit), randomVector(n)];
  const lu = new PartialPivLU(a);
  expectFactors(a, lu);
  expectClose(lu.solve(multiplyVector(a, x)), x, 1e-9);
});

test.each([1e-2, 1e-6, 1e-11])('rcond is near the true value where singular values fall to %d', (smallest) => {
  const values = geometric(45, smallest);
  const a = withSingularValues(45, 45, values, 1);
  const lu = new PartialPivLU(a);
  const inverse = lu.inverse().toArray();
  expectClose(multiply(a, inverse), identity(45), 1e-13 / smallest);
  const ratio = lu.rcond() * oneNorm(a) * oneNorm(inverse);
  expect(ratio).toBeGreaterThan(0.99);
  expect(ratio).toBeLessThan(3);
});

test.each([
  ['zeros', zeros(3, 3)],
  ['a zero column', mapCells(random(70, 70), (value, _, j) => (j === 33 ? 0 : value))],
  ['dependent columns', ofRank(40, 40, 25)],
  ['a condition number above 1 / epsilon', diagonal([1, 1e-17])],
])('factors %s, but refuses to solve or invert', (_, a) => {
  const lu = new PartialPivLU(a);
  expectFactors(a, lu);
  expect(lu.rcond()).toBeLessThan(Number.EPSILON);
  expectRefusal(() => lu.solve(randomVector(a.length)), 'ERR_SINGULAR');
  expectRefusal(() => lu.inverse(), 'ERR_SINGULAR');
});
