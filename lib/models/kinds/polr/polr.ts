import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel, describeOptions } from '../../core/define-model.js';
import type { Classifier, ClassifierOptions } from '../../inference/classifier.js';
import { checkIterations } from '../../newton/settings.js';
import { fitOrdinal } from './fit.js';
import { ORDINAL_LINKS } from './kind.js';

/** The options of `polr`. */
export interface PolrOptions extends ClassifierOptions {
  /**
   * The link function. It is 'logit' by default, which gives proportional odds. 'cloglog' gives proportional hazards. R
   * calls it `method`.
   */
  link?: 'logit' | 'probit' | 'cloglog' | undefined;
}

/**
 * Fits a model of ordered classes, as `MASS::polr`, but to full precision. The model is link(P(class ≤ k)) = the
 * threshold of class k minus the linear predictor, so a positive slope favours higher classes. The thresholds are
 * listed after the slopes, with names such as 'Low|Medium'. Where the order of the classes is only alphabetical, a
 * warning says so.
 * @example
 * const reviews = { wait: [2, 9, 4, 12, 3, 7, 15, 6], stars: [3, 2, 2, 1, 3, 3, 1, 1] };
 * polr('stars ~ wait', reviews).coef.wait;
 */
export const polr: Heavy<[formula: string, data: Data], PolrOptions, Classifier> = defineModel({
  name: 'polr',
  options: ['link', 'maxIterations'],
  settings(check, options) {
    const link = check.choice('link', options.link, ORDINAL_LINKS) ?? 'logit';
    return {
      link,
      maxIterations: checkIterations(check, options.maxIterations),
      optionsText: `${describeOptions(options)}${link === 'logit' ? '' : `, method = "${link}"`}`,
    };
  },
  fit: fitOrdinal,
}) as unknown as typeof polr;
