import type { Strided, Triangle } from './strided.js';

export interface CholeskyFacts {
  oneNorm: number;
  scaledOneNorm: number;
}

/** The kernels of native/binding/dense.cpp. */
export interface DenseKernels {
  copy(from: Strided, to: Strided): void;
  keepTriangle(a: Strided, triangle: Triangle): void;
  scatterRows(from: Strided, order: Int32Array, to: Strided): void;
  loadRightHandSide(b: Strided, to: Strided): void;
  fillRandom(seed: number, distribution: 'normal' | 'uniform', values: Float64Array): void;
  multiply(a: Strided, b: Strided, c: Strided): void;
  multiplyByOwnTranspose(a: Strided, c: Strided): void;
  multiplyWeighted(left: Strided, weights: Float64Array, right: Strided | undefined, c: Strided): void;
  solveTriangular(t: Strided, triangle: Triangle, diagonal: 'stored' | 'unit', b: Strided): void;
  cholesky(a: Strided, triangle: Triangle | undefined, wanted: Triangle, factor: Strided): CholeskyFacts;
  choleskySolve(l: Strided, scaledRcond: number, b: Strided): void;
  choleskyInverse(l: Strided, scaledRcond: number, inverse: Strided): void;
  choleskyRcond(l: Strided, scaled: boolean, oneNorm: number): number;
  ldlt(a: Strided, triangle: Triangle | undefined, l: Strided, d: Float64Array, order: Int32Array): void;
  ldltSolve(l: Strided, d: Float64Array, order: Int32Array, b: Strided): void;
  lu(a: Strided, factors: Strided, order: Int32Array): { determinant: number; rcond: number };
  luSolve(factors: Strided, order: Int32Array, rcond: number, minRcond: number, b: Strided): void;
  solve(a: Strided, b: Strided, minRcond: number, x: Strided): void;
  luInverse(factors: Strided, order: Int32Array, rcond: number, minRcond: number, inverse: Strided): void;
  determinant(a: Strided): { value: number; logModulus: number; sign: number };
  householderQr(a: Strided, packed: Strided, taus: Float64Array): void;
  scaledTriangleRcond(r: Strided): number;
  pivotedQr(a: Strided, threshold: number, packed: Strided, taus: Float64Array, order: Int32Array): number;
  orderedQr(a: Strided, tol: number, packed: Strided, taus: Float64Array, order: Int32Array): number;
  completeOrthogonal(
    a: Strided,
    threshold: number,
    packed: Strided,
    taus: Float64Array,
    order: Int32Array,
    rowPacked: Strided,
    rowTaus: Float64Array,
  ): number;
  applyQ(vectors: Strided, taus: Float64Array, transposed: boolean, c: Strided): void;
  formQ(vectors: Strided, taus: Float64Array, q: Strided): void;
}
