import type { Data } from '../../../data/table.js';
import type { VectorLike } from '../../../matrix/vectors.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import type { QuasiVariance } from '../../reweighting/families.js';
import { fitGeneralized } from './fit.js';
import type { GeneralizedLinearModel } from './model.js';
import { GLM_OPTIONS, glmSettings } from './settings.js';

/** The options of `glm` and `glmStream`. */
export interface GlmOptions extends ModelOptions {
  /** 'gaussian' by default. */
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
   * The negative binomial family needs it: the variance is μ + μ² / θ, times a dispersion that is estimated, as in R's
   * summary. `glmNb` estimates θ instead.
   */
  theta?: number | undefined;
  /** The family's canonical link by default; 'log' for the negative binomial, and 'identity' for the quasi family. */
  link?: 'identity' | 'log' | 'logit' | 'probit' | 'cloglog' | 'cauchit' | 'inverse' | 'sqrt' | '1/mu^2' | undefined;
  /** The fit has converged when the deviance changes by less than this share; 1e-8 by default. */
  epsilon?: number | undefined;
  /** 25 by default. */
  maxIterations?: number | undefined;
  /** Coefficients to start from, one for each column of the model matrix. */
  start?: VectorLike | undefined;
}

/**
 * Fits a generalised linear model, as R's `glm`, starting and stopping where R does, and so with R's digits and count
 * of iterations. A binomial response is 0 or 1, logical, a factor, a proportion with its trials as weights, or
 * `cbind(successes, failures)`. A fit that does not converge is returned, with a warning.
 * @example
 * glm('died ~ dose', { died: [0, 0, 1, 0, 1, 1], dose: [1, 2, 3, 4, 5, 6] }, { family: 'binomial' }).coef.dose;
 */
export const glm: Heavy<[formula: string, data: Data], GlmOptions, GeneralizedLinearModel> = defineModel({
  name: 'glm',
  options: GLM_OPTIONS,
  settings: glmSettings,
  fit: fitGeneralized,
}) as unknown as typeof glm;
