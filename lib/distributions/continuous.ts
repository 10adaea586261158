import {
  BETA,
  CHI_SQUARE,
  EXPONENTIAL,
  F,
  GAMMA,
  LOG_NORMAL,
  LOGISTIC,
  NONCENTRAL_CHI_SQUARE,
  NONCENTRAL_T,
  NORMAL,
  T,
  TUKEY,
  UNIFORM,
  WEIBULL,
} from './families.js';
import type {
  DensityOptions,
  GammaOptions,
  LogisticOptions,
  LogNormalOptions,
  NoncentralOptions,
  NormalOptions,
  RateOptions,
  ScaleParameterOptions,
  TailOptions,
  UniformOptions,
} from './options.js';
import { type Vectorised, vectorised } from './vectorised.js';

/** The density of the normal distribution. */
export const dnorm: Vectorised<[], NormalOptions & DensityOptions> = vectorised('dnorm', NORMAL);
/**
 * The distribution function of the normal distribution.
 * @example
 * pnorm(-50, { logP: true }); // -1254.83…
 */
export const pnorm: Vectorised<[], NormalOptions & TailOptions> = vectorised('pnorm', NORMAL);
/**
 * The quantiles of the normal distribution.
 * @example
 * qnorm(0.975); // 1.9599…
 */
export const qnorm: Vectorised<[], NormalOptions & TailOptions> = vectorised('qnorm', NORMAL);

/** The density of the log-normal distribution. */
export const dlnorm: Vectorised<[], LogNormalOptions & DensityOptions> = vectorised('dlnorm', LOG_NORMAL);
/** The distribution function of the log-normal distribution. */
export const plnorm: Vectorised<[], LogNormalOptions & TailOptions> = vectorised('plnorm', LOG_NORMAL);
/** The quantiles of the log-normal distribution. */
export const qlnorm: Vectorised<[], LogNormalOptions & TailOptions> = vectorised('qlnorm', LOG_NORMAL);

/** The density of Student's t distribution. */
export const dt: Vectorised<[df: number], DensityOptions> = vectorised('dt', T);
/**
 * The distribution function of Student's t distribution, central or not.
 * @example
 * 2 * pt(2.5, 10, { lowerTail: false }); // 0.0314…
 */
export const pt: Vectorised<[df: number], NoncentralOptions & TailOptions> = vectorised('pt', NONCENTRAL_T);
/**
 * The quantiles of Student's t distribution.
 * @example
 * qt([0.025, 0.975], 10); // Float64Array [-2.228…, 2.228…]
 */
export const qt: Vectorised<[df: number], TailOptions> = vectorised('qt', T);

/** The density of the chi-squared distribution. */
export const dchisq: Vectorised<[df: number], DensityOptions> = vectorised('dchisq', CHI_SQUARE);
/** The distribution function of the chi-squared distribution, central or not. */
export const pchisq: Vectorised<[df: number], NoncentralOptions & TailOptions> = vectorised(
  'pchisq',
  NONCENTRAL_CHI_SQUARE,
);
/** The quantiles of the chi-squared distribution. */
export const qchisq: Vectorised<[df: number], TailOptions> = vectorised('qchisq', CHI_SQUARE);

/** The density of the F distribution. */
export const df: Vectorised<[df1: number, df2: number], DensityOptions> = vectorised('df', F);
/** The distribution function of the F distribution. */
export const pf: Vectorised<[df1: number, df2: number], TailOptions> = vectorised('pf', F);
/** The quantiles of the F distribution. */
export const qf: Vectorised<[df1: number, df2: number], TailOptions> = vectorised('qf', F);

/** The density of the beta distribution. */
export const dbeta: Vectorised<[shape1: number, shape2: number], DensityOptions> = vectorised('dbeta', BETA);
/** The distribution function of the beta distribution. */
export const pbeta: Vectorised<[shape1: number, shape2: number], TailOptions> = vectorised('pbeta', BETA);
/** The quantiles of the beta distribution. */
export const qbeta: Vectorised<[shape1: number, shape2: number], TailOptions> = vectorised('qbeta', BETA);

/** The density of the gamma distribution. */
export const dgamma: Vectorised<[shape: number], GammaOptions & DensityOptions> = vectorised('dgamma', GAMMA);
/** The distribution function of the gamma distribution. */
export const pgamma: Vectorised<[shape: number], GammaOptions & TailOptions> = vectorised('pgamma', GAMMA);
/** The quantiles of the gamma distribution. */
export const qgamma: Vectorised<[shape: number], GammaOptions & TailOptions> = vectorised('qgamma', GAMMA);

/** The density of the exponential distribution. */
export const dexp: Vectorised<[], RateOptions & DensityOptions> = vectorised('dexp', EXPONENTIAL);
/** The distribution function of the exponential distribution. */
export const pexp: Vectorised<[], RateOptions & TailOptions> = vectorised('pexp', EXPONENTIAL);
/** The quantiles of the exponential distribution. */
export const qexp: Vectorised<[], RateOptions & TailOptions> = vectorised('qexp', EXPONENTIAL);

/** The density of the Weibull distribution. */
export const dweibull: Vectorised<[shape: number], ScaleParameterOptions & DensityOptions> = vectorised(
  'dweibull',
  WEIBULL,
);
/** The distribution function of the Weibull distribution. */
export const pweibull: Vectorised<[shape: number], ScaleParameterOptions & TailOptions> = vectorised(
  'pweibull',
  WEIBULL,
);
/** The quantiles of the Weibull distribution. */
export const qweibull: Vectorised<[shape: number], ScaleParameterOptions & TailOptions> = vectorised(
  'qweibull',
  WEIBULL,
);

/** The density of the logistic distribution. */
export const dlogis: Vectorised<[], LogisticOptions & DensityOptions> = vectorised('dlogis', LOGISTIC);
/** The distribution function of the logistic distribution. */
export const plogis: Vectorised<[], LogisticOptions & TailOptions> = vectorised('plogis', LOGISTIC);
/** The quantiles of the logistic distribution. */
export const qlogis: Vectorised<[], LogisticOptions & TailOptions> = vectorised('qlogis', LOGISTIC);

/** The density of the uniform distribution. */
export const dunif: Vectorised<[], UniformOptions & DensityOptions> = vectorised('dunif', UNIFORM);
/** The distribution function of the uniform distribution. */
export const punif: Vectorised<[], UniformOptions & TailOptions> = vectorised('punif', UNIFORM);
/** The quantiles of the uniform distribution. */
export const qunif: Vectorised<[], UniformOptions & TailOptions> = vectorised('qunif', UNIFORM);

/** The distribution function of the studentised range of `nmeans` means. */
export const ptukey: Vectorised<[nmeans: number, df: number], TailOptions> = vectorised('ptukey', TUKEY);
/** The quantiles of the studentised range of `nmeans` means. */
export const qtukey: Vectorised<[nmeans: number, df: number], TailOptions> = vectorised('qtukey', TUKEY);
