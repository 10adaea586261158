/** A family, with its parameters as its class in native/core/distributions takes them, padded with zeros. */
export type Distribution = readonly [
  family:
    | 'norm'
    | 'lnorm'
    | 't'
    | 'gamma'
    | 'f'
    | 'beta'
    | 'exp'
    | 'weibull'
    | 'logis'
    | 'unif'
    | 'binom'
    | 'pois'
    | 'nbinom'
    | 'hyper'
    | 'noncentral t'
    | 'noncentral chisq'
    | 'tukey',
  first: number,
  second: number,
  third: number,
];

/** The density, the distribution function or the quantile function. */
export type DistributionFunction = 'd' | 'p' | 'q';

export type Variate = 'unif' | 'norm' | 'gamma' | 'beta' | 't' | 'binom' | 'pois';

type Request = [...Distribution, which: DistributionFunction, lowerTail: boolean, log: boolean];

/** The position, and the Mersenne Twister's words. */
export const GENERATOR_STATE_LENGTH = 625;

/** The kernels of native/binding/distributions.cpp. */
export interface DistributionKernels {
  distributionAt(...request: [...Request, x: number]): number;
  distributionOver(...request: [...Request, x: Float64Array, out: Float64Array]): number;
  seedGenerator(seed: number, state: Int32Array): void;
  drawVariates(state: Int32Array, variate: Variate, first: number, second: number, out: Float64Array): void;
  drawSample(state: Int32Array, count: number, replace: boolean, out: Int32Array): void;
}
