// Seeded test matrices whose rank, spectrum or condition is known by construction.
import { diagonalOf, dot, generate, mapCells, multiply, type Rows, range, transpose } from './arithmetic.js';

/** Uniform on (−1, 1), by Marsaglia's xorshift. */
function uniform(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    // The product breaks the generator's linearity; the division fills the whole mantissa.
    return Math.imul(state, 0x2545f491) / (2 ** 31 + 0.7);
  };
}

export const random = (rows: number, cols: number, seed = 1) => generate(rows, cols, uniform(seed));
export const randomVector = (length: number, seed = 2) => random(1, length, seed)[0];

/** From −9 to 9, so that sums of products are exact in any order. */
export const integers = (rows: number, cols: number, seed = 1) =>
  mapCells(random(rows, cols, seed), (value) => Math.round(9 * value) + 0);

export function symmetric(size: number, seed = 1) {
  return symmetrised(random(size, size, seed));
}

const symmetrised = (a: Rows) => mapCells(a, (_, i, j) => a[Math.max(i, j)][Math.min(i, j)]);

/** With a condition number below about 10. */
export const positiveDefinite = (size: number, seed = 1) =>
  mapCells(symmetric(size, seed), (value, i, j) => (i === j ? value + 2 * Math.sqrt(size) + 1 : value));

/** Integer cells, so the dependence among the columns is exact. */
export function ofRank(rows: number, cols: number, rank: number, seed = 1) {
  const independent = (length: number, from: number) =>
    mapCells(integers(length, rank, from), (value, i, j) => (i === j ? 10 * rank : value));
  return multiply(independent(rows, seed), transpose(independent(cols, seed + 1)));
}

/** Each row times the same orthogonal matrix, a product of reflections drawn from `seed`. */
function reflectRows(a: Rows, seed: number) {
  let result = a;
  for (const v of random(6, a[0].length, seed)) {
    const factor = 2 / dot(v, v);
    result = result.map((row) => {
      const along = factor * dot(row, v);
      return row.map((value, j) => value - along * v[j]);
    });
  }
  return result;
}

function rotated(rows: number, cols: number, values: number[], leftSeed: number, rightSeed: number) {
  const core = generate(cols, rows, (i, j) => (i === j ? values[i] : 0));
  return reflectRows(transpose(reflectRows(core, leftSeed)), rightSeed);
}

export const withSingularValues = (rows: number, cols: number, values: number[], seed = 1) =>
  rotated(rows, cols, values, seed, seed + 1);

export const withEigenvalues = (values: number[], seed = 1) =>
  symmetrised(rotated(values.length, values.length, values, seed, seed));

/** Of full rank with a condition number of at most 4, and with no dominant diagonal, so that LU must pivot. */
export function wellConditioned(rows: number, cols: number, seed = 1) {
  const values = randomVector(Math.min(rows, cols), seed).map((value) => 2.5 + 1.5 * value);
  return withSingularValues(rows, cols, values, seed).reverse();
}

/** From 1 down to `smallest`, in equal ratios. */
export const geometric = (length: number, smallest: number) =>
  range(length).map((i) => smallest ** (i / Math.max(length - 1, 1)));

/** Spectra that strain deflation and the secular equation. None has a negative value. */
export const SPECTRA: Record<string, (size: number) => number[]> = {
  'evenly spaced': (size) => range(size).map((i) => i + 1),
  'all equal': (size) => range(size).map(() => 3),
  'three repeated values': (size) => range(size).map((i) => 1 + (i % 3)),
  'a cluster a few roundings wide': (size) => range(size).map((i) => 1 + i * 2 ** -51),
  'two tight clusters': (size) => range(size).map((i) => 1 + (i % 2) + i * 1e-11),
  'graded over 18 decades': (size) => geometric(size, 1e-18),
  'one large value': (size) => range(size).map((i) => (i === 0 ? 1 : 1e-12)),
  'half zeros': (size) => range(size).map((i) => (i % 2 ? 0 : i + 1)),
};

export const tridiagonal = (main: number[], beside: (i: number) => number) =>
  generate(main.length, main.length, (i, j) => {
    if (i === j) return main[i];
    return Math.abs(i - j) === 1 ? beside(Math.min(i, j)) : 0;
  });

/** An intercept and one indicator for every group: the rank is `groups`. */
export const dummyDesign = (rows: number, groups: number) =>
  generate(rows, groups + 1, (i, j) => Number(j === 0 || i % groups === j - 1));

/** L U with unit L, rows reversed, and the logarithm and sign of its determinant. */
export function withKnownDeterminant(size: number, seed = 1) {
  const cells = random(size, size, seed);
  const lower = mapCells(cells, (value, i, j) => (i > j ? value / size : Number(i === j)));
  const upper = mapCells(cells, (value, i, j) => {
    if (i === j) return value + Math.sign(value);
    return i < j ? value / size : 0;
  });
  const pivots = diagonalOf(upper);
  const flips = Math.floor(size / 2) + pivots.filter((pivot) => pivot < 0).length;
  return {
    a: multiply(lower, upper).reverse(),
    modulus: pivots.reduce((total, pivot) => total + Math.log(Math.abs(pivot)), 0),
    sign: flips % 2 ? -1 : 1,
  };
}

/** About one column in four, never the first, is the sum of the first and the one before it. */
export function withDependentColumns(rows: number, cols: number, seed = 1) {
  const isDependent = randomVector(cols, seed + 1).map((value, j) => j > 0 && value > 0.5);
  const x = random(rows, cols, seed);
  const dependent = range(cols).filter((j) => isDependent[j]);
  for (const row of x) for (const j of dependent) row[j] = row[0] + row[j - 1];
  return { x, dependent, independent: range(cols).filter((j) => !isDependent[j]) };
}
