import type { BaseFamilyName, LinkName } from '../../native/model-kernels.js';

export type FamilyName = BaseFamilyName | 'quasibinomial' | 'quasipoisson';

interface Family {
  /** The family that it is fitted as. A quasi family differs from it in its dispersion, and in having no likelihood. */
  readonly base: BaseFamilyName;
  readonly defaultLink: LinkName;
}

export const FAMILIES: Readonly<Record<FamilyName, Family>> = {
  gaussian: { base: 'gaussian', defaultLink: 'identity' },
  binomial: { base: 'binomial', defaultLink: 'logit' },
  poisson: { base: 'poisson', defaultLink: 'log' },
  Gamma: { base: 'Gamma', defaultLink: 'inverse' },
  'inverse.gaussian': { base: 'inverse.gaussian', defaultLink: '1/mu^2' },
  quasibinomial: { base: 'binomial', defaultLink: 'logit' },
  quasipoisson: { base: 'poisson', defaultLink: 'log' },
};

export const FAMILY_NAMES = Object.keys(FAMILIES) as FamilyName[];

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

export function hasKnownDispersion(family: FamilyName): boolean {
  return family === 'binomial' || family === 'poisson';
}

/** How many parameters the likelihood has. */
export function parameterCount(family: FamilyName, rank: number): number {
  return rank + (hasKnownDispersion(family) ? 0 : 1);
}
