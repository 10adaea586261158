import { SparseLU, SparseMatrix } from 'eigenstat/sparse';
import { expect, test } from 'vitest';
import * as plain from '../support/arithmetic.js';
import { expectExactly, expectRefusal } from '../support/assertions.js';
import { detach, LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { integers } from '../support/samples.js';
import { assembled, scattered, sparse } from './samples.js';

test('operations agree with dense arithmetic', () => {
  forAll({ m: size, n: size, seed, layout }, (sample) => {
    const { m, n } = sample;
    const [a, b] = [scattered(m, n, sample.seed), scattered(m, n, sample.seed + 5)];
    const [s, t, laidOut] = [sparse(LAYOUTS[sample.layout](a)), sparse(b), LAYOUTS[sample.layout]];
    const [rows, cols] = [plain.range(m).reverse(), plain.range(n).map((j) => (j + 1) % n)];
    const [right, left] = [integers(n, 1 + (sample.seed % 10)), integers(3, m)];
    expectExactly(s.add(t).toDense(), plain.add(a, b));
    expectExactly(s.sub(laidOut(b)), plain.subtract(a, b));
    expectExactly(
      s.mul(t).toDense(),
      plain.mapCells(a, (value, i, j) => value * b[i][j]),
    );
    expectExactly(s.matmul(t.transpose()).toDense(), plain.multiply(a, plain.transpose(b)));
    expectExactly(s.matmul(laidOut(right)), plain.multiply(a, right));
    expectExactly(s.premultiply(laidOut(left)), plain.multiply(left, a));
    expectExactly(s.permuted({ rows, cols }).toDense(), plain.pickColumns(plain.pickRows(a, rows), cols));
    expectExactly(s.block(m >> 1, 0, m - (m >> 1), n).toDense(), a.slice(m >> 1));
    expectExactly(s.triangularView('lower').toSparse().toDense(), plain.lowerTriangle(a));
    expectExactly(
      plain.range(m).map((i) => s.get(i, 0)),
      plain.column(a, 0),
    );
    expect(s.sum()).toBe(plain.sum(a.flat()));
  });
});

test('the views read one triangle', () => {
  const a = sparse([
    [2, 9],
    [4, 8],
  ]);
  expectExactly(a.triangularView('lower').solve([2, 12]), [1, 1]);
  expectExactly(a.selfadjointView('upper').matmul([1, 1]), [11, 17]);
  expectExactly(a.selfadjointView('lower').toSparse().toDense(), [
    [2, 4],
    [4, 8],
  ]);
  expectRefusal(
    () =>
      sparse([
        [1, 0],
        [1, 0],
      ])
        .triangularView('lower')
        .solve([1, 1]),
    'ERR_SINGULAR',
  );
});

test.each([1, 7919])('a product that is split between threads is exact, for rows %i apart', (stride) => {
  const n = 50_000;
  const x = plain.range(n).map((j) => (j % 7) - 3);
  const expected = new Float64Array(n);
  const a = assembled(n, n, (add) => {
    for (let k = 0; k < 5 * n; k++) {
      const j = Math.floor(k / 5);
      const i = ((j + (k % 5)) * stride) % n;
      add(i, j, k % 11);
      expected[i] += (k % 11) * x[j];
    }
  });
  expectExactly(a.matmul(x), expected);
  a.innerIndex[123_456] = n;
  expectRefusal(() => a.matmul(x), 'ERR_VALUE', 'innerIndex');
});

/** Ones, twos and so on along these diagonals, without the entries that `isMissing` picks. */
function diagonals(rows: number, cols: number, offsets: number[], isMissing = (_i: number, _j: number) => false) {
  const x = plain.range(cols).map((j) => (j % 13) - 6);
  const product = new Float64Array(rows);
  const a = assembled(rows, cols, (add) => {
    for (let j = 0; j < cols; j++) {
      for (const i of offsets.map((offset) => j + offset)) {
        if (i < 0 || i >= rows || isMissing(i, j)) continue;
        const value = 1 + ((3 * i + j) % 7);
        add(i, j, value);
        product[i] += value * x[j];
      }
    }
  });
  return { a, x, product };
}

test('a product with diagonals is exact, wherever they break off', () => {
  forAll({ rows: size, cols: size, count: size, seed }, (sample) => {
    const offsets = plain.range(sample.count).map((k) => k * (1 + (sample.seed % 3)) - (sample.seed % 40));
    const isMissing = (i: number, j: number) => j % 45 === 44 && (i + sample.seed) % 3 === 0;
    const { a, x, product } = diagonals(3 * sample.rows, 3 * sample.cols, offsets, isMissing);
    expectExactly(a.matmul(x), product);
  });
});

test.each([201, 1001, 40_001])('a product with diagonals %i apart is exact across threads', (distance) => {
  const { a, x, product } = diagonals(
    100_000,
    100_000,
    [-distance, -1, 0, 1, distance],
    (i, j) => i !== j && j % 201 === 0,
  );
  expectExactly(a.matmul(x), product);
});

test('a product with diagonals finds every spoilt index', () => {
  const { a, x } = diagonals(42, 40, [0, 1, 2]);
  for (const array of [a.innerIndex, a.outerIndex]) {
    for (const [k, index] of array.entries()) {
      array[k] = k % 2 ? -1 : 1000;
      expectRefusal(() => a.matmul(x), 'ERR_VALUE');
      array[k] = index;
    }
  }
  for (const shift of [1, -1]) {
    const shifted = diagonals(42, 40, [0, 1, 2]).a;
    shifted.innerIndex.set(a.innerIndex.map((row) => row + shift));
    expectRefusal(() => shifted.matmul(x), 'ERR_VALUE', 'innerIndex');
  }
});

test.each<[string, (a: SparseMatrix) => unknown]>([
  ['ERR_VALUE', (a) => a.innerIndex.fill(-1)],
  ['ERR_VALUE', (a) => a.innerIndex.reverse()],
  ['ERR_VALUE', (a) => a.outerIndex.fill(99, 1, 2)],
  ['ERR_TYPE', (a) => detach(a.values)],
])('spoilt arrays are %s', (code, spoil) => {
  const a = sparse([
    [2, 1],
    [1, 2],
  ]);
  spoil(a);
  const uses = [
    () => a.get(0, 0),
    () => [...a.entries()],
    () => a.matmul([1, 1]),
    () => a.add(a),
    () => new SparseLU(a),
  ];
  for (const use of uses) expectRefusal(use, code);
});

test.each<[string, string, (a: SparseMatrix) => unknown]>([
  ['ERR_SHAPE', 'other to have 2 rows, one for each column', (a) => a.matmul([1, 2, 3])],
  ['ERR_VALUE', 'cols[1] to be an integer from 0 to 1; got 5', (a) => a.permuted({ cols: Int32Array.of(0, 5) })],
  ['ERR_VALUE', 'rows to be a permutation', (a) => a.permuted({ rows: [0, 0, 1] })],
  ['ERR_TYPE', 'order to be an object', (a) => a.permuted(null as never)],
])('%s names the argument: %s', (code, cause, use) => {
  expectRefusal(() => use(sparse(integers(3, 2))), code, cause);
});

test('huge dimensions work or are refused', () => {
  const tall = assembled(2 ** 31 - 1, 2, (add) => add(2 ** 31 - 2, 1, 3));
  expect([...tall.matmul(SparseMatrix.identity(2)).entries()]).toEqual([[2 ** 31 - 2, 1, 3]]);
  expectRefusal(() => tall.transpose(), 'ERR_TOO_LARGE');
  const column = sparse(plain.generate(100_000, 1, () => 1));
  expectRefusal(() => column.matmul(column.transpose()), 'ERR_TOO_LARGE');
});
