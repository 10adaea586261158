// Eigen's own algorithms, from plain.cpp, on arrays of rows.
import { createRequire } from 'node:module';
import { column, generate, type Rows } from '../support/arithmetic.js';
import { buildPlainEigen } from './build.mjs';

interface Packed {
  rows: number;
  cols: number;
  cells: Float64Array;
}

type Addon = Record<string, (...args: (Packed | number)[]) => Record<string, Packed | number>>;

const addon: Addon = createRequire(import.meta.url)(await buildPlainEigen());

function pack(a: Rows): Packed {
  const [rows, cols] = [a.length, a[0].length];
  const cells = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) cells[i + j * rows] = a[i][j];
  return { rows, cols, cells };
}

const unpack = ({ rows, cols, cells }: Packed) => generate(rows, cols, (i, j) => cells[i + j * rows]);

const VECTORS = new Set(['d', 'destinations', 'hCoeffs', 'order', 'values', 're', 'im']);

function bind<Args extends (Rows | number)[], Results>(name: string) {
  return (...args: Args) => {
    const results = addon[name](...args.map((arg) => (typeof arg === 'number' ? arg : pack(arg))));
    const entries = Object.entries(results).map(([key, value]) => {
      if (typeof value === 'number') return [key, value];
      return [key, VECTORS.has(key) ? column(unpack(value), 0) : unpack(value)];
    });
    return Object.fromEntries(entries) as Results;
  };
}

type System = [a: Rows, b: Rows];
type RankedSystem = [a: Rows, b: Rows, threshold: number];
type Solved<Factors = unknown> = Factors & { solution: Rows };

export const product = (a: Rows, b: Rows) => bind<System, { product: Rows }>('product')(a, b).product;
export const lowerSolve = bind<System, Solved>('lowerSolve');
export const upperSolve = bind<System, Solved>('upperSolve');
export const llt = bind<System, Solved<{ l: Rows }>>('llt');
export const ldlt = bind<System, Solved<{ d: number[] }>>('ldlt');

/** Row k of A is row destinations[k] of P A. */
export const lu = bind<System, Solved<{ lu: Rows; destinations: number[]; determinant: number }>>('lu');
export const qr = bind<System, Solved<{ packed: Rows; hCoeffs: number[]; q: Rows }>>('qr');

/** Eigen's solution ignores the threshold, so it is of use only at full rank. */
export const pivotedQr = bind<RankedSystem, Solved<{ packed: Rows; order: number[]; rank: number }>>('pivotedQr');
export const completeOrthogonal = bind<RankedSystem, Solved<{ rank: number }>>('completeOrthogonal');

/** Thin, by JacobiSVD. */
export const svd = bind<[a: Rows], { values: number[]; u: Rows; v: Rows }>('svd');
export const symmetricEigen = bind<[a: Rows], { values: number[]; vectors: Rows }>('symmetricEigen');
export const generalEigen = bind<[a: Rows], { re: number[]; im: number[]; vectorsRe: Rows; vectorsIm: Rows }>(
  'generalEigen',
);
