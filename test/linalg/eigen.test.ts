import { ComplexMatrix, eigen, Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  add,
  ascending,
  column,
  descending,
  diagonal,
  diagonalOf,
  generate,
  mapCells,
  multiply,
  oneNorm,
  range,
  scaleColumns,
  subtract,
  sum,
  times,
  upperTriangle,
  withSignsOf,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectOrthonormalColumns, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { ofRank, random, symmetric, tridiagonal } from '../support/samples.js';

/** Real and imaginary parts, whichever form the result has. */
function partsOf({ complex, values, vectors }) {
  expect(vectors).toBeInstanceOf(complex ? ComplexMatrix : Matrix);
  expect(values).toBeInstanceOf(complex ? Array : Float64Array);
  const n = values.length;
  if (!complex) return { re: [...values], im: range(n).fill(0), x: vectors.toArray(), y: zeros(n, n) };
  const [re, im] = [values.map((z) => z.re), values.map((z) => z.im)];
  return { re, im, x: vectors.real().toArray(), y: vectors.imag().toArray() };
}

function expectEigenpairs(a, result) {
  const { re, im, x, y } = partsOf(result);
  const allowed = 1e-13 * oneNorm(a);
  expectWithin(multiply(a, x), subtract(scaleColumns(x, re), scaleColumns(y, im)), allowed);
  expectWithin(multiply(a, y), add(scaleColumns(x, im), scaleColumns(y, re)), allowed);
  expectWithin(sum(re), sum(diagonalOf(a)), 10 * allowed);
  expect(result.complex).toBe(im.some((value) => value !== 0));

  const lengths = re.map((_, j) => Math.hypot(...column(x, j), ...column(y, j)));
  expectClose(lengths, range(a.length).fill(1));
  const moduli = re.map((value, j) => Math.hypot(value, im[j]));
  expectClose(moduli, descending(moduli));
}

describe('of a symmetric matrix', () => {
  test.each(referenceCases('eigen-symmetric'))('agrees with R, but for signs, for %s', (_, expected) => {
    const { complex, values, vectors } = eigen(expected.a);
    expect(complex).toBe(false);
    expectClose(values, expected.values);
    expectClose(withSignsOf(expected.vectors, vectors.toArray()), expected.vectors, 1e-12);
  });

  test('descends by value, with orthonormal vectors, at any size and layout', () => {
    forAll({ n: size, seed, layout }, ({ n, seed, layout }) => {
      const a = symmetric(n, seed);
      const { values, vectors } = eigen(LAYOUTS[layout](a));
      expect([...values]).toEqual(descending(values));
      expectOrthonormalColumns(vectors.toArray());
      expectClose(multiply(a, vectors.toArray()), scaleColumns(vectors.toArray(), values));
    });
  });

  test('symmetric: true reads the lower triangle', () => {
    const a = tridiagonal([2, 2], () => 1);
    a[0][1] = 99;
    expectClose(eigen(a, { symmetric: true }).values, [3, 1]);
  });

  test('symmetric: false orders by modulus', () => {
    expectClose(eigen(diagonal([1, -3, 2])).values, [2, 1, -3]);
    expectClose(eigen(diagonal([1, -3, 2]), { symmetric: false }).values, [-3, 2, 1]);
  });
});

describe('of a general matrix', () => {
  test.each(referenceCases('eigen-general'))('has the values of R, in its order, for %s', (_, expected) => {
    const result = eigen(expected.a);
    const { re, im } = partsOf(result);
    expect(result.complex).toBe(expected.complex);
    expectClose([re, im], [expected.re, expected.im], 1e-12);
    expectEigenpairs(expected.a, result);
  });

  test('gives pairs with A v = λ v at any size and layout', () => {
    forAll({ n: size, seed, layout }, ({ n, seed, layout }) => {
      const a = random(n, n, seed);
      expectEigenpairs(a, eigen(LAYOUTS[layout](a)));
    });
  });

  test.each([
    ['size 203', () => random(203, 203)],
    ['cells near 1e200', () => times(random(27, 27), 1e200)],
    ['cells near 1e-200', () => times(random(27, 27), 1e-200)],
    ['a triangle', () => upperTriangle(random(40, 40))],
    ['low rank', () => ofRank(40, 40, 5)],
    ['a Jordan block', () => generate(30, 30, (i, j) => 2 * Number(i === j) + Number(j === i + 1))],
    ['a nilpotent shift', () => generate(30, 30, (i, j) => Number(i === j + 1))],
    ['a skew-symmetric matrix', () => mapCells(symmetric(31), (value, i, j) => value * Math.sign(i - j))],
    ['repeated rotations', () => generate(12, 12, (i, j) => ((i ^ 1) === j ? i - j : 0))],
  ])('gives pairs with A v = λ v for %s', (_, make) => {
    const a = make();
    expectEigenpairs(a, eigen(a));
  });

  test('balances a row whose length overflows', () => {
    const a = generate(3, 3, (i, j) => (i === 0 && j > 0 ? 1.5e308 : i > 0 && j === 0 ? 2 ** -10 : 0));
    const largest = Math.sqrt(1.5e308 * 2 ** -9);
    expectClose(ascending(eigen(a).values), [-largest, 0, largest]);
  });

  test.each([3, 4, 25])('finds the roots of unity of a cycle of %i, where plain shifts stall', (n) => {
    const a = generate(n, n, (i, j) => Number((i + 1) % n === j));
    const result = eigen(a);
    const { re, im } = partsOf(result);
    const angles = range(n).map((k) => (2 * Math.PI * k) / n);
    expectClose([ascending(re), ascending(im)], [ascending(angles.map(Math.cos)), ascending(angles.map(Math.sin))]);
    expectEigenpairs(a, result);
  });
});
