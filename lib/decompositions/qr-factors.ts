import type { Check } from '../checks/check.js';
import { copyOf } from '../matrix/convert.js';
import { type Matrix, matrixOf } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { run } from '../native/call.js';

/** A P = Q R, as the QR kernels leave it. `order` lists A's columns as P arranges them. */
export interface QrFactors {
  readonly packed: Matrix;
  readonly taus: Float64Array;
  readonly order: Int32Array;
  readonly rank: number;
}

/** Room for the factors of `a`. */
export function allocateQr(check: Check, { rows, cols }: Matrix): Omit<QrFactors, 'rank'> {
  return {
    packed: newMatrix(check, rows, cols),
    taus: new Float64Array(Math.min(rows, cols)),
    order: new Int32Array(cols),
  };
}

export function formQ(check: Check, { packed, taus }: QrFactors, full: boolean): Matrix {
  const q = newMatrix(check, packed.rows, full ? packed.rows : taus.length);
  run(check, 'formQ', packed, taus, q);
  return q;
}

export function formR(check: Check, { packed, taus }: QrFactors): Matrix {
  const r = copyOf(check, packed.block(0, 0, taus.length, packed.cols));
  run(check, 'keepTriangle', r, 'upper');
  return matrixOf(r);
}

/** Overwrites b with Q b, or with Qᵀ b. */
export function applyQ(
  check: Check,
  { packed, taus }: Pick<QrFactors, 'packed' | 'taus'>,
  b: Matrix,
  form: 'Q' | 'Qt',
): Matrix {
  run(check, 'applyQ', packed, taus, form === 'Qt', b);
  return b;
}

/** Least squares on the first `rank` columns of A P; the others' coefficients are `dropped`. Overwrites b. */
export function solveOnKept(check: Check, factors: QrFactors, b: Matrix, dropped: number): Matrix {
  const { packed, order, rank } = factors;
  const kept = applyQ(check, factors, b, 'Qt').block(0, 0, rank, b.cols);
  run(check, 'solveTriangular', packed.block(0, 0, rank, rank), 'upper', 'stored', kept);
  const x = newMatrix(check, packed.cols, b.cols);
  x.data.fill(dropped);
  run(check, 'scatterRows', kept, order.subarray(0, rank), x);
  return x;
}
