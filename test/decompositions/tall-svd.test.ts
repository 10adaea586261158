import { BDCSVD, svd } from 'eigenstat';
import { expect, test } from 'vitest';
import { compose, generate, multiplyVector, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectOrthonormalColumns, expectRefusal, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { fingerprint } from '../support/operations.js';
import { forAll, seed, size } from '../support/properties.js';
import { dummyDesign, geometric, ofRank, random, randomVector, withSingularValues } from '../support/samples.js';

// Each matrix has at least 32 rows for each column and 65,536 cells, and so is factorised in blocks of rows.

function expectFactors(a) {
  const { d, u, v } = svd(a);
  expectOrthonormalColumns(u.toArray());
  expectOrthonormalColumns(v.toArray());
  expectWithin(compose(u.toArray(), d, v.toArray()), a, 5e-14 * d[0]);
  expectClose(new BDCSVD(a, { vectors: 'none' }).singularValues(), d);
  return d;
}

test('multiplies back at any width, whatever rows are left over', () => {
  const check = ({ width, extra, seed }) => {
    const cols = 6 + (width % 30);
    expectFactors(random(Math.ceil(65_536 / cols) + extra, cols, seed));
  };
  forAll({ width: size, extra: size, seed }, check, 8);
});

test.each([
  ['three columns', () => random(22_003, 3)],
  ['a wide matrix', () => transpose(random(3301, 21))],
  ['dependent columns', () => ofRank(3301, 21, 7)],
  ['indicator columns', () => dummyDesign(3301, 21)],
  ['rows of zeros before the rest', () => random(3301, 21).map((row, i) => (i < 3000 ? row.map(() => 0) : row))],
  ['zeros', () => generate(3301, 21, () => 0)],
])('has orthonormal vectors and multiplies back for %s', (_, make) => {
  expectFactors(make());
});

test('multiplies a vector back with too many columns for tiles', () => {
  const [a, x] = [random(6211, 193), randomVector(193)];
  const { d, u, v } = svd(a);
  const [left, right] = [u.toArray(), v.toArray()];
  const scaled = multiplyVector(transpose(right), x).map((value, k) => value * d[k]);
  expectClose(multiplyVector(left, scaled), multiplyVector(a, x));
  expectClose(multiplyVector(transpose(left), multiplyVector(left, x)), x);
});

test('recovers singular values that fall to 1e-12', () => {
  const values = geometric(45, 1e-12);
  expectClose(expectFactors(withSingularValues(1501, 45, values)), values);
});

test.each([2 ** -1000, 2 ** -460, 2 ** 460, 2 ** 1000])('scales with a factor of %d', (factor) => {
  const a = random(3301, 21);
  const expected = svd(a).d.map((value) => value * factor);
  expectClose(expectFactors(times(a, factor)), expected);
});

test('has the same bits in any layout', () => {
  const a = random(3301, 21);
  for (const layout of Object.values(LAYOUTS)) expect(fingerprint(svd(layout(a)))).toEqual(fingerprint(svd(a)));
});

test.each([
  [0, 0, Number.NaN],
  [1700, 9, Number.POSITIVE_INFINITY],
  [3300, 20, Number.NaN],
  [3300, 20, Number.NEGATIVE_INFINITY],
])('names a cell that is not finite at row %i, column %i', (row, col, value) => {
  const a = random(3301, 21);
  a[row][col] = value;
  expectRefusal(() => svd(a), 'ERR_NOT_FINITE', `row ${row}`, `column ${col}`);
  expectRefusal(() => new BDCSVD(a, { vectors: 'none' }), 'ERR_NOT_FINITE', `row ${row}`, `column ${col}`);
});
