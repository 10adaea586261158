// Above 100 rows, the iteration chases chains of bulges and deflates early.
import { eigen, Matrix, matmul } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectSameBits } from '../matrix/support.js';
import {
  add,
  ascending,
  diagonal,
  diagonalOf,
  dot,
  generate,
  identity,
  largest,
  mapCells,
  type Rows,
  range,
  rowByRow,
  scaleColumns,
  subtract,
  sum,
  times,
  transpose,
  upperTriangle,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectExactly, expectWithin, rejectionOf } from '../support/assertions.js';
import { forAll, seed } from '../support/properties.js';
import { geometric, ofRank, random, randomVector, withSingularValues } from '../support/samples.js';

const N = 134;

const square = (cell: (i: number, j: number) => number | boolean) => generate(N, N, (i, j) => Number(cell(i, j)));
const product = (a: Rows, b: Rows) => matmul(a, b).toArray();
const orthogonal = withSingularValues(N, N, range(N).fill(1));
/** Has the eigenvalues of `a`, and none of its zeros. */
const disguised = (a: Rows) => product(product(orthogonal, a), transpose(orthogonal));

function eigenParts(a: Rows | Matrix) {
  const { complex, values, vectors } = eigen(a, { symmetric: false });
  const n = values.length;
  if (!complex) return { re: [...values], im: range(n).fill(0), x: vectors.toArray(), y: zeros(n, n) };
  const [re, im] = [values.map((z) => z.re), values.map((z) => z.im)];
  return { re, im, x: vectors.real().toArray(), y: vectors.imag().toArray() };
}

/** Checks A v = λ v for vectors of length 1. The traces of A and A² show that no eigenvalue stands in for another. */
function checkedEigen(a: Rows) {
  const parts = eigenParts(a);
  const { x, y } = parts;
  const scale = largest(rowByRow(a)) || 1;
  const [unit, re, im] = [times(a, 1 / scale), ...times([parts.re, parts.im], 1 / scale)] as [Rows, number[], number[]];
  const norm = Math.sqrt(dot(rowByRow(unit), rowByRow(unit)));
  expectWithin(product(unit, x), subtract(scaleColumns(x, re), scaleColumns(y, im)), 2e-14 * norm);
  expectWithin(product(unit, y), add(scaleColumns(x, im), scaleColumns(y, re)), 2e-14 * norm);
  expectWithin(sum(re), sum(diagonalOf(unit)), 2e-13 * norm);
  expectWithin(dot(re, re) - dot(im, im), sum(diagonalOf(product(unit, unit))), 2e-13 * norm ** 2);
  const lengths = transpose([...x, ...y]).map((parts) => Math.hypot(...parts));
  expectClose(lengths, range(a.length).fill(1));
  return parts;
}

function expectSpectrum(a: Rows, expectedRe: number[], expectedIm: number[]) {
  const { re, im } = checkedEigen(a);
  expectClose([ascending(re), ascending(im)], [ascending(expectedRe), ascending(expectedIm)], 1e-12);
}

const cells = random(N, N);
const skew = subtract(cells, transpose(cells));
const cycle = square((i, j) => i === (j + 1) % N);
const quarterTurns = square((i, j) => ((i ^ 1) === j ? i - j : 0));
/** Blocks of 1, 2, 3, 20 and 108 rows, with the largest in the middle. */
const blockOf = (i: number) => [1, 3, 111, 114, N].findIndex((end) => i < end);

describe('gives pairs with A v = λ v', () => {
  test('for random matrices', () => {
    forAll({ seed }, ({ seed }) => {
      const n = 95 + (Math.abs(seed) % 30);
      checkedEigen(random(n, n, seed));
    });
  });

  test.each<[string, () => Rows]>([
    ['size 331', () => random(331, 331)],
    ['cells near 1e300', () => times(cells, 1e300)],
    ['cells near 1e-300', () => times(cells, 1e-300)],
    ['zeros', () => zeros(N, N)],
    ['ones', () => square(() => 1)],
    ['low rank', () => ofRank(N, N, 3)],
    ['a Jordan block, whose vectors would overflow', () => square((i, j) => j === i + 1)],
    ['a disguised Jordan block', () => disguised(square((i, j) => j === i || j === i + 1))],
    ['many disguised Jordan blocks', () => disguised(square((i, j) => j === i || (j === i + 1 && i % 3 > 0)))],
    ['a defective complex pair', () => disguised(mapCells(quarterTurns, (cell, i, j) => cell + Number(j === i + 2)))],
    ['diagonal blocks', () => square((i, j) => blockOf(i) === blockOf(j) && cells[i][j])],
    ['a block triangle', () => square((i, j) => blockOf(i) <= blockOf(j) && cells[i][j])],
    ['a random companion matrix', () => square((i, j) => (i === 0 ? cells[i][j] : i === j + 1))],
    ['graded columns', () => scaleColumns(cells, geometric(N, 1e-40))],
    ["Grcar's matrix", () => square((i, j) => (i === j + 1 ? -1 : j >= i && j <= i + 3))],
    ["Frank's matrix", () => square((i, j) => j >= i - 1 && N - Math.max(i, j))],
    ['weakly coupled exchanges', () => square((i, j) => ((i ^ 1) === j ? 1 : Math.abs(i - j) === 1 && 1e-9 * (j - i)))],
  ])('for %s', (_, make) => {
    checkedEigen(make());
  });
});

