import { det, logDet } from 'eigenstat';
import { expect, test } from 'vitest';
import { diagonal, mapCells, times, zeros } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { random, withKnownDeterminant } from '../support/samples.js';

test.each([...referenceCases('square'), ...referenceCases('definite')])('agree with R for %s', (_, expected) => {
  expectClose(det(expected.a), expected.det, 1e-12);
  const { modulus, sign } = logDet(expected.a);
  expectWithin(modulus, expected.logDet.modulus, 1e-12);
  expect(sign).toBe(expected.logDet.sign);
});

test('give the product of known pivots at any size and layout', () => {
  forAll({ n: size, seed, layout }, ({ n, seed, layout }) => {
    const { a, modulus, sign } = withKnownDeterminant(n, seed);
    expectClose(det(LAYOUTS[layout](a)), sign * Math.exp(modulus), 1e-12);
    expect(logDet(LAYOUTS[layout](a))).toEqual({ modulus: expect.closeTo(modulus, 11), sign });
  });
});

test.each([
  [1e200, Infinity],
  [1e-200, 0],
])('logDet holds with cells near %d, where the size of det is %d', (unit, limit) => {
  const { a, modulus, sign } = withKnownDeterminant(27);
  expectExactly(det(times(a, unit)), sign * limit);
  expect(logDet(times(a, unit))).toEqual({ modulus: expect.closeTo(modulus + 27 * Math.log(unit), 9), sign });
});

test('det is right where only a partial product is out of range', () => {
  expectClose(det(diagonal([1e200, 1e200, -1e-200, 1e-200])), -1, 1e-12);
  expectClose(det(diagonal([1e-200, 1e-200, 1e200, 1e200])), 1, 1e-12);
});

test.each([
  ['zeros', zeros(3, 3)],
  ['a negative pivot and a zero', diagonal([-1, 0])],
  ['a zero row', mapCells(random(50, 50), (value, i) => (i === 20 ? 0 : value))],
])('a singular matrix is no error: %s', (_, a) => {
  expectExactly(det(a), 0);
  expect(logDet(a)).toEqual({ modulus: -Infinity, sign: 1 });
});
