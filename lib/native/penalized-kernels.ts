import type { DesignArrays } from './design-kernels.js';
import type { Compressed } from './sparse-kernels.js';

export type NetFamily = 'gaussian' | 'binomial' | 'poisson';
export type NetMeasure = 'deviance' | 'mse' | 'mae' | 'class' | 'auc';

/** As NetSettings in native/core/penalized/elastic_net.h. */
export type NetSettings = readonly [
  y: Float64Array,
  weights: Float64Array | undefined,
  offset: Float64Array | undefined,
  family: NetFamily,
  alpha: number,
  penaltyFactor: Float64Array | undefined,
  standardize: boolean,
  intercept: boolean,
  lambda: Float64Array | undefined,
  nlambda: number,
  lambdaMinRatio: number,
  tol: number | undefined,
  maxit: number,
  foldId: Int32Array | undefined,
  folds: number,
  grouped: boolean,
  measure: NetMeasure,
];

/** As NetResult there. */
export type NetResult = [
  lambda: Float64Array,
  intercepts: Float64Array,
  devRatio: Float64Array,
  starts: Int32Array,
  indices: Int32Array,
  values: Float64Array,
  nullDeviance: number,
  ending: number,
  failedLambda: number,
  failedFold: number,
  heldOut: Float64Array,
  groupWeights: Float64Array,
];

/** The kernels of native/binding/penalized.cpp. */
export interface PenalizedKernels {
  elasticNetOfDesign(...args: [...DesignArrays, ...NetSettings]): NetResult;
  elasticNetOfSparse(...args: [...Compressed, ...NetSettings]): NetResult;
}
