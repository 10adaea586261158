import type { Check, Unchecked } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import { part } from '../../../native/steps.js';
import { defineModel, describeOptions } from '../../core/define-model.js';
import { DEFAULT_LINKS, type Family, familyCall } from '../../reweighting/families.js';
import { readResponse, requireWeight, responseWarnings } from '../../reweighting/response.js';
import { MIXED_FAMILIES, MIXED_LINKS } from './estimates.js';
import { type MixedProblem, randomTermsOf, readOptionTexts } from './fit.js';
import { fitMixed } from './fitted-model.js';
import { buildMixedFrame, type MixedFrame } from './frame.js';
import { fitGeneralized } from './generalized.js';
import { GLMER } from './kind.js';
import type { GeneralizedMixedModel, GlmerOptions } from './model.js';

function readMixedFamily(check: Check, options: Unchecked<'family' | 'link'>): Family {
  if (options.family === undefined || options.family === 'gaussian') {
    const got = options.family === undefined ? 'none' : "'gaussian'";
    throw check.error(
      'ERR_VALUE',
      `expected family to be 'binomial' or 'poisson'; got ${got}. For a normal response, use lmer`,
    );
  }
  const family = check.choice('family', options.family, MIXED_FAMILIES) as (typeof MIXED_FAMILIES)[number];
  return { family, link: check.choice('link', options.link, MIXED_LINKS[family]) ?? DEFAULT_LINKS[family] };
}

/**
 * Fits a mixed model of a binary response, of proportions or of counts, by Laplace's approximation, as `lme4::glmer`.
 * The formula is as for `lmer`, and the response as for `glm`.
 * @example
 * const data = { visits: [2, 4, 9, 1, 1, 3, 7, 9, 20], ads: [0, 1, 2, 0, 1, 2, 0, 1, 2], store: [1, 1, 1, 2, 2, 2, 3, 3, 3] };
 * glmer('visits ~ ads + (1 | store)', data, { family: 'poisson' }).coef.ads;
 */
export const glmer: Heavy<[formula: string, data: Data], GlmerOptions, GeneralizedMixedModel> = defineModel({
  name: 'glmer',
  options: ['family', 'link'],
  frame: buildMixedFrame,
  settings: (check, options) => ({
    family: readMixedFamily(check, options),
    texts: readOptionTexts(check, options),
    optionsText: describeOptions(options),
  }),
  *fit(check, built, { family, texts, optionsText }, isAsync) {
    const frame = built as MixedFrame;
    const response = yield* part(0, 0, readResponse(check, frame, family));
    requireWeight(check, response.hasWeight);
    const terms = yield* randomTermsOf(check, frame, false);
    const problem: MixedProblem = {
      frame,
      response,
      terms,
      family,
      call: `glmer(formula = ${frame.schema.formula}, data = data, family = ${familyCall(family)}${optionsText})`,
      options: texts,
      warnings: responseWarnings(frame.response, family, response.hasFractions),
      solve: (check, variation) => fitGeneralized(check, { ...variation, family, response, terms }),
    };
    return yield* fitMixed(check, GLMER, problem, false, isAsync);
  },
}) as unknown as typeof glmer;