describe('finds the known eigenvalues', () => {
  const none = range(N).fill(0);

  test('of a cycle, where ordinary shifts stall', () => {
    const angles = range(N).map((k) => (2 * Math.PI * k) / N);
    expectSpectrum(cycle, angles.map(Math.cos), angles.map(Math.sin));
  });

  test('of the companion matrix of 1 + x + … + xⁿ', () => {
    const angles = range(N).map((k) => (2 * Math.PI * (k + 1)) / (N + 1));
    const companion = square((i, j) => (i === 0 ? -1 : i === j + 1));
    expectSpectrum(companion, angles.map(Math.cos), angles.map(Math.sin));
  });

  test('of a skew-symmetric path', () => {
    const parts = range(N).map((k) => 2 * Math.cos((Math.PI * (k + 1)) / (N + 1)));
    expectSpectrum(disguised(square((i, j) => Math.abs(i - j) === 1 && j - i)), none, parts);
  });

  test.each([
    ['all different', randomVector(N)],
    ['repeated', range(N).map((k) => (k % 5) - 2)],
    ['all the same', range(N).fill(3)],
  ])('that are real and %s', (_, values) => expectSpectrum(disguised(diagonal(values)), values, none));

  test('that are one repeated pair', () => {
    const parts = range(N).map((k) => (-1) ** k);
    expectSpectrum(disguised(quarterTurns), none, parts);
  });

  test.each([
    ['a triangle', upperTriangle(cells)],
    ['the identity', identity(N)],
  ])('of %s exactly', (_, a) => expectExactly(ascending(checkedEigen(a).re), ascending(diagonalOf(a))));

  test('of a stochastic matrix, whose first is 1', () => {
    const weights = mapCells(cells, (cell) => cell ** 8);
    const { re, im } = checkedEigen(weights.map((row) => times([row], 1 / sum(row))[0]));
    expectClose([re[0], im[0]], [1, 0]);
  });

  test('of a graded matrix, with the digits of the small ones', () => {
    // Each 2 × 2 block is a rotation, and the blocks' coupling is too weak to move their eigenvalues.
    const sizes = geometric(N / 2, 1e-20).flatMap((size) => [size, size]);
    const a = square((i, j) => (quarterTurns[i][j] + 1e-10 * cells[i][j]) * Math.sqrt(sizes[i] * sizes[j]));
    expectEachClose(checkedEigen(a).im.map(Math.abs), sizes, 1e-9);
  });
});

test.each([
  ['a cycle', cycle],
  ['a skew-symmetric matrix', skew],
  ['an orthogonal matrix', product(orthogonal, cycle)],
])('%s has orthonormal vectors', (_, a) => {
  const { x, y } = checkedEigen(a);
  const [xt, yt] = [transpose(x), transpose(y)];
  expectWithin(add(product(xt, x), product(yt, y)), identity(N), 1e-10);
  expectWithin(product(xt, y), product(yt, x), 1e-10);
});

test('gives the same bits on any number of threads', () => {
  expectSameBits([random(301, 301)], (a) => {
    const { re, im, x, y } = eigenParts(a);
    return Float64Array.from([re, im, ...x, ...y].flat());
  });
});

test.each([
  ['the reduction', 0.05],
  ['the iteration', 0.4],
])('can be cancelled during %s', async (_, fraction) => {
  const controller = new AbortController();
  const onProgress = (done: number) => done >= fraction && controller.abort();
  const error = await rejectionOf(
    eigen.async(Matrix.from(random(700, 700)), { signal: controller.signal, onProgress }),
  );
  expect(error).toMatchObject({ name: 'AbortError' });
});
