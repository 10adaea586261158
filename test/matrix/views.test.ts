import { Matrix } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generate, rowByRow, transpose } from '../support/arithmetic.js';
import { expectExactly } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, size } from '../support/properties.js';

const numbered = (rows, cols) => generate(rows, cols, (i, j) => 1000 * i + j);

describe.each(Object.entries(LAYOUTS))('%s', (_, place) => {
  test('get and set reach the cell that the strides name', () => {
    const a = place(numbered(3, 4));
    expect(a.get(2, 1)).toBe(2001);
    a.set(2, 1, -5);
    expect(a.data[a.offset + 2 * a.rowStride + a.colStride]).toBe(-5);
    expect(a.toArray()).toEqual(numbered(3, 4).with(2, [2000, -5, 2002, 2003]));
  });

  test('clone and toFloat64Array give column-major copies', () => {
    const cells = numbered(301, 67);
    const a = place(cells);
    const [clone, array] = [a.clone(), a.toFloat64Array()];
    a.data.fill(0);
    expect(clone).toMatchObject({ rows: 301, cols: 67, offset: 0, rowStride: 1, colStride: 301 });
    expectExactly(clone.data, rowByRow(transpose(cells)));
    expectExactly(array, rowByRow(transpose(cells)));
  });
});

test.each([
  ['transpose', (a) => a.transpose(), [2, 1]],
  ['block', (a) => a.block(1, 1, 2, 2), [0, 1]],
  ['row', (a) => a.row(1), [0, 2]],
  ['col', (a) => a.col(2), [1, 0]],
])('%s shares its cells both ways', (_, viewOf, [i, j]) => {
  const a = Matrix.zeros(3, 4);
  const view = viewOf(a);
  view.set(i, j, 7);
  expect(a.get(1, 2)).toBe(7);
  a.set(1, 2, 8);
  expect(view.get(i, j)).toBe(8);
});

test('any chain of views shows what the same steps give on arrays', () => {
  const step = fc.tuple(fc.constantFrom('transpose', 'block', 'block', 'row', 'col'), fc.nat(), fc.nat());

  function follow([view, cells], [kind, p, q]) {
    const [i, j] = [p % view.rows, q % view.cols];
    if (kind === 'transpose') return [view.transpose(), transpose(cells)];
    if (kind === 'row') return [view.row(i), [cells[i]]];
    if (kind === 'col') return [view.col(j), cells.map((row) => [row[j]])];
    const [rows, cols] = [1 + (q % (view.rows - i)), 1 + (p % (view.cols - j))];
    return [view.block(i, j, rows, cols), cells.slice(i, i + rows).map((row) => row.slice(j, j + cols))];
  }

  const check = ({ rows, cols, layout, steps }) => {
    const start = numbered(rows, cols);
    const [view, cells] = steps.reduce(follow, [LAYOUTS[layout](start), start]);
    expectExactly(view, cells);
    expectExactly(view.clone(), cells);
  };
  forAll({ rows: size, cols: size, layout, steps: fc.array(step, { maxLength: 4 }) }, check, 100);
});

test('an empty block may lie on the far edge', () => {
  const a = Matrix.zeros(3, 4);
  expect(a.block(3, 4, 0, 0).clone()).toMatchObject({ rows: 0, cols: 0 });
  expect(a.block(0, 4, 3, 0).toArray()).toEqual([[], [], []]);
  expect(a.block(3, 0, 0, 4).toFloat64Array()).toHaveLength(0);
});

test('copies keep −0, NaN, infinities and subnormal numbers', () => {
  const cells = [[-0, Number.NaN, Infinity, -Infinity, Number.MIN_VALUE]];
  expect(Matrix.from(cells).transpose().clone().transpose().toArray()).toEqual(cells);
});
