import type { BaseFamilyName, GlmRows, LinkName } from '../../native/model-kernels.js';
import { FULL_DIGITS, formatNumber } from '../../print/numbers.js';

export const DEFAULT_LINKS = {
  gaussian: 'identity',
  binomial: 'logit',
  poisson: 'log',
  Gamma: 'inverse',
  'inverse.gaussian': '1/mu^2',
  quasibinomial: 'logit',
  quasipoisson: 'log',
  quasi: 'identity',
  'negative.binomial': 'log',
} as const;

export type FamilyName = keyof typeof DEFAULT_LINKS;

export const FAMILY_NAMES = Object.keys(DEFAULT_LINKS) as FamilyName[];

/** How the variance of the quasi family depends on the mean. */
export type QuasiVariance = 'constant' | 'mu(1-mu)' | 'mu' | 'mu^2' | 'mu^3';

export const QUASI_VARIANCES: readonly QuasiVariance[] = ['constant', 'mu(1-mu)', 'mu', 'mu^2', 'mu^3'];

export const LINK_NAMES: readonly LinkName[] = [
  'identity',
  'log',
  'logit',
  'probit',
  'cloglog',
  'cauchit',
  'inverse',
  'sqrt',
  '1/mu^2',
];

/** A family with its link and its parameters. */
export interface Family {
  readonly family: FamilyName;
  readonly link: LinkName;
  /** Only for the quasi family. */
  readonly variance?: QuasiVariance;
  /** Only for the negative binomial, whose variance is μ + μ² / θ. */
  readonly theta?: number;
  /** Whether θ is fitted to the data, and so takes the place of the dispersion. */
  readonly estimatesTheta?: boolean;
}

/**
 * The family that the kernels fit. A quasi family differs from it only in its dispersion, and in having no likelihood.
 */
export function baseOf({ family, variance = 'constant', theta }: Family): BaseFamilyName {
  if (family === 'quasi') return variance === 'constant' ? 'gaussian' : variance;
  if (family === 'quasibinomial') return 'binomial';
  return family === 'quasipoisson' || theta === Number.POSITIVE_INFINITY ? 'poisson' : family;
}

type Optional = Float64Array | undefined;

export function glmRowsOf(
  family: Family,
  { y, weights, trials }: { readonly y: Float64Array; readonly weights: Optional; readonly trials: Optional },
  offset: Optional,
): GlmRows {
  return [baseOf(family), family.link, y, weights, trials, offset, family.theta ?? 0];
}

export function hasLikelihood({ family }: Family): boolean {
  return !family.startsWith('quasi');
}

export function hasKnownDispersion({ family, estimatesTheta = false }: Family): boolean {
  return family === 'binomial' || family === 'poisson' || estimatesTheta;
}

/**
 * The number of parameters in the likelihood. For a negative binomial that excludes the dispersion, even where the
 * tests estimate one.
 */
export function parameterCount(family: Family, rank: number): number {
  if (family.family === 'negative.binomial') return rank + (family.estimatesTheta ? 1 : 0);
  return rank + (hasKnownDispersion(family) ? 0 : 1);
}

/** As R's summaries and tables name it. */
export function familyLabel({ family, theta }: Family): string {
  if (theta === undefined) return family;
  return `Negative Binomial(${formatNumber(Number(theta.toFixed(4)), 15)})`;
}

/** As a call in R gives it. */
export function familyCall({ family, link, variance, theta }: Family): string {
  const given = [
    ...(theta === undefined ? [] : [formatNumber(theta, FULL_DIGITS)]),
    ...(link === DEFAULT_LINKS[family] ? [] : [`link = "${link}"`]),
    ...(variance === undefined || variance === 'constant' ? [] : [`variance = "${variance}"`]),
  ];
  return given.length === 0 ? family : `${family}(${given.join(', ')})`;
}
