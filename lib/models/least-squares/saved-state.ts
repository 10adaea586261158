// The saved form of a LeastSquares, which docs/streaming.md describes. What a release has written must open in every
// later one.

import type { Check } from '../../checks/check.js';
import { MAX_COLUMNS } from '../../formula/limits.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { requireHeap } from '../../native/room.js';
import { openSaved } from '../core/saved/open.js';

const FORMAT = 'eigenstat-least-squares';
const VERSION = 1;

export interface State {
  /** The R of √w [x y]. */
  readonly triangle: Matrix;
  /** The number of rows whose weight is positive. */
  readonly observations: number;
}

export function writeState(check: Check, { triangle, observations }: State): unknown {
  const { data, rows, cols } = triangle;
  requireHeap(check, 'the saved state', data.byteLength);
  // Adding 0 turns −0, which JSON loses, into 0.
  const fromDiagonal = (i: number): number[] =>
    Array.from({ length: cols - i }, (_, k) => data[(i + k) * rows + i] + 0);
  return {
    format: FORMAT,
    version: VERSION,
    cols: cols - 1,
    observations,
    triangle: Array.from({ length: rows }, (_, i) => fromDiagonal(i)),
  };
}

export function readState(check: Check, json: unknown): State {
  const saved = openSaved(check, json, 'a saved LeastSquares', FORMAT, VERSION);
  const width = saved.get('cols').integer(1, MAX_COLUMNS) + 1;
  const rows = saved
    .get('triangle')
    .list((row) => row, width)
    .map((row, i) => {
      const cells = row.list((cell) => cell.number(), width - i);
      if (cells.length < width - i) throw row.mismatch(`${width - i} long`);
      return cells;
    });
  const hasWeight = rows.some((row) => row.some((cell) => cell !== 0));
  const observations = saved.get('observations').integer(Number(hasWeight), rows.length && Number.MAX_SAFE_INTEGER);
  const triangle = newMatrix(check, rows.length, width);
  for (const [i, row] of rows.entries())
    for (const [k, cell] of row.entries()) triangle.data[(i + k) * rows.length + i] = cell;
  return { triangle, observations };
}
