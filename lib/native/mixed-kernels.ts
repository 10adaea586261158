import type { DesignArrays } from './design-kernels.js';
import type { Strided } from './strided.js';

/** As in native/core/mixed/random_effects.h. */
export type RandomArrays = readonly [codes: Int32Array, shapes: Int32Array, columns: Strided];

type Optional = Float64Array | undefined;

/** As in native/core/mixed/linear_rows.h. */
export type LinearArrays = readonly [
  ...DesignArrays,
  basis: Strided,
  leastSquares: Float64Array,
  y: Float64Array,
  weights: Optional,
  offset: Optional,
  ...RandomArrays,
  reml: boolean,
];

type LinearResults = readonly [
  theta: Float64Array,
  coefficients: Float64Array,
  root: Strided,
  modes: Float64Array,
  fitted: Float64Array,
];

interface LinearFacts {
  deviance: number;
  sigma: number;
  converged: boolean;
  iterations: number;
}

/** The kernels of native/binding/mixed.cpp. */
export interface MixedKernels {
  fitLinearMixed(...args: [...LinearArrays, start: Optional, ...LinearResults]): LinearFacts;
  linearDeviancesAt(...args: [...LinearArrays, thetas: Strided, deviances: Float64Array, sigmas: Float64Array]): void;
  conditionalVariances(
    ...args: [...RandomArrays, weights: Optional, theta: Float64Array, sigma: number, variances: Float64Array]
  ): void;
  differentiateCovariance(...args: [...LinearArrays, theta: Float64Array, jacobians: Strided]): number;
}
