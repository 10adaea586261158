import type { DesignArrays } from './design-kernels.js';
import type { Strided } from './strided.js';

export type LmMethodName = 'colpiv-qr' | 'qr' | 'llt' | 'ldlt' | 'svd' | 'eigen' | 'ordered-qr';

export type LinkName = 'identity' | 'log' | 'logit' | 'probit' | 'cloglog' | 'cauchit' | 'inverse' | 'sqrt' | '1/mu^2';

/** The last four are the variances of the quasi family. */
export type BaseFamilyName =
  | 'gaussian'
  | 'binomial'
  | 'poisson'
  | 'Gamma'
  | 'inverse.gaussian'
  | 'negative.binomial'
  | 'mu(1-mu)'
  | 'mu'
  | 'mu^2'
  | 'mu^3';

export type GlmRowValue = 'deviance' | 'pearson' | 'working' | 'weight';

type Optional = Float64Array | undefined;

export type GlmRows = [
  family: BaseFamilyName,
  link: LinkName,
  y: Float64Array,
  weights: Optional,
  trials: Optional,
  offset: Optional,
  /** Only the negative binomial reads it. */
  theta: number,
];

export type ReducedRows = readonly [absorbedAt: number, groupWeights: Float64Array, means: Strided, within: Strided];

export type Uncertainty = readonly [se: Float64Array, root: Strided, diagonal: Float64Array];

export type LinearRows = readonly [y: Float64Array, weights: Optional, offset: Optional];

export interface LinearModelFacts {
  rank: number;
  dfResidual: number;
  s: number;
  residualLength: number;
  fittedLength: number;
  centredLength: number;
  condition: number;
}

export interface GlmTotals {
  weight: number;
  weightedResponse: number;
  observations: number;
  repeated: number;
}

export type GlmOutcome = readonly [
  weight: number,
  weightedResponse: number,
  observations: number,
  repeated: number,
  deviance: number,
  epsilon: number,
  hasIntercept: boolean,
];

export interface GlmSums {
  extremes: number;
  separatedRows: number;
  pearson: number;
  logLikelihood: number;
  nullDeviance: number;
}

export interface ThetaSums {
  score: number;
  information: number;
  spread: number;
}

/** The kernels of native/binding/models.cpp. */
export interface ModelKernels {
  fitLeastSquares(
    x: Strided,
    y: Float64Array,
    weights: Optional,
    method: LmMethodName,
    tol: number,
    coefficients: Float64Array,
    se: Float64Array,
    fitted: Float64Array,
    residuals: Float64Array,
  ): { rank: number; dfResidual: number; s: number };
  reduceDistinctColumns(...args: [...DesignArrays, ...LinearRows, triangle: Strided]): number;
  linearResiduals(
    ...args: [...DesignArrays, ...LinearRows, coefficients: Float64Array, fitted: Float64Array, residuals: Float64Array]
  ): void;
  fitLinearModel(
    ...args: [
      ...DesignArrays,
      ...LinearRows,
      method: LmMethodName,
      tol: number,
      isWide: boolean,
      startsWithIntercept: boolean,
      ...ReducedRows,
      reducedAbout: number | undefined,
      coefficients: Float64Array,
      ...Uncertainty,
      fitted: Float64Array,
      residuals: Float64Array,
    ]
  ): LinearModelFacts;
  reduceResponses(
    ...args: [
      ...DesignArrays,
      y: Strided,
      weights: Optional,
      offset: Optional,
      isWide: boolean,
      triesCrossProduct: boolean,
      startsWithIntercept: boolean,
      ...ReducedRows,
      levels: Float64Array,
    ]
  ): number;
  reduceRows(
    ...args: [
      ...DesignArrays,
      y: Float64Array,
      weights: Optional,
      isWide: boolean,
      triesCrossProduct: boolean,
      ...ReducedRows,
    ]
  ): boolean;
  mergeReductions(...args: [...ReducedRows, ...ReducedRows]): void;
  solveReduction(
    ...args: [...ReducedRows, tol: number, held: Optional, coefficients: Float64Array, ...(Uncertainty | [undefined])]
  ): number;
  sequentialGains(...args: [...ReducedRows, tol: number, gains: Float64Array]): number;
  readGlmResponse(
    family: BaseFamilyName,
    failure: number | undefined,
    weights: Optional,
    y: Float64Array,
    failures: Optional,
    newWeights: Optional,
  ): { faultyRow: number; fault: number; hasFractions: boolean; hasWeight: boolean };
  evaluateGlm(
    ...args: [
      ...DesignArrays,
      ...GlmRows,
      coefficients: Optional,
      eta: Float64Array,
      workingWeights: Float64Array,
      workingResponses: Float64Array,
    ]
  ): number;
  totalGlmRows(...rows: GlmRows): GlmTotals;
  summariseGlm(...args: [...GlmRows, before: Float64Array, eta: Float64Array, ...GlmOutcome]): GlmSums;
  glmRowValues(...args: [...GlmRows, eta: Float64Array, kind: GlmRowValue, values: Float64Array]): void;
  sumForTheta(...args: [...GlmRows, eta: Float64Array]): ThetaSums;
  isNested(inner: Int32Array, count: number, outer: Int32Array): boolean;
  saturatedPoissonLikelihood(y: Float64Array, weights: Optional): number;
  invertLink(link: LinkName, values: Float64Array): void;
  linkDerivatives(link: LinkName, eta: Float64Array, slopes: Float64Array, curvatures: Optional): number;
  rowLengths(...args: [...DesignArrays, root: Strided, diagonal: Float64Array, lengths: Float64Array]): void;
  fiveQuantiles(values: Float64Array, quantiles: Float64Array): void;
  foldRows(earlier: Strided, x: Strided, y: Float64Array, weights: Float64Array | undefined, triangle: Strided): void;
  fitTriangle(
    triangle: Strided,
    observations: number,
    method: LmMethodName,
    tol: number,
    coefficients: Float64Array,
    se: Float64Array,
    root: Strided | undefined,
  ): LinearModelFacts;
}
