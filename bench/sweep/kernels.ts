import {
  ColPivHouseholderQR,
  chol,
  crossprod,
  eigen,
  fastLmPure,
  HouseholderQR,
  LDLT,
  Matrix,
  matmul,
  scale,
  solve,
  svd,
} from 'eigenstat';
import { COSTS } from '../works/costs.js';
import { normal, positiveDefinite, symmetric } from '../works/inputs.js';
import type { ShapeName } from './shapes.js';

export interface Kernel {
  readonly name: string;
  readonly unit: 'Gflop/s' | 'GB/s';
  /** The first is followed to larger sizes than the others. */
  readonly shapes: readonly ShapeName[];
  /** Flops or bytes. */
  amount(rows: number, cols: number): number;
  /** The cells of the result, where it can be larger than the input. */
  resultCells?(rows: number, cols: number): number;
  /** Makes the input, where any matrix will not do. */
  squareInput?(n: number): Matrix;
  callOn(a: Matrix): () => unknown;
  /** The size in the main benchmark, where ten times the rows are also run. */
  readonly usualSize?: readonly [rows: number, cols: number];
}

const unit = 'Gflop/s';
const SQUARE: readonly ShapeName[] = ['square', 'row-major'];
const ANY: readonly ShapeName[] = [...SQUARE, 'tall', 'wide'];

const qr = { unit, shapes: ANY, amount: (rows: number, cols: number) => COSTS.qr(rows, cols).flops } as const;
const cholesky = {
  unit,
  shapes: SQUARE,
  amount: (n: number) => COSTS.cholesky(n).flops,
  squareInput: positiveDefinite,
} as const;

/** The product of a and a square matrix in the same layout, on the side that keeps a's shape. */
function productWithSquare(a: Matrix): () => Matrix {
  const n = Math.min(a.rows, a.cols);
  const square = Matrix.wrap(a.data.slice(0, n * n), n, n, { order: a.rowStride === 1 ? 'column' : 'row' });
  return a.rows >= a.cols ? () => matmul(a, square) : () => matmul(square, a);
}

function withVector(run: (a: Matrix, vector: Float64Array) => unknown): Kernel['callOn'] {
  return (a) => {
    const vector = normal(a.rows, 1, 3).data;
    return () => run(a, vector);
  };
}

export const KERNELS: readonly Kernel[] = [
  {
    name: 'matmul',
    unit,
    shapes: ANY,
    amount: (rows, cols) => COSTS.matmul(rows, Math.min(rows, cols), cols).flops,
    callOn: productWithSquare,
  },
  {
    name: 'crossprod',
    unit,
    shapes: ANY,
    amount: (rows, cols) => COSTS.crossprod(rows, cols).flops,
    resultCells: (_, cols) => cols ** 2,
    callOn: (a) => () => crossprod(a),
  },
  { name: 'chol', ...cholesky, callOn: (a) => () => chol(a) },
  { name: 'LDLT', ...cholesky, callOn: (a) => () => new LDLT(a) },
  {
    name: 'solve',
    unit,
    shapes: SQUARE,
    amount: (n) => COSTS.solve(n).flops,
    callOn: withVector((a, b) => solve(a, b)),
  },
  { name: 'HouseholderQR', ...qr, callOn: (a) => () => new HouseholderQR(a) },
  { name: 'ColPivHouseholderQR', ...qr, callOn: (a) => () => new ColPivHouseholderQR(a) },
  {
    name: 'svd',
    unit,
    shapes: [...ANY, 'thin'],
    amount: (rows, cols) => COSTS.svd(rows, cols).flops,
    callOn: (a) => () => svd(a),
  },
  {
    name: 'eigen',
    unit,
    shapes: SQUARE,
    amount: (n) => COSTS.symmetricEigen(n).flops,
    squareInput: symmetric,
    callOn: (a) => () => eigen(a, { symmetric: true }),
  },
  {
    name: 'scale',
    unit: 'GB/s',
    shapes: ANY,
    amount: (rows, cols) => COSTS.scale(rows, cols).bytes,
    callOn: (a) => () => scale(a),
    usualSize: [10_000, 1000],
  },
  {
    name: 'fastLmPure',
    unit,
    shapes: ['thin', 'thin row-major', 'tall'],
    amount: (rows, cols) => COSTS.leastSquares(rows, cols).flops,
    callOn: withVector((x, y) => fastLmPure(x, y)),
    usualSize: [100_000, 40],
  },
];

export function kernelNamed(name: string): Kernel {
  const kernel = KERNELS.find((candidate) => candidate.name === name);
  if (kernel === undefined) throw new Error(`expected the name of a kernel; got '${name}'`);
  return kernel;
}
