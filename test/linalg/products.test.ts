import { crossprod, Matrix, matmul, tcrossprod } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { gram, mapCells, multiply, times, transpose, zeros } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { columnMajor, LAYOUTS, shared } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { integers, random } from '../support/samples.js';

/** Integer cells make every product exact, so one misplaced term shows. */
function expectProducts({ rows, inner, cols, seed = 1, left = 'column-major', right = 'column-major' }) {
  const [a, b] = [integers(rows, inner, seed), integers(inner, cols, seed + 1)];
  const [first, second] = [LAYOUTS[left], LAYOUTS[right]];
  const product = multiply(a, b);
  expectExactly(matmul(first(a), second(b)), product);
  expectExactly(crossprod(first(transpose(a)), second(b)), product);
  expectExactly(tcrossprod(first(a), second(transpose(b))), product);
}

function expectSelfProducts({ rows, cols, seed = 1, layout = 'column-major' }) {
  const x = integers(rows, cols, seed);
  const product = gram(x);
  expectExactly(crossprod(LAYOUTS[layout](x)), product);
  expectExactly(tcrossprod(LAYOUTS[layout](transpose(x))), product);
}

test('are exact at any shape and layout', () => {
  forAll({ rows: size, inner: size, cols: size, seed, left: layout, right: layout }, expectProducts, 60);
  forAll({ rows: size, cols: size, seed, layout }, expectSelfProducts);
});

test.each([
  [193, 257, 161],
  [385, 515, 25],
  [25, 49, 599],
  [1, 1001, 131],
  [1001, 131, 1],
  [1, 40_001, 1],
  [301, 1, 299],
  [7, 10_007, 9],
  [10_007, 7, 9],
])('are exact for %i × %i by %i columns', (rows, inner, cols) => {
  expectProducts({ rows, inner, cols });
  expectProducts({ rows, inner, cols, left: 'a row-major block', right: 'a transposed block' });
});

test.each([
  [259, 201],
  [3, 387],
  [10_007, 9],
  [10_007, 1],
])('are exact for %i × %i with itself', (rows, cols) => {
  expectSelfProducts({ rows, cols });
});

test('the product of a matrix with itself is exactly symmetric', () => {
  const x = random(301, 203);
  for (const product of [crossprod(x), tcrossprod(x)]) expectExactly(product, transpose(product.toArray()));
});

test('cells near 1e200 times cells near 1e-200 lose nothing', () => {
  const [a, b] = [random(33, 29), random(29, 31, 2)];
  expectClose(matmul(times(a, 1e200), times(b, 1e-200)), multiply(a, b));
});

test.each([Number.NaN, Infinity])('%d spreads to its row and column only, even through zeros', (bad) => {
  const spoil = (a) => mapCells(a, (value, i, j) => (i === 26 && j === 9 ? bad : value));
  const [a, b] = [spoil(integers(51, 35)), spoil(integers(35, 27, 2))];
  expectExactly(matmul(a, b), multiply(a, b));
  expectExactly(crossprod(a), gram(a));
});

test('empty operands give zeros, or an empty result of the right shape', () => {
  expectExactly(matmul(Matrix.zeros(3, 0), Matrix.zeros(0, 2)), zeros(3, 2));
  expectExactly(crossprod(Matrix.zeros(0, 3)), zeros(3, 3));
  expect(matmul(Matrix.zeros(0, 4), Matrix.zeros(4, 2))).toMatchObject({ rows: 0, cols: 2 });
  expect(tcrossprod(Matrix.zeros(0, 4))).toMatchObject({ rows: 0, cols: 0 });
});

describe.each([
  ['matmul', matmul],
  ['matmul.async', matmul.async],
])('%s into `out`', (_, call) => {
  const [a, b] = [integers(67, 67), integers(67, 67, 2)];

  test('replaces the cells of a view and no others', async () => {
    const whole = Matrix.zeros(70, 70, { shared: true });
    whole.data.fill(Number.NaN);
    const out = whole.block(1, 2, 67, 67).transpose();
    expect(await call(a, b, { out })).toBe(out);
    expectExactly(out, multiply(a, b));
    expect(whole.data.filter(Number.isNaN)).toHaveLength(70 * 70 - 67 * 67);
  });

  test('may be either operand, or both', async () => {
    const [left, right, both] = [shared(a), shared(b), shared(a)];
    expectExactly(await call(left, b, { out: left }), multiply(a, b));
    expectExactly(await call(a, right, { out: right }), multiply(a, b));
    expectExactly(await call(both, both.transpose(), { out: both }), multiply(a, transpose(a)));
  });

  test('may overlap an operand through another typed array', async () => {
    const cells = new Float64Array(new SharedArrayBuffer(8 * (67 * 67 + 100)));
    cells.set(columnMajor(a).data);
    const [left, out] = [cells.subarray(0, 67 * 67), cells.subarray(100)].map((part) => Matrix.wrap(part, 67, 67));
    expectExactly(await call(left, b, { out }), multiply(a, b));
  });

  test('is cleared where the inner size is 0', async () => {
    const out = shared([[5, 6]]);
    expectExactly(await call(Matrix.zeros(1, 0), Matrix.zeros(0, 2), { out }), [[0, 0]]);
  });
});

test('a refused matmul leaves `out` as it was', () => {
  const out = Matrix.constant(2, 2, 7);
  expectRefusal(() => matmul(random(2, 3), random(4, 2), { out }), 'ERR_SHAPE');
  expectRefusal(() => matmul(random(2, 3), random(3, 5), { out }), 'ERR_SHAPE', 'out');
  expect([...out.data]).toEqual([7, 7, 7, 7]);
});
