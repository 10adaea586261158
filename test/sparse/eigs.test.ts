import { eigen, Matrix } from 'eigenstat';
import { eigs, SparseMatrix } from 'eigenstat/sparse';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose, expectRefusal, expectWithin } from '../support/assertions.js';
import { forAll, seed } from '../support/properties.js';
import { reference } from '../support/reference.js';
import { random, SPECTRA, symmetric, withEigenvalues } from '../support/samples.js';
import { assembled, FORMS, grid, operatorOf, sparse } from './samples.js';

const descending = (values: Iterable<number>) => [...values].sort((x, y) => y - x);

function wantedOf(values: Iterable<number>, k: number, { which = 'LM', sigma = undefined }) {
  const ranks = { LM: (x) => -Math.abs(x), LA: (x) => -x, SA: (x) => x };
  const rank = sigma === undefined ? ranks[which] : (x) => Math.abs(x - sigma);
  return descending([...values].sort((x, y) => rank(x) - rank(y)).slice(0, k));
}

/** These values, with orthonormal vectors that belong to them. `size` is that of the largest eigenvalue. */
function expectPairs(a: Matrix | SparseMatrix, { values, vectors }, expected: number[], size: number) {
  expectWithin(values, expected, 1e-10 * size);
  expect(
    a
      .matmul(vectors)
      .sub(vectors.matmul(Matrix.diagonal(values)))
      .norm(),
  ).toBeLessThanOrEqual(1e-8 * size);
  expectWithin(vectors.transpose().matmul(vectors).toArray(), Matrix.identity(values.length).toArray(), 1e-12);
}

const gridValues = (side: number) =>
  range(side * side).map(
    (i) => 4 - 2 * Math.cos((Math.PI * (i % side)) / side) - 2 * Math.cos((Math.PI * Math.floor(i / side)) / side),
  );

/** The Laplacian of separate paths of different lengths. */
function paths(count: number) {
  const lengths = range(count).map((i) => 5 + i);
  const size = lengths.reduce((sum, length) => sum + length);
  return assembled(size, size, (add) => {
    let first = 0;
    for (const length of lengths) {
      for (let i = first + 1; i < first + length; i++) {
        for (const p of [i - 1, i]) for (const q of [i - 1, i]) add(p, q, p === q ? 1 : -1);
      }
      first += length;
    }
  });
}

