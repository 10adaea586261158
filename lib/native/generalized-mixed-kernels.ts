import type { DesignArrays } from './design-kernels.js';
import type { RandomArrays } from './mixed-kernels.js';
import type { GlmRows } from './model-kernels.js';
import type { Strided } from './strided.js';

/** native/core/mixed/generalized.h describes these, the outputs and the facts. */
export type GeneralizedArrays = readonly [
  ...DesignArrays,
  basis: Strided,
  ...RandomArrays,
  ...GlmRows,
  isSeparated: boolean,
];

export type GeneralizedOutputs = readonly [
  theta: Float64Array,
  changes: Float64Array,
  root: Strided,
  modes: Float64Array,
  eta: Float64Array,
  separated: Int32Array,
];

export interface GeneralizedFacts {
  isFeasible: boolean;
  converged: boolean;
  iterations: number;
  penalty: number;
  residualDeviance: number;
}

/** The kernels of native/binding/generalized_mixed.cpp. */
export interface GeneralizedMixedKernels {
  fitGeneralizedMixed(
    ...args: [
      ...GeneralizedArrays,
      startTheta: Float64Array | undefined,
      allowsRestarts: boolean,
      ...GeneralizedOutputs,
    ]
  ): GeneralizedFacts;
  generalizedDeviancesAt(...args: [...GeneralizedArrays, thetas: Strided, deviances: Float64Array]): void;
}
