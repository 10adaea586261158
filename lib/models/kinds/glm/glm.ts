import type { Data } from '../../../data/table.js';
import type { VectorLike } from '../../../matrix/vectors.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import type { ControlOptions, FamilyOptions } from '../../reweighting/options.js';
import { fitGeneralized } from './fit.js';
import type { GeneralizedLinearModel } from './model.js';
import { GLM_OPTIONS, glmSettings } from './settings.js';

/** The options of `glm` and `glmStream`. */
export interface GlmOptions extends ModelOptions, FamilyOptions, ControlOptions {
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