describe.each(Object.entries(FORMS))('eigs of a matrix in %s form', (_, form) => {
  test("gives RSpectra's values and vectors", () => {
    for (const { rows, entries, k, options, values, sizes } of reference('truncated').eigs) {
      const half = SparseMatrix.fromTriplets(rows, rows, entries);
      const found = eigs(form(half.add(half.transpose()).toDense()), k, options);
      expectClose(found.values, values, 1e-11);
      expectClose(found.vectors.abs().colwise().sum(), sizes, 1e-6);
    }
  });

  test('agrees with eigen for any spectrum, count and choice', () => {
    const options = fc.constantFrom({ which: 'LM' }, { which: 'LA' }, { which: 'SA' }, { sigma: 0.3 });
    const spectrum = fc.constantFrom(...Object.keys(SPECTRA));
    const model = {
      size: fc.integer({ min: 60, max: 150 }),
      k: fc.integer({ min: 1, max: 14 }),
      spectrum,
      options,
      seed,
    };
    forAll(
      model,
      (sample) => {
        const values = SPECTRA[sample.spectrum](sample.size).map((value) => value - 0.7);
        const a = Matrix.from(withEigenvalues(values, sample.seed));
        const size = Math.max(...values.map(Math.abs));
        expectPairs(a, eigs(form(a), sample.k, sample.options), wantedOf(values, sample.k, sample.options), size);
      },
      15,
    );
  });

  test('finds every copy of a value that occurs more often than a block is wide', () => {
    const values = range(300).map((i) => (i < 19 ? 5 : i < 30 ? -4.5 : 4 * Math.sin(i)));
    const a = Matrix.diagonal(values);
    expectPairs(a, eigs(form(a), 32), wantedOf(values, 32, {}), 5);
    expectPairs(a, eigs(form(a), 13, { which: 'SA' }), wantedOf(values, 13, { which: 'SA' }), 5);
  });

  test.each([{}, { sigma: 1 }, { sigma: 0 }])('takes the identity and the zero matrix, with %o', (options) => {
    for (const value of [1, 0]) {
      const a = Matrix.identity(200).mul(value);
      expectPairs(a, eigs(form(a), 21, options), Array(21).fill(value), 1);
    }
  });

  test('gives zeros beyond the rank', () => {
    const a = Matrix.constant(200, 200, 1);
    expectPairs(a, eigs(form(a), 4), [200, 0, 0, 0], 200);
  });

  test.each([1, 2, 3, 9, 70])('takes any k up to a size of %i', (size) => {
    const a = Matrix.from(symmetric(size));
    const { values } = eigen(a);
    for (const k of [1, Math.ceil(size / 2), size]) expectPairs(a, eigs(form(a), k), wantedOf(values, k, {}), 10);
  });

  test('takes a sigma on a repeated value inside the spectrum', () => {
    const a = grid(12, 0).toDense();
    expectPairs(a, eigs(form(a), 17, { sigma: 4 }), wantedOf(gridValues(12), 17, { sigma: 4 }), 8);
  });

  test('gives a true pair where two values are equally near to sigma', () => {
    const a = Matrix.from(withEigenvalues(range(120).map((i) => i - 59.5)));
    const found = eigs(form(a), 3, { sigma: 0 });
    expectPairs(a, found, found.values[0] > 1 ? [1.5, 0.5, -0.5] : [0.5, -0.5, -1.5], 60);
  });

  test('keeps its digits for a sigma far outside the spectrum', () => {
    const a = Matrix.from(symmetric(120));
    expectPairs(a, eigs(form(a), 3, { sigma: -1e30 }), [...eigen(a).values.slice(-3)], 10);
  });

  test.each([1e200, 1e-200])('takes cells near %d', (unit) => {
    const a = Matrix.from(symmetric(120));
    for (const sigma of [undefined, 0.5]) {
      const expected = wantedOf(eigen(a).values, 4, { sigma }).map((value) => value * unit);
      expectPairs(a.mul(unit), eigs(form(a.mul(unit)), 4, { sigma: sigma && sigma * unit }), expected, 10 * unit);
    }
  });

  test("makes each vector's largest element positive", () => {
    for (const vector of eigs(form(Matrix.from(symmetric(120))), 6)
      .vectors.transpose()
      .toArray()) {
      expect(Math.max(...vector)).toBeGreaterThan(-Math.min(...vector));
    }
  });

  test('refuses a matrix that is not symmetric, square or finite', () => {
    const lopsided = Matrix.from(symmetric(120));
    lopsided.set(3, 7, 50);
    for (const options of [{}, { sigma: 1 }]) {
      expectRefusal(() => eigs(form(lopsided), 2, options), 'ERR_NOT_SYMMETRIC', 'eigs', 'symmetric');
    }
    expectRefusal(
      () =>
        eigs(
          form(
            Matrix.from([
              [1, 0],
              [2, 3],
            ]),
          ),
          1,
        ),
      'ERR_NOT_SYMMETRIC',
    );
    expectRefusal(() => eigs(form(Matrix.from(random(4, 3))), 1), 'ERR_SHAPE', 'square');
    expectRefusal(() => eigs(form(Matrix.diagonal([1, Number.NaN])), 1), 'ERR_NOT_FINITE', 'NaN');
  });
});

