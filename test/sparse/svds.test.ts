import { Matrix, scale, svd } from 'eigenstat';
import { SparseMatrix, svds } from 'eigenstat/sparse';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mapCells, range } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal, expectWithin } from '../support/assertions.js';
import { forAll, seed } from '../support/properties.js';
import { reference } from '../support/reference.js';
import { integers, ofRank, random, SPECTRA, withSingularValues } from '../support/samples.js';
import { assembled, FORMS, grid, operatorOf, scattered } from './samples.js';

/** The leading triplets of `a`, with orthonormal vectors. */
function expectTriplets(a: Matrix, { d, u, v }, tolerance = 1e-9) {
  const all = svd(a).d;
  expectWithin(d, all.slice(0, d.length), 0.1 * tolerance * all[0]);
  expect(
    a
      .matmul(v)
      .sub(u.matmul(Matrix.diagonal(d)))
      .norm(),
  ).toBeLessThanOrEqual(tolerance * all[0]);
  expect(
    a
      .transpose()
      .matmul(u)
      .sub(v.matmul(Matrix.diagonal(d)))
      .norm(),
  ).toBeLessThanOrEqual(tolerance * all[0]);
  for (const q of [u, v]) expectWithin(q.transpose().matmul(q).toArray(), Matrix.identity(d.length).toArray(), 1e-12);
}

describe.each(Object.entries(FORMS))('svds of a matrix in %s form', (name, form) => {
  test("gives RSpectra's values and vectors", () => {
    for (const { rows, cols, entries, k, options, d, sizes } of reference('truncated').svds) {
      const found = svds(form(SparseMatrix.fromTriplets(rows, cols, entries).toDense()), k, options);
      expectClose(found.d, d, 1e-11);
      expectClose(found.v.abs().colwise().sum(), sizes, 1e-6);
    }
  });

  test('agrees with svd for any shape, spectrum and count', () => {
    const side = fc.integer({ min: 60, max: 160 });
    const spectrum = fc.constantFrom(...Object.keys(SPECTRA));
    const model = { rows: side, cols: side, k: fc.integer({ min: 1, max: 14 }), spectrum, center: fc.boolean(), seed };
    forAll(
      model,
      ({ rows, cols, k, center, ...sample }) => {
        const values = SPECTRA[sample.spectrum](Math.min(rows, cols));
        const a = Matrix.from(withSingularValues(rows, cols, values, sample.seed));
        expectTriplets(scale(a, { center, scale: false }), svds(form(a), k, { center }));
      },
      15,
    );
  });

  test('keeps the digits of values whose squares are lost beside the first', () => {
    const values = range(130).map((i) => (i < 6 ? 100 ** -i : 1e-11 * 0.9 ** i));
    const a = Matrix.from(withSingularValues(200, 130, values));
    for (const given of [a, a.transpose()]) expectWithin(svds(form(given), 6).d, values.slice(0, 6), 5e-15);
  });

  test('finds every copy of a repeated value', () => {
    const a = Matrix.diagonal(range(250).map((i) => (i % 13 === 0 ? -3 : 2 * Math.sin(i))));
    expectTriplets(a, svds(form(a), 22));
  });

  test('takes a rank below k, and the zero matrix', () => {
    for (const a of [Matrix.from(ofRank(150, 130, 2)), Matrix.constant(130, 150, 1), Matrix.zeros(150, 130)]) {
      expectTriplets(a, svds(form(a), 5), 1e-11);
    }
  });

  test.each([
    [1, 1],
    [1, 5],
    [5, 1],
    [3, 3],
    [70, 40],
  ])('takes any k up to the full size of %i × %i', (rows, cols) => {
    const a = Matrix.from(random(rows, cols));
    for (const k of [1, Math.min(rows, cols)]) expectTriplets(a, svds(form(a), k));
  });

  test.each([
    { center: true, scale: false },
    { center: false, scale: true },
    { center: true, scale: true },
  ])('follows scale with %o', (options) => {
    for (const a of [Matrix.from(scattered(600, 110)), Matrix.from(scattered(110, 600))]) {
      expectTriplets(scale(a, options), svds(form(a), 3, options));
    }
  });

  test('centres columns whose means dwarf their spread', () => {
    // An operator's own products lose the digits.
    const [mean, tolerance] = name === 'operator' ? [1e6, 1e-7] : [1e12, 1e-9];
    const cells = mapCells(integers(256, 110), (value, _, j) => value + (j % 2) * mean);
    for (const options of [
      { center: true, scale: false },
      { center: true, scale: true },
    ]) {
      expectTriplets(scale(cells, options), svds(form(Matrix.from(cells)), 3, options), tolerance);
    }
  });

  test('centres a constant column, and refuses to scale it', () => {
    const a = Matrix.from(mapCells(random(1500, 9), (value, _, j) => (j === 4 ? 0.1 : value)));
    expectTriplets(scale(a, { scale: false }), svds(form(a), 9, { center: true }));
    expectRefusal(() => svds(form(a), 2, { center: true, scale: true }), 'ERR_VALUE', 'column 4', 'constant 0.1');
  });

  test.each([1e200, 1e-200])('takes cells near %d', (unit) => {
    const a = Matrix.from(random(150, 110));
    expectTriplets(a.mul(unit), svds(form(a.mul(unit)), 3));
    const mixed = Matrix.from(mapCells(a.toArray(), (value, _, j) => (j % 2 ? value * unit : value)));
    expectEachClose(svds(form(mixed), 3, { center: true, scale: true }).d, svd(scale(a)).d.slice(0, 3), 1e-11);
  });

  test("makes each right vector's largest element positive", () => {
    for (const vector of svds(form(Matrix.from(random(110, 150))), 6)
      .v.transpose()
      .toArray()) {
      expect(Math.max(...vector)).toBeGreaterThan(-Math.min(...vector));
    }
  });

  test('refuses a cell that is not finite, and too large a k', () => {
    for (const center of [false, true]) {
      expectRefusal(() => svds(form(Matrix.diagonal([1, Number.NaN])), 1, { center }), 'ERR_NOT_FINITE', 'svds', 'NaN');
    }
    expectRefusal(() => svds(form(Matrix.zeros(5, 3)), 4), 'ERR_VALUE', 'from 1 to 3');
  });
});

test("svds finds a large grid's close pairs", () => {
  const a = grid(60, 0);
  const along = (i: number) => 2 - 2 * Math.cos((Math.PI * i) / 60);
  const expected = [2 * along(59), along(59) + along(58), along(59) + along(58), 2 * along(58)];
  for (const given of [a, operatorOf(a)]) expectClose(svds(given, 4).d, expected, 1e-12);
});

test('svds centres and scales a sparse matrix whose dense form would take 80 GB, in little memory', () => {
  // Each column has one entry, and two groups of columns share a row.
  const size = 100_000;
  const a = assembled(size, size, (add) => {
    for (let j = 0; j < size; j++) add(j < 900 ? 0 : j < 1300 ? 1 : j, j, 1 + (j % 7));
  });
  const before = process.memoryUsage().arrayBuffers;
  const { d } = svds(a, 2, { center: true, scale: true });
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(120 * size * 8);
  expectEachClose(d, [30 * Math.sqrt(size), 20 * Math.sqrt(size)], 1e-4);
});
