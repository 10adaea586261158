import { BDCSVD, eigen, JacobiSVD, SelfAdjointEigenSolver, svd } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import {
  add,
  column,
  dot,
  largest,
  mapCells,
  type Rows,
  range,
  scaleColumns,
  subtract,
  transpose,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { layout, seed, size } from '../support/properties.js';
import {
  ofRank,
  random,
  SPECTRA,
  symmetric,
  wellConditioned,
  withEigenvalues,
  withSingularValues,
} from '../support/samples.js';
import { EDGES, property, rankOf, shapes, share, sizes, THRESHOLD } from './cases.js';
import * as plain from './plain.js';
import { expectSameSubspaces } from './subspaces.js';

const spectrum = fc.constantFrom(...Object.keys(SPECTRA));
const everySpectrum = <Fields>(fields: Fields) => Object.keys(SPECTRA).map((spectrum) => ({ ...fields, spectrum }));

function expectPlainSvd(a: Rows, layout: string) {
  const x = LAYOUTS[layout](a);
  const [ours, expected] = [svd(x), plain.svd(a)];
  const [u, v] = [ours.u.toArray(), ours.v.toArray()];
  expectClose(ours.d, expected.values, 1e-12);
  expectSameSubspaces(u, expected.u, expected.values);
  expectSameSubspaces(v, expected.v, expected.values);
  // Subspaces alone would not show that each u goes with its v.
  expectWithin(plain.product(scaleColumns(u, ours.d), transpose(v)), a, 1e-13 * expected.values[0]);
  for (const Solver of ours.d.length > 75 ? [BDCSVD] : [BDCSVD, JacobiSVD]) {
    const valuesOnly = new Solver(x, { vectors: 'none' });
    expectClose(valuesOnly.singularValues(), expected.values, 1e-12);
  }
  return expected.values;
}

describe('svd', () => {
  const model = { rows: size, cols: size, seed, layout };
  // These take the tree QR.
  const VERY_TALL = shapes([3001, 37], [20_011, 7], [7, 10_007]);

  property(
    'random matrices',
    model,
    [...shapes([25, 25], [26, 26], [49, 48], [73, 72], [193, 193], [257, 256], [73, 301], [257, 33]), ...VERY_TALL],
    ({ rows, cols, seed, layout }) => void expectPlainSvd(random(rows, cols, seed), layout),
  );

  property(
    'clustered and graded values',
    { ...model, spectrum },
    [...everySpectrum({ rows: 75, cols: 73 }), { rows: 3001, cols: 37, spectrum: 'two tight clusters' }],
    ({ rows, cols, spectrum, seed, layout }) => {
      expectPlainSvd(withSingularValues(rows, cols, SPECTRA[spectrum](Math.min(rows, cols)), seed), layout);
    },
  );

  property(
    'rank-deficient matrices',
    { ...model, share },
    shapes([97, 97], [49, 193], [3001, 37]),
    ({ rows, cols, share, seed, layout }) => {
      const a = ofRank(rows, cols, rankOf(share, rows, cols), seed);
      const values = expectPlainSvd(a, layout);
      const rank = values.filter((value) => value > THRESHOLD * values[0]).length;
      expect(new BDCSVD(LAYOUTS[layout](a), { vectors: 'none' }).rank()).toBe(rank);
    },
  );
});

function expectPlainSymmetricEigen(a: Rows, layout: string) {
  const x = LAYOUTS[layout](a);
  const [ours, expected] = [new SelfAdjointEigenSolver(x), plain.symmetricEigen(a)];
  const vectors = ours.eigenvectors().toArray();
  expectClose(ours.eigenvalues(), expected.values);
  expectClose(new SelfAdjointEigenSolver(x, { vectors: false }).eigenvalues(), expected.values);
  expectClose(eigen(x).values as Float64Array, expected.values.toReversed());
  expectSameSubspaces(vectors, expected.vectors, expected.values);
  // This tells apart the vectors within a cluster that is wider than rounding error.
  expectWithin(plain.product(a, vectors), scaleColumns(vectors, expected.values), 1e-13 * largest(expected.values));
}

describe('symmetric eigen', () => {
  property('random matrices', { n: size, seed, layout }, sizes(...EDGES, 515), ({ n, seed, layout }) =>
    expectPlainSymmetricEigen(symmetric(n, seed), layout),
  );

  property(
    'clustered, graded and zero values',
    { n: size, spectrum, seed, layout },
    [...everySpectrum({ n: 105 }), { n: 257, spectrum: 'two tight clusters' }],
    ({ n, spectrum, seed, layout }) => expectPlainSymmetricEigen(withEigenvalues(SPECTRA[spectrum](n), seed), layout),
  );
});

/** In the form that plain.generalEigen gives. */
function generalEigen(a: Rows, layout: string): ReturnType<typeof plain.generalEigen> {
  const { complex, values, vectors } = eigen(LAYOUTS[layout](a), { symmetric: false });
  const none = zeros(a.length, a.length);
  if (!complex) return { re: Array.from(values), im: none[0], vectorsRe: vectors.toArray(), vectorsIm: none };
  const [re, im] = [values.map((value) => value.re), values.map((value) => value.im)];
  return { re, im, vectorsRe: vectors.real().toArray(), vectorsIm: vectors.imag().toArray() };
}

/** Gives both results, and for each of our values the position of Eigen's. */
function expectPlainGeneralEigen(a: Rows, layout: string) {
  const [ours, expected] = [generalEigen(a, layout), plain.generalEigen(a)];
  const scale = largest([...expected.re, ...expected.im]);
  const unmatched = range(a.length);
  const partners = range(a.length).map((k) => {
    const distances = unmatched.map((j) => Math.hypot(ours.re[k] - expected.re[j], ours.im[k] - expected.im[j]));
    const least = Math.min(...distances);
    expectWithin(least, 0, 1e-11 * scale);
    return unmatched.splice(distances.indexOf(least), 1)[0];
  });
  const { re, im, vectorsRe: x, vectorsIm: y } = ours;
  expectWithin(plain.product(a, x), subtract(scaleColumns(x, re), scaleColumns(y, im)), 1e-12 * scale);
  expectWithin(plain.product(a, y), add(scaleColumns(x, im), scaleColumns(y, re)), 1e-12 * scale);
  const lengths = range(a.length).map((k) => Math.hypot(...column(x, k), ...column(y, k)));
  expectClose(
    lengths,
    lengths.map(() => 1),
  );
  return { ours, expected, partners };
}

describe('general eigen', () => {
  property('random matrices', { n: size, seed, layout }, sizes(25, 33, 49, 73, 193), ({ n, seed, layout }) => {
    const { ours, expected, partners } = expectPlainGeneralEigen(random(n, n, seed), layout);
    // Unit vectors differ only in phase where their inner product has modulus 1.
    const moduli = partners.map((j, k) => {
      const [x, y] = [column(ours.vectorsRe, k), column(ours.vectorsIm, k)];
      const [u, v] = [column(expected.vectorsRe, j), column(expected.vectorsIm, j)];
      return Math.hypot(dot(x, u) + dot(y, v), dot(x, v) - dot(y, u));
    });
    expectClose(
      moduli,
      moduli.map(() => 1),
    );
  });

  property(
    'clustered, graded and zero values',
    { n: size, spectrum, seed, layout },
    everySpectrum({ n: 49 }),
    ({ n, spectrum, seed, layout }) => {
      // S⁻¹ D S, whose values are as well conditioned as S is.
      const [s, values] = [wellConditioned(n, n, seed), SPECTRA[spectrum](n)];
      expectPlainGeneralEigen(
        plain.lu(
          s,
          mapCells(s, (value, i) => values[i] * value),
        ).solution,
        layout,
      );
    },
  );
});