describe('eigs', () => {
  test.each([{ which: 'SA' }, { sigma: 0 }])('finds a zero for each component of a graph, with %o', (options) => {
    const a = paths(45);
    expectPairs(a, eigs(a, 46, options), [2 - 2 * Math.cos(Math.PI / 49), ...Array(45).fill(0)], 4);
  });

  test.each([
    ['LM', 0],
    ['LM', -8],
    ['LM', -3.999],
    ['LA', -20],
    ['SA', 0],
  ])("finds a large grid's close pairs by %s, shifted by %d", (which, shift) => {
    const a = grid(60, shift);
    const expected = wantedOf(
      gridValues(60).map((value) => value + shift),
      7,
      { which },
    );
    for (const given of [a, operatorOf(a)]) expectPairs(a, eigs(given, 7, { which }), expected, 8);
  });

  test.each([1, 1e200])('finds every copy of close values of size %d', (unit) => {
    // Five paths of one length, whose largest values lie close together.
    const a = assembled(1500, 1500, (add) => {
      for (const i of range(1500).filter((node) => node % 300 > 0)) for (const j of [0, 1]) add(i - j, i + j - 1, unit);
    });
    const expected = range(7).map((i) => 2 * unit * Math.cos((Math.PI * (i < 5 ? 1 : 2)) / 301));
    expectPairs(a, eigs(a, 7, { which: 'LA' }), expected, 2 * unit);
  });

  test('resolves a cluster of more values than a restart keeps', () => {
    const a = assembled(1100, 1100, (add) => {
      for (const i of range(1100)) add(i, i, Math.floor(i / 28) + 1e-5 * Math.sin(i) ** 2);
    });
    expectPairs(a, eigs(a, 2, { which: 'SA' }), wantedOf(a.diagonal(), 2, { which: 'SA' }), 1);
  });

  test('takes a sigma on a value whose many copies differ by rounding', () => {
    const a = assembled(1100, 1100, (add) => {
      for (const i of range(1100)) add(i, i, (i % 3) * (1 + Number.EPSILON * (i % 5)));
    });
    expectPairs(a, eigs(a, 2, { sigma: 1 }), [1, 1], 2);
  });

  test('takes a sigma that needs pivoting', () => {
    const a = assembled(200, 200, (add) => {
      for (const i of range(200)) add(i, 199 - i, 1 + Math.min(i, 199 - i));
    });
    expectPairs(a, eigs(a, 4, { sigma: 0 }), [2, 1, -1, -2], 100);
  });

  test('takes triangles that differ by rounding', () => {
    const a = Matrix.from(symmetric(120));
    const rounded = a.add(Matrix.from(random(120, 120, 5)).mul(1e-14));
    for (const given of [rounded, sparse(rounded)]) expectClose(eigs(given, 3).values, eigs(a, 3).values, 1e-11);
  });

  test('says what to do where it does not converge', () => {
    const a = assembled(1001, 1001, (add) => {
      for (const i of range(1001)) add(i, i, 0.97 ** i);
    });
    expectRefusal(() => eigs(a, 1, { which: 'SA' }), 'ERR_NO_CONVERGENCE', '2000 steps', 'loosen tol', 'sigma');
    expectClose(eigs(a, 1, { sigma: 0 }).values, [0.97 ** 1000], 1e-9);
  });

  test('refuses bad arguments', () => {
    const a = grid(3, 0);
    for (const k of [0, 10, 1.5]) expectRefusal(() => eigs(a, k), 'ERR_VALUE', 'k', 'from 1 to 9');
    expectRefusal(() => eigs(a, 1, { which: 'SM' }), 'ERR_VALUE', 'which');
    expectRefusal(() => eigs(a, 1, { which: 'SA', sigma: 1 }), 'ERR_VALUE', 'which', 'sigma');
    expectRefusal(() => eigs(a, 1, { sigma: Number.NaN }), 'ERR_VALUE', 'sigma');
    expectRefusal(() => eigs(a, 1, { tol: -1 }), 'ERR_VALUE', 'tol');
    expectRefusal(() => eigs('a', 1), 'ERR_TYPE', 'Operator');
  });
});
