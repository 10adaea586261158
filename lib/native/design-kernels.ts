import type { Strided } from './strided.js';

/** A model matrix that is never stored. native/core/design/design.h describes the arrays. */
export type DesignArrays = readonly [numbers: Strided, codes: Int32Array, terms: Int32Array, tables: Float64Array];

/** The kernels of native/binding/design.cpp. */
export interface DesignKernels {
  expandDesign(...args: [...DesignArrays, first: number, x: Strided]): void;
  linearPredictor(
    ...args: [...DesignArrays, coefficients: Float64Array, offset: Float64Array | undefined, product: Float64Array]
  ): void;
  findDesignFault(...args: [...DesignArrays]): { column: number; row: number; value: number };
  sumDesignRows(...args: [...DesignArrays, weights: Float64Array | undefined, squares: boolean, sums: Strided]): void;
}
