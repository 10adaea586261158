import { ColPivHouseholderQR, HouseholderQR } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  column,
  diagonal,
  diagonalOf,
  firstColumns,
  generate,
  identity,
  mapCells,
  multiply,
  multiplyVector,
  pickColumns,
  range,
  scaleColumns,
  times,
  transpose,
  upperTriangle,
} from '../support/arithmetic.js';
import {
  expectClose,
  expectExactly,
  expectOrthonormalColumns,
  expectPermutation,
  expectRefusal,
} from '../support/assertions.js';
import { exactLeastSquares } from '../support/exact.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { geometric, ofRank, random, randomVector, wellConditioned, withKnownDeterminant } from '../support/samples.js';
import { FULL_RANK, GRADED, RANK_DEFICIENT } from '../support/shapes.js';

describe.each([
  ['HouseholderQR', HouseholderQR],
  ['ColPivHouseholderQR', ColPivHouseholderQR],
])('%s', (_, QR) => {
  const permuted = (a, qr) => (qr instanceof ColPivHouseholderQR ? pickColumns(a, qr.colsPermutation()) : a);

  function expectFactors(a, qr) {
    const [q, r] = [qr.householderQ().toArray(), qr.matrixR().toArray()];
    expect(r).toHaveLength(Math.min(a.length, a[0].length));
    expectOrthonormalColumns(q);
    expectExactly(r, upperTriangle(r));
    expectClose(multiply(q, r), permuted(a, qr));
  }

  test('multiplies back at any shape and layout', () => {
    forAll({ rows: size, cols: size, seed, layout }, ({ rows, cols, seed, layout }) => {
      const a = random(rows, cols, seed);
      expectFactors(a, new QR(LAYOUTS[layout](a)));
    });
  });

  test.each([...FULL_RANK, ...RANK_DEFICIENT, ...GRADED])('multiplies back for %s', (_, make) => {
    const a = make();
    expectFactors(a, new QR(a));
  });

  test.each([
    ['a tall matrix', () => random(803, 247)],
    ['a wide matrix', () => random(199, 803)],
    ['a matrix of low rank', () => ofRank(431, 409, 61)],
    ['a panel that needs no reflectors', () => mapCells(random(301, 299), (x, i, j) => (j < 96 && i > j ? 0 : x))],
  ])('multiplies a vector back through several panels, for %s', (_, make) => {
    const a = make();
    const qr = new QR(a);
    const [q, r] = [qr.householderQ().toArray(), qr.matrixR().toArray()];
    const x = randomVector(a[0].length);
    const rotated = multiplyVector(r, x);
    expectClose(multiplyVector(q, rotated), multiplyVector(permuted(a, qr), x));
    expectClose(multiplyVector(transpose(q), multiplyVector(q, rotated)), rotated);
  });

  test('the full Q extends the thin one, and is what applyQ and applyQt apply', () => {
    forAll({ rows: size, cols: size, count: size, seed, layout }, ({ rows, cols, count, seed, layout }) => {
      const qr = new QR(random(rows, cols, seed));
      const q = qr.householderQ({ full: true }).toArray();
      const b = random(rows, count, seed + 1);
      expect(q[0]).toHaveLength(rows);
      expectOrthonormalColumns(q);
      expectClose(qr.householderQ(), firstColumns(q, Math.min(rows, cols)));
      expectClose(qr.applyQ(LAYOUTS[layout](b)), multiply(q, b));
      expectClose(qr.applyQt(LAYOUTS[layout](b)), multiply(transpose(q), b));
      expectClose(qr.applyQt(column(b, 0)), multiplyVector(transpose(q), column(b, 0)));
    });
  });

  test('solve recovers x from A x', () => {
    forAll({ extra: size, cols: size, count: size, seed }, ({ extra, cols, count, seed }) => {
      const a = wellConditioned(cols + extra - 1, cols, seed);
      const x = random(cols, count, seed + 5);
      expectClose(new QR(a).solve(multiply(a, x)), x);
    });
  });

  test.each([1, 1e200, 1e-200])('solve gives least squares, with cells near %d', (unit) => {
    const [a, b] = [random(40, 6), randomVector(40)];
    const x = new QR(times(a, unit)).solve(b.map((value) => value * unit));
    expect(x).toBeInstanceOf(Float64Array);
    expectClose(x, exactLeastSquares(a, b).coefficients);
  });

  test('gives the size of the determinant, and its logarithm where that overflows', () => {
    const { a, modulus } = withKnownDeterminant(37);
    expectClose(new QR(a).absDeterminant(), Math.exp(modulus));
    expectClose(new QR(times(a, 1e200)).logAbsDeterminant(), modulus + 37 * 200 * Math.LN10);
  });
});

