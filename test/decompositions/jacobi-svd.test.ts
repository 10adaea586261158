// What JacobiSVD adds to the behaviour that svd.test.ts checks of both classes.
import { buildInfo, JacobiSVD, Matrix, setThreads } from 'eigenstat';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import {
  compose,
  descending,
  dot,
  firstColumns,
  generate,
  mapCells,
  type Rows,
  range,
  scaleColumns,
  times,
  transpose,
} from '../support/arithmetic.js';
import {
  expectEachClose,
  expectOrthonormalColumns,
  expectRefusal,
  expectWithin,
  rejectionOf,
} from '../support/assertions.js';
import { forAll, seed } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { dummyDesign, geometric, ofRank, random, randomVector, withSingularValues } from '../support/samples.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

function expectFactors(a: Rows, svd: JacobiSVD) {
  const [u, d, v] = [svd.matrixU().toArray(), svd.singularValues(), svd.matrixV().toArray()];
  expect([...d]).toEqual(descending(d.map(Math.abs)));
  expectOrthonormalColumns(u);
  expectOrthonormalColumns(v);
  expectWithin(compose(firstColumns(u, d.length), d, firstColumns(v, d.length)), a, 1e-14 * d[0]);
}

const orthonormal = (rows: number, cols: number, from = 1) => withSingularValues(rows, cols, range(cols).fill(1), from);

/** The rule of test/reference/jacobi.py. */
const graded = (rows: number, cols: number, rowBits: number, colBits: number) =>
  generate(rows, cols, (i, j) => {
    const cell = ((7 * i * i + 13 * j * j + 29 * i * j + i) % 101) - 50 + (i % cols === j ? 600 : 0);
    const bits = Math.floor((((37 * i) % rows) * rowBits) / rows) + Math.floor((((41 * j) % cols) * colBits) / cols);
    return cell / Number(1n << BigInt(bits));
  });

test.each(referenceCases('jacobi'))(
  "each value is the reference's for %s",
  (_, { rows, cols, rowBits, colBits, d }) => {
    const a = graded(rows, cols, rowBits, colBits);
    // Scaling on both sides can hide a badly conditioned block, in which both programs lose digits.
    const tolerance = rowBits > 0 && colBits > 0 ? 1e-10 : 5e-14;
    const svd = new JacobiSVD(a);
    expectFactors(a, svd);
    expectEachClose(svd.singularValues(), d, tolerance);
    expectEachClose(new JacobiSVD(transpose(a), { vectors: 'none' }).singularValues(), d, tolerance);
  },
);

test('the values of orthogonal columns, or rows, are their lengths', () => {
  const sizes = { cols: fc.integer({ min: 1, max: 60 }), extra: fc.constantFrom(0, 0, 1, 30) };
  forAll({ ...sizes, decades: fc.constantFrom(2, 10, 140), seed }, ({ cols, extra, decades, seed }) => {
    const lengths = randomVector(cols, seed).map((value) => 10 ** (decades * value));
    const a = scaleColumns(orthonormal(cols + extra, cols, seed), lengths);
    for (const x of [a, transpose(a)]) expectEachClose(new JacobiSVD(x).singularValues(), descending(lengths), 1e-14);
  });
});

test.each([3, 12, 50])('%i columns may have lengths from 1e-280 to 1e280', (cols) => {
  const lengths = geometric(cols, 1e-280).map((value) => 1e280 * value * value);
  const a = scaleColumns(orthonormal(cols, cols), lengths.toReversed());
  expectEachClose(new JacobiSVD(a).singularValues(), lengths, 1e-14);
});

const kahan = (rows: number, cols: number) =>
  generate(rows, cols, (i, j) => 0.8 ** i * (i < j ? -0.6 : Number(i === j)));

