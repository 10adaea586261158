// Least squares on some of the columns of a reduction, which needs no further pass over the rows.
import type { Check } from '../../checks/check.js';
import { designOfMatrix } from '../../design/design.js';
import { newLayout } from '../../matrix/storage.js';
import type { ReducedRows } from '../../native/model-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Solved } from '../core/estimates.js';
import { denseStrategy, Reducer, reductionOfTriangle } from './reduced-rows.js';

/** The reduction of the design's `columns` alone. They must include all of the absorbed ones, in order, or none. */
export function selectColumns(check: Check, reduced: ReducedRows, columns: readonly number[]): ReducedRows {
  const [absorbedAt, weights, means, within] = reduced;
  const groups = weights.length;
  const others = columns
    .filter((j) => j < absorbedAt || j >= absorbedAt + groups)
    .map((j) => (j < absorbedAt ? j : j - groups))
    .concat(within.cols - 1);
  const keepsGroups = others.length <= columns.length;
  const rows = newLayout(check, within.rows + (keepsGroups ? 0 : groups), others.length);
  const newMeans = newLayout(check, others.length, keepsGroups ? groups : 0);
  for (const [k, j] of others.entries()) {
    rows.data.set(within.data.subarray(j * within.rows, (j + 1) * within.rows), k * rows.rows);
    for (let g = 0; g < groups; g++) {
      const mean = means.data[j + g * means.rows];
      // Without the groups' columns, each group's means are one more row.
      if (keepsGroups) newMeans.data[k + g * others.length] = mean;
      else rows.data[within.rows + g + k * rows.rows] = Math.sqrt(weights[g]) * mean;
    }
  }
  return keepsGroups ? [columns.indexOf(absorbedAt), weights, newMeans, rows] : reductionOfTriangle(rows);
}

function columnsIn([, weights, , within]: ReducedRows): number {
  return weights.length + within.cols - 1;
}

/** The rank, and the residual sum of squares. */
export function* sumsOfSquares(reduced: ReducedRows, tol: number): Steps<{ rank: number; residual: number }> {
  const gains = new Float64Array(columnsIn(reduced));
  const residual = yield* kernel('sequentialGains', [...reduced, tol, gains]);
  return { rank: gains.filter((gain) => !Number.isNaN(gain)).length, residual };
}

export function solveSelected(check: Check, reduced: ReducedRows, tol: number): Steps<Solved> {
  const [absorbedAt, { length: groups }, , within] = reduced;
  const strategy = { ...denseStrategy(within.cols - 1), absorbedAt, groups };
  return new Reducer(check, strategy, false).solveFully(reduced, tol);
}

/**
 * What the residual sum of squares gains without the `dropped` columns, none of them absorbed, of a fit of full rank:
 * bᵀ(AAᵀ)⁻¹b for their coefficients b and their rows A of the root. Factoring Aᵀ keeps the digits that AAᵀ would lose.
 */
export function* lossWithout(check: Check, { coefficients, root }: Solved, dropped: readonly number[]): Steps<number> {
  const { data, rows, cols } = root.dense;
  const transposed = newLayout(check, cols, dropped.length);
  for (const [k, j] of dropped.entries())
    for (let i = 0; i < cols; i++) transposed.data[i + k * cols] = data[j + i * rows];
  const reducer = new Reducer(check, denseStrategy(dropped.length), false);
  const [, , , triangle] = yield* reducer.reduce(designOfMatrix(transposed), new Float64Array(cols), undefined);
  const effects = dropped.map((j) => coefficients[j]);
  for (let k = 0; k < effects.length; k++) {
    for (let i = 0; i < k; i++) effects[k] -= triangle.data[i + k * triangle.rows] * effects[i];
    effects[k] /= triangle.data[k + k * triangle.rows];
  }
  return effects.reduce((sum, effect) => sum + effect ** 2, 0);
}
