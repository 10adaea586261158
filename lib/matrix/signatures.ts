import type { Complex } from './complex-algebra.js';
import type { ComplexMatrix, Matrix, MatrixLike } from './matrix.js';
import type { ReductionOptions } from './reductions.js';

/** The type of `Matrix`'s `add`, `sub`, `mul` and `div`. A complex operand gives a complex result. */
export interface Elementwise {
  (other: MatrixLike | number, options?: { out?: Matrix | undefined }): Matrix;
  (other: ComplexMatrix | Complex): ComplexMatrix;
}

/** The type of `gt`, `eq` and the other comparisons. */
export type Comparison = (other: MatrixLike | number) => Matrix;

/** The type of `sum`, `mean` and the other reductions. */
export type Reduction<T> = (options?: ReductionOptions) => T;

/** The type of `ComplexMatrix`'s `add`, `sub`, `mul` and `div`. */
export type ComplexOperation = (other: ComplexMatrix | Complex | MatrixLike | number) => ComplexMatrix;