/** The reciprocal of the norm of the inverse, by power iteration. Nothing cancels, since the inverse is positive. */
function smallestValue(upper: Rows) {
  const solve = (t: Rows, b: number[], rows: number[]) => {
    const x = b.map(() => 0);
    for (const i of rows) x[i] = (b[i] - dot(t[i], x)) / t[i][i];
    return x;
  };
  const down = range(upper.length);
  let x = down.map(() => 1);
  let growth = 0;
  for (const _ of range(10)) {
    x = solve(upper, solve(transpose(upper), x, down), down.toReversed());
    growth = Math.hypot(...x);
    x = x.map((value) => value / growth);
  }
  return growth ** -0.5;
}

describe.each([12, 38, 66, 120])('a triangle of size %i keeps the digits of its one tiny value', (size) => {
  test.each([
    ["Kahan's", kahan(size, size)],
    ['of −1 over a unit diagonal', generate(size, size, (i, j) => (i < j ? -1 : Number(i === j)))],
    ['a Jordan block', generate(size, size, (i, j) => (i === j ? 0.1 : -Number(j === i + 1)))],
  ])('%s', (_, a) => {
    for (const x of [a, transpose(a)]) {
      const svd = new JacobiSVD(x);
      expectFactors(x, svd);
      expectEachClose(svd.singularValues()[size - 1], smallestValue(a), 1e-12);
    }
  });
});

const HARD: Record<string, (rows: number, cols: number) => Rows> = {
  zeros: (rows, cols) => generate(rows, cols, () => 0),
  ones: (rows, cols) => generate(rows, cols, () => 1),
  'dummy columns': (rows, cols) => dummyDesign(rows, cols - 1),
  'columns of zeros': (rows, cols) => mapCells(random(rows, cols), (value, _, j) => (j % 3 ? value : 0)),
  'rows of zeros': (rows, cols) => mapCells(random(rows, cols), (value, i) => (i % 2 ? value : 0)),
  'half the rank': (rows, cols) => ofRank(rows, cols, cols >> 1),
  'repeated values': (rows, cols) =>
    withSingularValues(
      rows,
      cols,
      range(cols).map((j) => 1 + (j % 2)),
    ),
  "Kahan's triangle": kahan,
  'cells near 1e300': (rows, cols) => times(random(rows, cols), 1e300),
  'cells near 1e-300': (rows, cols) => times(random(rows, cols), 1e-300),
  'cells of every magnitude': (rows, cols) => mapCells(random(rows, cols), (value) => 10 ** (300 * value)),
};

test.each(Object.entries(HARD))('has orthonormal vectors and multiplies back for %s', (_, make) => {
  for (const a of [make(4, 4), make(21, 19), make(101, 101), transpose(make(110, 83))]) {
    expectFactors(a, new JacobiSVD(a, { vectors: 'full' }));
  }
});

test('refuses a matrix whose largest value overflows', () => {
  expectRefusal(() => new JacobiSVD(Matrix.constant(30, 30, 1e308)), 'ERR_NOT_FINITE', 'overflows');
});

test.each([1, 1e-8, 1e-100])('has the same bits on any number of threads, with columns scaled to %d', (smallest) => {
  const a = scaleColumns(random(230, 211), geometric(211, smallest));
  const [alone, ...shared] = [1, 2, 3].map((count) => {
    setThreads(count);
    const svd = new JacobiSVD(a);
    return [svd.singularValues(), svd.matrixU().data, svd.matrixV().data].map((cells) => Buffer.from(cells.buffer));
  });
  for (const parts of shared) expect(parts.map((part, k) => part.equals(alone[k]))).toEqual([true, true, true]);
});

test('reports progress among the sweeps, and can be cancelled there', async () => {
  const controller = new AbortController();
  const onProgress = (fraction: number) => {
    // The sweeps span this part of the work on a square matrix.
    if (fraction > 0.6 && fraction < 0.92) controller.abort('enough');
  };
  const a = scaleColumns(random(600, 600), geometric(600, 1e-10));
  expect(await rejectionOf(JacobiSVD.async(a, { signal: controller.signal, onProgress }))).toBe('enough');
});
