import type { Strided, Triangle } from './strided.js';

// A kernel returns a struct of arrays as a flat list, and takes it back spread (native/binding/array_lists.h).

export type Compressed = [rows: number, cols: number, starts: Int32Array, indices: Int32Array, values: Float64Array];

/** The members of a struct that only kernels look into. */
export type Members = (number | boolean | Int32Array | Float64Array)[];

type Supernodes = [cells: number, ...Members];
type CholeskyFactors = [logAbsDeterminant: number, d: Float64Array, ...Members];
/** `fact` is log |det| for LU, and the rank for QR. */
type Factors = [fact: number, ...Members];

export type IterativeMethod = 'conjugateGradient' | 'biCGSTAB' | 'leastSquaresConjugateGradient';
export type PreconditionerName = 'none' | 'diagonal' | 'incomplete-cholesky' | 'incomplete-lu';

export type IterativeProblem = [
  method: IterativeMethod,
  rows: number,
  cols: number,
  tolerance: number,
  maxIterations: number,
];

interface IterativeRequest {
  isDone: boolean;
  isTransposed: boolean;
  progress: number;
  iterations: number;
  error: number;
}

export type MarketField = 'real' | 'integer' | 'pattern';
export type MarketSymmetry = 'general' | 'symmetric' | 'skew-symmetric';
export type MarketCursor = [line: number, entries: number, row: number, col: number, side: number];

type Order = Int32Array | undefined;

/** The kernels of native/core/sparse. */
export interface SparseKernels {
  sparseCheck(...a: Compressed): void;
  sparseFromTriplets(rows: number, cols: number, row: Int32Array, col: Int32Array, value: Float64Array): Compressed;
  sparseFromDense(a: Strided): Compressed;
  sparseIdentity(size: number): Compressed;
  sparseToDense(...args: [...Compressed, zeros: Strided]): void;
  sparseTranspose(...a: Compressed): Compressed;
  sparseBlock(...args: [...Compressed, row: number, col: number, rows: number, cols: number]): Compressed;
  sparseDiagonal(...args: [...Compressed, result: Float64Array]): void;
  sparsePrune(...args: [...Compressed, threshold: number]): Compressed;
  sparsePermute(...args: [...Compressed, rows: Order, cols: Order]): Compressed;
  sparseTriangle(...args: [...Compressed, triangle: Triangle]): Compressed;
  sparseMirror(...args: [...Compressed, triangle: Triangle]): Compressed;
  sparseAdd(...args: [...Compressed, sign: number, ...Compressed]): Compressed;
  sparseAddDense(...args: [...Compressed, sign: number, b: Strided, result: Strided]): void;
  sparseTimesSparse(...args: [...Compressed, ...Compressed]): Compressed;
  sparseTimesDense(...args: [...Compressed, b: Strided]): Compressed;
  sparseTimesNumber(...args: [...Compressed, factor: number]): Compressed;
  sparseTotal(...args: [...Compressed, kind: 'sum' | 'norm' | 'squaredNorm']): number;
  sparseMatmul(...args: [...Compressed, ...Compressed]): Compressed;
  sparseMatmulDense(...args: [...Compressed, x: Strided, zeros: Strided]): void;
  sparseMatmulSymmetric(...args: [...Compressed, triangle: Triangle, x: Strided, zeros: Strided]): void;
  sparsePremultiply(...args: [...Compressed, x: Strided, zeros: Strided]): void;
  sparseSolveTriangle(...args: [...Compressed, triangle: Triangle, b: Strided]): void;

  sparseAnalyseCholesky(...a: Compressed): Supernodes;
  sparseFactorCholesky(
    ...args: [...Compressed, ...nodes: Members, definite: boolean, cells: Float64Array]
  ): CholeskyFactors;
  sparseSolveCholesky(...args: [...nodesFactorsAndCells: Members, b: Strided, x: Strided]): void;
  sparseAnalyseLu(...a: Compressed): Members;
  sparseFactorLu(...args: [...Compressed, ...analysis: Members]): Factors;
  sparseSolveLu(...args: [...factors: Members, b: Strided, x: Strided]): void;
  sparseAnalyseQr(...a: Compressed): Members;
  sparseFactorQr(...args: [...Compressed, ...analysis: Members]): Factors;
  sparseSolveQr(...args: [...factors: Members, b: Strided, x: Strided]): void;
  sparseIterate(
    ...args: [
      method: IterativeMethod,
      ...Compressed,
      b: Float64Array,
      guess: Float64Array | undefined,
      preconditioner: PreconditionerName,
      tolerance: number,
      maxIterations: number,
      x: Float64Array,
    ]
  ): { iterations: number; error: number };
  startIteration(
    ...args: [
      ...IterativeProblem,
      state: Float64Array,
      b: Float64Array,
      guess: Float64Array | undefined,
      vector: Float64Array,
    ]
  ): IterativeRequest;
  resumeIteration(
    ...args: [...IterativeProblem, state: Float64Array, product: Float64Array, vector: Float64Array]
  ): IterativeRequest;

  readMarketEntries(
    ...args: [
      lines: string,
      isArray: boolean,
      field: MarketField,
      symmetry: MarketSymmetry,
      rows: number,
      cols: number,
      entries: number,
      ...MarketCursor,
    ]
  ): [rows: Int32Array, cols: Int32Array, values: Float64Array, ...MarketCursor];
}
