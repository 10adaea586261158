import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel, describeOptions } from '../../core/define-model.js';
import { numericResponse } from '../../least-squares/response.js';
import { type MixedProblem, randomTermsOf, readOptionTexts } from './fit.js';
import { fitMixed } from './fitted-model.js';
import { buildMixedFrame, type MixedFrame } from './frame.js';
import { LMER } from './kind.js';
import { fitLinear } from './linear.js';
import type { LinearMixedModel, LmerOptions } from './model.js';

/**
 * Fits a linear mixed model, as `lme4::lmer`, with lmerTest's tests. A random term is '(1 | g)' for an intercept in each
 * group, '(x | g)' for a slope too, '(x || g)' for the two without a correlation, and '(1 | a/b)' for nested groups.
 * @throws `ERR_DATA` where a grouping factor has one level, or a term has as many effects as there are rows.
 * @example
 * const data = { y: [1, 3, 2, 6, 7, 9, 4, 4, 6], x: [1, 2, 3, 1, 2, 3, 1, 2, 3], g: [1, 1, 1, 2, 2, 2, 3, 3, 3] };
 * lmer('y ~ x + (1 | g)', data).coef.x; // about 1
 */
export const lmer: Heavy<[formula: string, data: Data], LmerOptions, LinearMixedModel> = defineModel({
  name: 'lmer',
  options: ['reml'],
  frame: buildMixedFrame,
  settings: (check, options) => ({
    reml: check.flag('reml', options.reml) ?? true,
    texts: readOptionTexts(check, options),
    optionsText: describeOptions(options),
  }),
  *fit(check, built, { reml, texts, optionsText }, isAsync) {
    const frame = built as MixedFrame;
    const { schema, weights } = frame;
    const y = numericResponse(check, frame);
    const terms = yield* randomTermsOf(check, frame, true);
    const problem: MixedProblem = {
      frame,
      response: { y, weights, trials: undefined },
      terms,
      family: undefined,
      call: `lmer(formula = ${schema.formula}, data = data${reml ? '' : ', REML = FALSE'}${optionsText})`,
      options: texts,
      warnings: [],
      solve: (check, variation) => fitLinear(check, { ...variation, y, weights, terms }),
    };
    // Without fixed effects the two criteria are one, and lme4 calls it the likelihood.
    return yield* fitMixed(check, LMER, problem, reml && schema.names.length > 0, isAsync);
  },
}) as unknown as typeof lmer;
