import type { DesignArrays } from './design-kernels.js';
import type { Strided } from './strided.js';

export type OrdinalLink = 'logit' | 'probit' | 'cloglog';

/** `y` has each row's class, or a column of counts for each class. */
export type ClassRows = readonly [y: Strided, weights: Float64Array | undefined, offset: Strided | undefined];

/** Where a likelihood is evaluated, and what it writes. */
export type Evaluation = readonly [parameters: Float64Array, gradient: Float64Array, information: Strided];

type Weights = Float64Array | undefined;

export interface ClassFacts {
  classes: number;
  observations: number;
  faultyCell: number;
}

/** The kernels of native/binding/likelihood.cpp. */
export interface LikelihoodKernels {
  findWorkingBasis(
    ...args: [...DesignArrays, weights: Weights, totalWeight: number, scales: Float64Array, basis: Strided]
  ): void;
  solveInformation(information: Strided, free: Int32Array, b: Strided): void;
  rootOfInformation(information: Strided, free: Int32Array, basis: Strided, root: Strided, lengths: Float64Array): void;
  codeClasses(y: Float64Array, weights: Weights, values: Float64Array, totals: Float64Array): ClassFacts;
  totalCounts(counts: Strided, weights: Weights, totals: Float64Array, rowWeights: Float64Array): ClassFacts;
  evaluateMultinomial(...args: [...DesignArrays, basis: Strided, classes: number, ...ClassRows, ...Evaluation]): number;
  multinomialProbabilities(values: Strided): void;
  multinomialResiduals(...args: [...ClassRows, values: Strided]): void;
  evaluateOrdinal(...args: [...DesignArrays, basis: Strided, link: OrdinalLink, ...ClassRows, ...Evaluation]): number;
  ordinalProbabilities(link: OrdinalLink, thresholds: Float64Array, eta: Float64Array, probabilities: Strided): void;
  ordinalResiduals(
    ...args: [link: OrdinalLink, thresholds: Float64Array, eta: Float64Array, ...ClassRows, residuals: Strided]
  ): void;
}
