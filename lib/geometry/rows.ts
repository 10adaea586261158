import { type Matrix, matrixOf } from '../matrix/matrix.js';
import { columnMajor } from '../matrix/storage.js';
import { cross, dot, largestOf, type Vector } from './vectors.js';

// Arithmetic on matrices of up to four rows and columns.

export type Rows = readonly Vector[];

export function generate(rows: number, cols: number, cell: (row: number, col: number) => number): number[][] {
  const result: number[][] = [];
  for (let i = 0; i < rows; i++) {
    const row: number[] = [];
    for (let j = 0; j < cols; j++) row.push(cell(i, j));
    result.push(row);
  }
  return result;
}

export function diagonal(values: Vector): Rows {
  return generate(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
}

export function identity(size: number): number[][] {
  return generate(size, size, (i, j) => (i === j ? 1 : 0));
}

export function transposed(a: Rows): Rows {
  return generate(a[0].length, a.length, (i, j) => a[j][i]);
}

export function product(a: Rows, b: Rows): Rows {
  return generate(a.length, b[0].length, (i, j) => {
    let sum = 0;
    for (let k = 0; k < b.length; k++) sum += a[i][k] * b[k][j];
    return sum;
  });
}

/**
 * The dot product over the length of `vector`. It sums as native/core/geometry/points.cpp does, to give the same bits.
 */
export function rowTimes(row: Vector, vector: Vector): number {
  let sum = row[0] * vector[0];
  for (let k = 1; k < vector.length; k++) sum += row[k] * vector[k];
  return sum;
}

/** The product of the top left corner of `a` and `vector`. */
export function times(a: Rows, vector: Vector): Vector {
  return vector.map((_, i) => rowTimes(a[i], vector));
}

/** The determinant of a 2 × 2 or 3 × 3 matrix. */
export function determinant(a: Rows): number {
  return a.length === 2 ? a[0][0] * a[1][1] - a[0][1] * a[1][0] : dot(a[0], cross(a[1], a[2]));
}

/** The largest cell of a aᵀ − I; NaN where that overflows. */
export function distanceFromOrthogonal(a: Rows): number {
  return largestOf(a.map((row, i) => largestOf(a.map((other, j) => dot(row, other) - (i === j ? 1 : 0)))));
}

/** The square matrix of `linear` and then `offset`, which acts on points with a last coordinate of 1. */
export function homogeneous(linear: Rows, offset?: Vector): Rows {
  const dim = linear.length;
  return generate(dim + 1, dim + 1, (i, j) => {
    if (i === dim) return j === dim ? 1 : 0;
    return j < dim ? linear[i][j] : (offset?.[i] ?? 0);
  });
}

export function corner(a: Rows, size: number): Rows {
  return generate(size, size, (i, j) => a[i][j]);
}

export function toMatrix(a: Rows): Matrix {
  const [rows, cols] = [a.length, a[0].length];
  const data = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) data[i + j * rows] = a[i][j];
  return matrixOf(columnMajor(data, rows, cols));
}
