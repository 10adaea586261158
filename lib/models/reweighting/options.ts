// The options of every model that is fitted by reweighting.

import type { Check, Unchecked } from '../../checks/check.js';
import { readMaxIterations } from '../core/iterations.js';
import type { QuasiVariance } from './families.js';
import type { IrlsControl } from './irls.js';

/** The options that choose a family and its link. */
export interface FamilyOptions {
  /** The family of the response's distribution; 'gaussian' by default. */
  family?:
    | 'gaussian'
    | 'binomial'
    | 'poisson'
    | 'Gamma'
    | 'inverse.gaussian'
    | 'quasibinomial'
    | 'quasipoisson'
    | 'quasi'
    | 'negative.binomial'
    | undefined;
  /** For the quasi family: how the variance depends on the mean. 'constant' by default. */
  variance?: QuasiVariance | undefined;
  /**
   * The θ that the negative binomial family requires. The variance is μ + μ² / θ, times a dispersion that is estimated,
   * as in R's summary. `glmNb` estimates θ instead.
   */
  theta?: number | undefined;
  /**
   * The link function. The default is the family's canonical link, but 'log' for the negative binomial, and 'identity'
   * for the quasi family.
   */
  link?: 'identity' | 'log' | 'logit' | 'probit' | 'cloglog' | 'cauchit' | 'inverse' | 'sqrt' | '1/mu^2' | undefined;
}

/** The options that say when reweighting stops. */
export interface ControlOptions {
  /** The fit has converged when the deviance changes by less than this fraction of itself; 1e-8 by default. */
  epsilon?: number | undefined;
  /** The maximum number of iterations; 25 by default. */
  maxIterations?: number | undefined;
}

export const CONTROL_OPTIONS = ['epsilon', 'maxIterations'] as const;

export function readControl(check: Check, options: Unchecked<(typeof CONTROL_OPTIONS)[number]>): IrlsControl {
  const { epsilon, maxIterations = 25 } = options;
  if (epsilon === 0) throw check.mismatch('ERR_VALUE', 'epsilon', 'above 0', epsilon);
  return {
    epsilon: check.tolerance('epsilon', epsilon) ?? 1e-8,
    maxIterations: readMaxIterations(check, maxIterations),
  };
}
