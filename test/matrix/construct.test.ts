import { Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { dot, generate, sum } from '../support/arithmetic.js';
import { expectWithin } from '../support/assertions.js';

const TWO_BY_THREE = [
  [1, 2, 3],
  [4, 5, 6],
];

describe('wrap', () => {
  test.each([
    [undefined, [1, 4, 2, 5, 3, 6], { rowStride: 1, colStride: 2 }],
    ['column', [1, 4, 2, 5, 3, 6], { rowStride: 1, colStride: 2 }],
    ['row', [1, 2, 3, 4, 5, 6], { rowStride: 3, colStride: 1 }],
  ])('shares its array, in order %o', (order, cells, strides) => {
    const data = Float64Array.from(cells);
    const a = Matrix.wrap(data, 2, 3, { order });
    expect(a).toMatchObject({ rows: 2, cols: 3, offset: 0, ...strides });
    expect(a.data).toBe(data);
    expect(a.toArray()).toEqual(TWO_BY_THREE);
  });

  test('honours the offset of a subarray', () => {
    expect(
      Matrix.wrap(Float64Array.of(9, 1, 2, 9).subarray(1, 3), 1, 2)
        .clone()
        .toArray(),
    ).toEqual([[1, 2]]);
  });
});

describe('from and fromColumns', () => {
  test('give column-major matrices', () => {
    expect(Matrix.from(TWO_BY_THREE)).toMatchObject({ rows: 2, cols: 3, data: Float64Array.of(1, 4, 2, 5, 3, 6) });
    expect(Matrix.fromColumns(TWO_BY_THREE)).toMatchObject({
      rows: 3,
      cols: 2,
      data: Float64Array.of(1, 2, 3, 4, 5, 6),
    });
  });

  test('take any array of numbers, and null, undefined and holes as missing', () => {
    const lines = [Int16Array.of(-1, 2), Float32Array.of(0.25, 3), [null, undefined], { length: 2, 1: -Infinity }];
    const expected = [
      [-1, 2],
      [0.25, 3],
      [Number.NaN, Number.NaN],
      [Number.NaN, -Infinity],
    ];
    expect(Matrix.from(lines).toArray()).toEqual(expected);
    expect(Matrix.fromColumns(lines).transpose().toArray()).toEqual(expected);
  });

  test.each(['from', 'fromColumns'])('%s copies', (method) => {
    const line = Float64Array.of(1, 2);
    const a = Matrix[method]([line]);
    line.fill(0);
    expect([...a.data]).toEqual([1, 2]);
  });

  test('may be empty', () => {
    expect(Matrix.from([])).toMatchObject({ rows: 0, cols: 0 });
    expect(Matrix.from([[], []])).toMatchObject({ rows: 2, cols: 0 });
    expect(Matrix.fromColumns([[], []])).toMatchObject({ rows: 0, cols: 2 });
  });
});

test.each([
  ['zeros', Matrix.zeros(2, 3), generate(2, 3, () => 0)],
  ['constant', Matrix.constant(3, 2, -1.5), generate(3, 2, () => -1.5)],
  ['a square identity', Matrix.identity(3), generate(3, 3, (i, j) => Number(i === j))],
  ['a wide identity', Matrix.identity(2, 5), generate(2, 5, (i, j) => Number(i === j))],
  ['a tall identity', Matrix.identity(5, 2), generate(5, 2, (i, j) => Number(i === j))],
  ['diagonal', Matrix.diagonal([1, 2, 3]), generate(3, 3, (i, j) => (i === j ? i + 1 : 0))],
  ['generate', Matrix.generate(2, 3, (i, j) => 3 * i + j + 1), TWO_BY_THREE],
])('%s has its cells, column-major', (_, a, expected) => {
  expect(a.toArray()).toEqual(expected);
  expect(a).toMatchObject({ offset: 0, rowStride: 1, colStride: expected.length });
});

test('zeros is in shared memory only on request', () => {
  expect(Matrix.zeros(2, 2).data.buffer).toBeInstanceOf(ArrayBuffer);
  expect(Matrix.zeros(2, 2, { shared: true }).data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

describe('random', () => {
  const draw = (options) => [...Matrix.random(401, 251, options).data];
  const mean = (values) => sum(values) / values.length;
  const shareBelow = (values, limit) => mean(values.map((value) => Number(value < limit)));

  test('repeats for one seed, and differs for another or for none', () => {
    const cells = (seed) => Matrix.random(5, 3, { seed }).data;
    expect(cells(0)).toEqual(cells(0));
    expect(cells(0)).not.toEqual(cells(1));
    expect(cells(1)).not.toEqual(cells(2 ** 32 + 1));
    expect(cells(undefined)).not.toEqual(cells(undefined));
  });

  // The allowances are about five standard errors.
  test('is standard normal by default', () => {
    const values = draw({ seed: 1 });
    const shares = [-2, -1, 0, 1, 2].map((limit) => shareBelow(values, limit));
    expectWithin(shares, [0.02275, 0.15866, 0.5, 0.84134, 0.97725], 0.008);
    expectWithin(dot(values, values) / values.length, 1, 0.023);
  });

  test('is uniform on [0, 1) on request', () => {
    const values = draw({ seed: 1, distribution: 'uniform' });
    expect([shareBelow(values, 0), shareBelow(values, 1)]).toEqual([0, 1]);
    const limits = [0.1, 0.5, 0.9];
    expectWithin(
      limits.map((limit) => shareBelow(values, limit)),
      limits,
      0.008,
    );
  });

  test('never repeats a value, and neighbours are uncorrelated', () => {
    const values = draw({ seed: 2 });
    expect(new Set(values).size).toBe(values.length);
    expectWithin(dot(values.slice(1), values) / values.length, 0, 0.016);
  });
});
