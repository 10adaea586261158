// The ways in which the same numbers can lie in memory.
import { Matrix } from 'eigenstat';
import { type Rows, rowByRow, transpose } from './arithmetic.js';

function fill(target: Matrix, a: Rows) {
  const { data, offset, rowStride, colStride } = target;
  a.forEach((row, i) => {
    row.forEach((value, j) => {
      data[offset + i * rowStride + j * colStride] = value;
    });
  });
  return target;
}

/** The cells around a view are NaN, so that a stray read spoils the result. */
const padding = (length: number) => new Float64Array(length).fill(Number.NaN);

function inBlock(a: Rows, order: 'column' | 'row') {
  const [rows, cols] = [a.length + 5, a[0].length + 3];
  return fill(Matrix.wrap(padding(rows * cols), rows, cols, { order }).block(3, 1, a.length, a[0].length), a);
}

function atOffset(a: Rows, cells: number) {
  const size = a.length * a[0].length;
  return fill(Matrix.wrap(padding(size + 8).subarray(cells, cells + size), a.length, a[0].length), a);
}

export const columnMajor = (a: Rows) => Matrix.wrap(new Float64Array(rowByRow(transpose(a))), a.length, a[0].length);
export const shared = (a: Rows) => fill(Matrix.zeros(a.length, a[0].length, { shared: true }), a);

export type Layout = (a: Rows) => Matrix;

export const LAYOUTS: Record<string, Layout> = {
  'column-major': columnMajor,
  'row-major': (a) => Matrix.wrap(new Float64Array(rowByRow(a)), a.length, a[0].length, { order: 'row' }),
  'a block': (a) => inBlock(a, 'column'),
  'a row-major block': (a) => inBlock(a, 'row'),
  'a transposed block': (a) => inBlock(transpose(a), 'column').transpose(),
  '8 bytes into a buffer': (a) => atOffset(a, 1),
  '24 bytes into a buffer': (a) => atOffset(a, 3),
  shared,
};

/** Transfers the buffer away, and gives its cells as the new owner sees them. */
export const detach = ({ buffer }: Float64Array) => new Float64Array(structuredClone(buffer, { transfer: [buffer] }));