describe.each(referenceCases('householder'))('as LAPACK, for %s', (_, expected) => {
  test('HouseholderQR', () => {
    const qr = new HouseholderQR(expected.a);
    expectClose(qr.householderQ(), expected.Q);
    expectClose(qr.matrixR(), expected.R);
    expectClose(qr.matrixQR(), expected.packed);
    expectClose(qr.hCoeffs(), expected.tau);
  });

  test('ColPivHouseholderQR', () => {
    const qr = new ColPivHouseholderQR(expected.a);
    expect(qr.colsPermutation()).toEqual(Int32Array.from(expected.permutation));
    expectClose(qr.householderQ(), expected.pivotedQ);
    expectClose(qr.matrixR(), expected.pivotedR);
  });
});

test.each(RANK_DEFICIENT)('HouseholderQR refuses to solve with %s', (_, make) => {
  const a = make();
  expectRefusal(() => new HouseholderQR(a).solve(randomVector(a.length)), 'ERR_SINGULAR');
});

describe('pivoting', () => {
  test.each([...FULL_RANK, ...RANK_DEFICIENT])('finds the rank of %s', (_, make, rank) => {
    expect(new ColPivHouseholderQR(make()).rank()).toBe(rank);
  });

  test('finds a second constant column among many rows', () => {
    expect(new ColPivHouseholderQR(randomVector(20_000).map((value) => [1, value, 0.3])).rank()).toBe(2);
  });

  test.each([...FULL_RANK, ...GRADED.slice(0, 4)])('takes the longest column next for %s', (_, make) => {
    const a = make();
    const qr = new ColPivHouseholderQR(a);
    expectPermutation(qr.colsPermutation(), a[0].length);
    const pivots = diagonalOf(qr.matrixR().toArray()).map(Math.abs);
    expect(pivots.filter((pivot, k) => pivot > pivots[k - 1] * (1 + 1e-7))).toEqual([]);
  });

  test.each([
    ['random columns', () => random(431, 409)],
    ['columns of many lengths', () => scaleColumns(random(431, 409), geometric(409, 1e-20).reverse())],
    ['columns that are nearly parallel', () => mapCells(random(431, 409), (x, i, j) => x + (i % 9) * (j % 7))],
  ])('takes the longest of all that is left, though short columns skip steps, for %s', (_, make) => {
    const r = new ColPivHouseholderQR(make()).matrixR().toArray();
    const left = r[0].map(() => 0);
    for (const k of range(r.length).reverse()) {
      for (const j of range(left.length)) left[j] += r[k][j] ** 2;
      expect(Math.max(...left)).toBeLessThanOrEqual(r[k][k] ** 2 * (1 + 1e-6));
    }
  });

  test('among columns of one length takes the first after the swaps so far, and leaves the rest in that order', () => {
    const [rows, cols] = [101, 1201];
    const lengths = range(cols).map((j) => 1 + ((j * 37) % 53));
    const rowOf = (j) => (j * 7) % rows;
    const a = generate(rows, cols, (i, j) => (i === rowOf(j) ? lengths[j] : 0));
    const order = range(cols);
    const used = new Set();
    for (const k of range(rows)) {
      const left = order.map((j) => (used.has(rowOf(j)) ? 0 : lengths[j]));
      const pivot = left.indexOf(Math.max(...left));
      [order[k], order[pivot]] = [order[pivot], order[k]];
      used.add(rowOf(order[k]));
    }
    expect([...new ColPivHouseholderQR(a).colsPermutation()]).toEqual(order);
  });

  test('solve fits with `rank` columns and gives 0 for the rest', () => {
    forAll({ rank: size, extra: size, seed }, ({ rank, extra, seed }) => {
      const a = ofRank(rank + 9, rank + extra, rank, seed);
      const b = multiplyVector(a, randomVector(rank + extra, seed));
      const qr = new ColPivHouseholderQR(a);
      const x = qr.solve(b);
      expect(qr.rank()).toBe(rank);
      expectClose(multiplyVector(a, x), b, 1e-12);
      expectExactly(
        Array.from(qr.colsPermutation().slice(rank), (j) => x[j]),
        range(extra).fill(0),
      );
    });
  });

  test.each([
    [undefined, 3, [1e3, 1e-6, 1]],
    [1e-7, 2, [0, 1e-6, 1]],
    [1e-5, 1, [0, 1e-6, 0]],
  ])('a threshold of %o is relative to the largest pivot, for rank and solve', (threshold, rank, x) => {
    const qr = new ColPivHouseholderQR(diagonal([1e-3, 1e6, 1]), { threshold });
    expect(qr.rank()).toBe(rank);
    expectClose(qr.solve([1, 1, 1]), x);
  });

  test('inverse inverts, or refuses a singular matrix', () => {
    const a = wellConditioned(67, 67);
    expectClose(multiply(a, new ColPivHouseholderQR(a).inverse().toArray()), identity(67));
    expectRefusal(() => new ColPivHouseholderQR(ofRank(5, 5, 4)).inverse(), 'ERR_SINGULAR');
  });
});
