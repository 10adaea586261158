import type { Matrix } from 'eigenstat';
import { type Operator, SparseMatrix } from 'eigenstat/sparse';
import { mapCells } from '../support/arithmetic.js';
import { integers, random } from '../support/samples.js';

export const sparse = SparseMatrix.fromDense;

/** Integers in about a quarter of the cells. */
export function scattered(rows: number, cols: number, seed = 1) {
  const chance = random(rows, cols, seed + 1);
  return mapCells(integers(rows, cols, seed), (value, i, j) => (chance[i][j] > 0.5 ? value : 0));
}

export function assembled(rows: number, cols: number, fill: (add: (i: number, j: number, x: number) => void) => void) {
  const triplets = { row: [] as number[], col: [] as number[], value: [] as number[] };
  fill((i, j, x) => {
    triplets.row.push(i);
    triplets.col.push(j);
    triplets.value.push(x);
  });
  return SparseMatrix.fromTriplets(rows, cols, triplets);
}

/** The Laplacian of a grid, which is singular without a `shift`. */
export const grid = (side: number, shift: number) =>
  assembled(side * side, side * side, (add) => {
    for (let i = 0; i < side * side; i++) {
      add(i, i, shift);
      for (const j of [i % side > 0 ? i - 1 : -1, i - side].filter((other) => other >= 0)) {
        for (const [p, q] of [
          [i, i],
          [j, j],
          [i, j],
          [j, i],
        ])
          add(p, q, p === q ? 1 : -1);
      }
    }
  });

export const operatorOf = (a: Matrix | SparseMatrix): Operator => ({
  rows: a.rows,
  cols: a.cols,
  apply: (x) => a.matmul(x),
  transposed: (x) => a.transpose().matmul(x),
});

/** Each way to give a matrix to eigs and svds. */
export const FORMS: Record<string, (a: Matrix) => Matrix | SparseMatrix | Operator> = {
  dense: (a) => a,
  sparse,
  operator: operatorOf,
};
