import { BDCSVD, JacobiSVD } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  compose,
  descending,
  diagonal,
  firstColumns,
  generate,
  multiply,
  multiplyVector,
  range,
  scaleColumns,
  transpose,
} from '../support/arithmetic.js';
import {
  expectClose,
  expectEachClose,
  expectOrthonormalColumns,
  expectRefusal,
  expectWithin,
} from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { reference, referenceCases } from '../support/reference.js';
import { geometric, ofRank, random, randomVector, SPECTRA, withSingularValues } from '../support/samples.js';
import { FULL_RANK, GRADED, RANK_DEFICIENT } from '../support/shapes.js';

function expectFactors(a, svd) {
  const [u, d, v] = [svd.matrixU().toArray(), svd.singularValues(), svd.matrixV().toArray()];
  expect(d).toHaveLength(Math.min(a.length, a[0].length));
  expect([...d]).toEqual(descending(d.map(Math.abs)));
  expectOrthonormalColumns(u);
  expectOrthonormalColumns(v);
  expectWithin(compose(firstColumns(u, d.length), d, firstColumns(v, d.length)), a, 5e-14 * d[0]);
}

const bidiagonal = (n, main, above) =>
  generate(n, n, (i, j) => {
    if (i === j) return main(i);
    return j === i + 1 ? above(i) : 0;
  });

const BIDIAGONALS = [
  ['ones', () => 1, () => 1],
  ['a shift', () => 0, () => 1],
  ['zeros on the diagonal', (i) => i % 5, () => 1],
  ['zeros above the diagonal', (i) => 1 + (i % 4), (i) => i % 7],
  ['nearly the identity', () => 1, () => 1e-15],
  ['a steep fall', (i) => 2 ** (-4 * i), (i) => 2 ** (-4 * i - 1)],
  ['a steep rise', (i) => 2 ** (4 * i), (i) => 2 ** (4 * i + 1)],
  ['negative cells', (i) => -1 - i, (i) => (-1) ** i],
];

describe.each([
  ['JacobiSVD', JacobiSVD],
  ['BDCSVD', BDCSVD],
])('%s', (_, SVD) => {
  test.each(referenceCases('svd'))('has the singular values of R for %s', (_, { x, d }) => {
    expectClose(new SVD(x).singularValues(), d);
  });

  test('multiplies back at any shape and layout, with thin vectors', () => {
    forAll({ rows: size, cols: size, seed, layout }, ({ rows, cols, seed, layout }) => {
      const a = random(rows, cols, seed);
      const svd = new SVD(LAYOUTS[layout](a));
      expectFactors(a, svd);
      expect([svd.matrixU().cols, svd.matrixV().cols]).toEqual([Math.min(rows, cols), Math.min(rows, cols)]);
    });
  });

  test('gives square vectors, or only the values, on request', () => {
    const check = ({ rows, cols, most, seed }) => {
      const a = ofRank(rows, cols, Math.min(rows, cols, most), seed);
      const full = new SVD(a, { vectors: 'full' });
      expectFactors(a, full);
      expect([full.matrixU().cols, full.matrixV().cols]).toEqual([rows, cols]);
      expectClose(new SVD(a, { vectors: 'none' }).singularValues(), full.singularValues());
    };
    forAll({ rows: size, cols: size, most: size, seed }, check, 15);
  });

  test.each([...FULL_RANK, ...RANK_DEFICIENT])('multiplies back and finds the rank for %s', (_, make, rank) => {
    const a = make();
    const svd = new SVD(a);
    expectFactors(a, svd);
    expect(svd.rank()).toBe(rank);
  });

  test.each(GRADED)('multiplies back for %s', (_, make) => {
    const a = make();
    expectFactors(a, new SVD(a));
  });

  test.each(BIDIAGONALS)('multiplies back for a bidiagonal of %s', (_, main, above) => {
    const a = bidiagonal(107, main, above);
    expectFactors(a, new SVD(a));
  });

  test.each(Object.entries(SPECTRA))('recovers singular values that are %s', (_, spectrum) => {
    for (const [rows, cols] of [
      [26, 26],
      [53, 80],
      [120, 105],
    ]) {
      const values = spectrum(Math.min(rows, cols));
      const a = withSingularValues(rows, cols, values);
      const svd = new SVD(a);
      expectFactors(a, svd);
      expectClose(svd.singularValues(), descending(values));
      expectClose(new SVD(a, { vectors: 'none' }).singularValues(), descending(values));
    }
  });

  test.each(['thin', 'full'])('solve, with %s vectors, gives the shortest least-squares solution', (vectors) => {
    for (const name of ['a tall matrix', 'a wide matrix of rank 2', 'zeros']) {
      const { a, ginv } = reference('pseudo-inverse')[name];
      const b = randomVector(a.length);
      expectClose(new SVD(a, { vectors }).solve(b), multiplyVector(ginv, b));
    }
    const a = ofRank(67, 51, 30);
    const x = multiply(transpose(a), random(67, 5));
    expectClose(new SVD(a, { vectors }).solve(multiply(a, x)), x, 1e-12);
  });

  test('the threshold is relative to the largest value, for rank and solve', () => {
    const svd = new SVD(diagonal([1e-3, 100]), { threshold: 1e-4 });
    expect(svd.rank()).toBe(1);
    expectClose(svd.solve([1, 1]), [0, 0.01]);
  });

  test('without vectors, refuses what needs them', () => {
    const svd = new SVD(random(3, 2), { vectors: 'none' });
    expect(svd.rank()).toBe(2);
    for (const call of [() => svd.matrixU(), () => svd.matrixV(), () => svd.solve([1, 2, 3])]) {
      expectRefusal(call, 'ERR_VALUE', 'vectors');
    }
  });
});

test.each([
  ['a constant', () => generate(301, 301, () => 1)],
  ['a random matrix', () => random(331, 307)],
])('BDCSVD multiplies back through several levels of division, for %s', (_, make) => {
  const a = make();
  expectFactors(a, new BDCSVD(a));
});

test('JacobiSVD gets even the smallest singular values of scaled columns to full precision', () => {
  const orthonormal = withSingularValues(30, 12, range(12).fill(1));
  const lengths = geometric(12, 1e-40);
  expectEachClose(new JacobiSVD(scaleColumns(orthonormal, lengths.toReversed())).singularValues(), lengths);
});
