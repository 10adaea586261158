import { LDLT } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  compose,
  diagonal,
  diagonalOf,
  gram,
  lowerTriangle,
  mapCells,
  multiply,
  multiplyVector,
  pickColumns,
  pickRows,
  range,
  times,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectExactly, expectPermutation, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { dummyDesign, ofRank, positiveDefinite, random, randomVector, tridiagonal } from '../support/samples.js';

function expectFactors(a, ldlt) {
  const [l, order] = [ldlt.matrixL().toArray(), ldlt.permutation()];
  expectPermutation(order, a.length);
  expectExactly(l, lowerTriangle(l));
  expectExactly(diagonalOf(l), range(a.length).fill(1));
  expectClose(compose(l, ldlt.vectorD(), l), pickColumns(pickRows(a, order), order));
  expectClose(ldlt.reconstructedMatrix(), a);
}

/** Indefinite, with a diagonal large enough that any order of pivots is stable. */
const mixedSigns = (n, from = 1) =>
  mapCells(positiveDefinite(n, from), (value, i, j) => (i === j && i % 2 ? -value : value));

test.each(referenceCases('definite'))('solves as R does for %s', (_, { a, b, solve }) => {
  expectClose(new LDLT(a).solve(b), solve, 1e-12);
});

test.each([
  ['positive definite', positiveDefinite],
  ['indefinite', mixedSigns],
])('multiplies back and solves %s matrices at any size and layout', (_, make) => {
  forAll({ n: size, count: size, seed, layout }, ({ n, count, seed, layout }) => {
    const [a, x] = [make(n, seed), random(n, count, seed + 1)];
    const ldlt = new LDLT(LAYOUTS[layout](a));
    expectFactors(a, ldlt);
    expectClose(ldlt.solve(multiply(a, x)), x);
  });
});

test.each([
  [193, 1],
  [387, 1],
  [51, 1e200],
  [51, 1e-200],
])('multiplies back and solves at size %i with cells near %d', (n, unit) => {
  const [a, x] = [times(mixedSigns(n), unit), randomVector(n)];
  const ldlt = new LDLT(a);
  expectFactors(a, ldlt);
  expectClose(ldlt.solve(multiplyVector(a, x)), x);
});

test('pivots on the largest diagonal cell that remains after elimination', () => {
  const ldlt = new LDLT([
    [9, 0, 9],
    [0, 2, 0],
    [9, 0, 10],
  ]);
  expect(ldlt.permutation()).toEqual(Int32Array.of(2, 1, 0));
  expectClose(ldlt.vectorD(), [10, 2, 0.9]);
});

test.each([
  [[2, 1], true, false],
  [[2, 0], true, false],
  [[-2, -1], false, true],
  [[-2, 0], false, true],
  [[2, -1], false, false],
  [[0, 0], true, true],
])('a diagonal of %j: isPositive %s, isNegative %s', (values, positive, negative) => {
  const ldlt = new LDLT(diagonal(values));
  expect([ldlt.isPositive(), ldlt.isNegative()]).toEqual([positive, negative]);
});

test('a singular cross-product is positive, though rounding leaves a negative pivot', () => {
  const inMixedUnits = (from) => mapCells(random(5, 6, from), (value, _, j) => value * 100 ** j);
  const factored = range(200).map((from) => new LDLT(gram(inMixedUnits(from))));
  expect(factored.some((ldlt) => Math.min(...ldlt.vectorD()) < 0)).toBe(true);
  expect(factored.every((ldlt) => ldlt.isPositive() && !ldlt.isNegative())).toBe(true);
});

test.each([
  ['a pivot a little past rounding', tridiagonal([1, 1 - 1e-13], () => 1)],
  ['a negative pivot in far smaller units', diagonal([1e200, -1e-200])],
  ['a pivot near rounding that the next one offsets', tridiagonal([1, 1 - 1e-14, 0], (i) => (i === 0 ? 1 : 1e-11))],
])('a matrix is not positive with %s', (_, a) => {
  expect(new LDLT(a).isPositive()).toBe(false);
});

describe.each([
  ['a small one', gram(ofRank(6, 5, 3)), 3],
  ['a large one', gram(random(70, 150)), 70],
  ['that of dummy columns', gram(dummyDesign(210, 35)), 35],
  ['zeros', zeros(4, 4), 0],
])('a semidefinite matrix, %s,', (_, a, rank) => {
  test('has exact zeros in D beyond its rank', () => {
    const ldlt = new LDLT(a);
    expectFactors(a, ldlt);
    expectExactly(
      ldlt.vectorD().map(Math.sign),
      range(a.length).map((k) => Number(k < rank)),
    );
    expect(ldlt.isPositive()).toBe(true);
  });

  test('solves a consistent system and refuses another', () => {
    const ldlt = new LDLT(a);
    const b = multiplyVector(a, randomVector(a.length));
    expectClose(multiplyVector(a, ldlt.solve(b)), b, 1e-11);
    expectRefusal(() => ldlt.solve(randomVector(a.length)), 'ERR_SINGULAR');
  });
});

test.each([
  ['a zero diagonal', tridiagonal([0, 0], () => 1)],
  ['a tiny diagonal', tridiagonal([1e-14, 1e-14], () => 1)],
  ['a zero diagonal after one step', tridiagonal([5, 0, 0], (i) => i)],
])('refuses an indefinite matrix with %s', (_, a) => {
  expectRefusal(() => new LDLT(a), 'ERR_NOT_POSITIVE_DEFINITE', 'LDLT');
});
