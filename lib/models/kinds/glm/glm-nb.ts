import type { Check, Unchecked } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { Heavy } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { defineModel, describeOptions, type ModelOption } from '../../core/define-model.js';
import type { FittedRegression } from '../../inference/fitted-regression.js';
import { glmRowsOf } from '../../reweighting/families.js';
import { fitResponse, responseOf } from './fit.js';
import type { GlmOptions } from './glm.js';
import type { NegativeBinomialModel } from './model.js';
import { type GlmSettings, glmSettings } from './settings.js';
import { estimateTheta, thetaWarnings } from './theta.js';

export const COUNT_LINKS = ['log', 'sqrt', 'identity'] as const;

/** Submodels are refitted with θ fixed and without the Poisson start, which takes many iterations when θ is small. */
const MIN_REFIT_ITERATIONS = 200;

const OPTIONS = ['link', 'epsilon', 'maxIterations', 'start'] as const;

/** The options of `glmNb`. θ and the coefficients are fitted in turn, for at most 4 × `maxIterations` rounds. */
export interface GlmNbOptions extends Omit<GlmOptions, 'family' | 'link' | 'variance' | 'theta'> {
  /** The link function; 'log' by default. */
  link?: 'log' | 'sqrt' | 'identity' | undefined;
}

function readSettings(check: Check, options: Unchecked<ModelOption | (typeof OPTIONS)[number]>): GlmSettings {
  const link = check.choice('link', options.link, COUNT_LINKS) ?? 'log';
  return {
    // The search starts from the Poisson model.
    ...glmSettings(check, { ...options, family: 'negative.binomial', link, theta: Number.POSITIVE_INFINITY }),
    estimatesTheta: true,
    mustDescend: true,
    optionsText: `${describeOptions(options)}${link === 'log' ? '' : `, link = ${link}`}`,
  };
}

function* fit(check: Check, frame: ModelFrame, settings: GlmSettings): Steps<FittedRegression> {
  const response = yield* responseOf(check, frame, settings);
  const rows = glmRowsOf(settings, response, frame.offset);
  const found = yield* part(0, 0.8, estimateTheta(check, frame.design, rows, settings));
  const { theta, thetaSe, coefficients: start, hasConverged } = found;
  const held = { ...settings, theta, start, maxIterations: Math.max(settings.maxIterations, MIN_REFIT_ITERATIONS) };
  const final = fitResponse(check, 'glmNb', frame, response, held, (estimates) => ({
    ...estimates,
    estimatesTheta: true,
    thetaSe,
    converged: estimates.converged && hasConverged,
    warnings: [...estimates.warnings, ...thetaWarnings(found)],
  }));
  return yield* part(0.8, 1, final);
}

/**
 * Fits a negative binomial model to counts, as `MASS::glm.nb`: a glm whose variance is μ + μ² / θ, with θ estimated by
 * maximum likelihood. Where the counts are not overdispersed, `theta` is `Infinity` and the fit is the Poisson one, with
 * a warning.
 * @example
 * const model = glmNb('visits ~ age', { visits: [0, 7, 1, 0, 12, 2, 30, 3], age: [20, 25, 30, 35, 40, 45, 50, 55] });
 * console.log(model.theta, model.coef.age);
 */
export const glmNb: Heavy<[formula: string, data: Data], GlmNbOptions, NegativeBinomialModel> = defineModel({
  name: 'glmNb',
  options: OPTIONS,
  settings: readSettings,
  fit,
}) as unknown as typeof glmNb;
