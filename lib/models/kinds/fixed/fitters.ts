import type { Check, Unchecked } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel, describeOptions, type ModelOption } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import { type Family, familyCall } from '../../reweighting/families.js';
import { CONTROL_OPTIONS, type ControlOptions, type FamilyOptions, readControl } from '../../reweighting/options.js';
import { FAMILY_OPTIONS, readFamily } from '../../reweighting/read-family.js';
import type { CallText } from './estimates.js';
import { buildFixedFrame, type FixedFrame } from './frame.js';
import { type FixedGlmSettings, fitFixedGeneralized } from './generalized.js';
import { fitFixedLinear } from './linear.js';
import type { FixedGeneralizedModel, FixedLinearModel } from './model.js';
import { inPlainTerms } from './plain-terms.js';

/** The options of `fepois`. */
export interface FepoisOptions extends ModelOptions, ControlOptions {}

/** The options of `feglm`. */
export interface FeglmOptions extends FepoisOptions, FamilyOptions {}

const FIXED_FORMULAS = { frame: buildFixedFrame, inPlainTerms };

function callText(name: string, options: Unchecked<ModelOption>, familyText: string = ''): CallText {
  const textOf = (option: 'subset' | 'weights'): string | undefined =>
    options[option] === undefined || typeof options[option] === 'string' ? options[option] : option;
  return {
    name,
    optionsText: familyText + describeOptions(options),
    subset: textOf('subset'),
    weights: textOf('weights'),
  };
}

function glmSettings(
  check: Check,
  call: CallText,
  family: Family,
  options: Unchecked<(typeof CONTROL_OPTIONS)[number]>,
): FixedGlmSettings {
  return { ...call, family, ...readControl(check, options) };
}

/**
 * Least squares with absorbed fixed effects, as fixest's `feols`. The formula is 'y ~ x | firm + year', with 'firm^year'
 * for combined effects, and 'y ~ x | firm | price ~ cost' for instruments. Singletons are removed, and a regressor that
 * the effects account for gets NaN and a warning.
 * @example
 * const data = { y: [1, 3, 2, 6, 7, 9], x: [1, 2, 3, 1, 2, 3], firm: ['a', 'a', 'a', 'b', 'b', 'b'] };
 * feols('y ~ x | firm', data).coef.x; // about 1
 */
export const feols: Heavy<[formula: string, data: Data], ModelOptions, FixedLinearModel> = defineModel({
  name: 'feols',
  options: [],
  settings: (_, options) => callText('feols', options),
  ...FIXED_FORMULAS,
  fit: (check, frame, call) => fitFixedLinear(check, frame as FixedFrame, call),
}) as unknown as typeof feols;

/**
 * A generalised linear model with absorbed fixed effects, as fixest's `feglm`. The formula is as for `feols`, without
 * instruments. Levels whose effect would be infinite, such as those whose responses are all 0, are removed.
 * @example
 * const data = { quit: [0, 1, 0, 1, 1, 0, 0, 1], pay: [3, 1, 2, 4, 1, 5, 4, 2], team: [1, 1, 1, 1, 2, 2, 2, 2] };
 * feglm('quit ~ pay | team', data, { family: 'binomial' }).coef.pay;
 */
export const feglm: Heavy<[formula: string, data: Data], FeglmOptions, FixedGeneralizedModel> = defineModel({
  name: 'feglm',
  options: [...FAMILY_OPTIONS, ...CONTROL_OPTIONS],
  settings(check, options) {
    const family = readFamily(check, options);
    return glmSettings(check, callText('feglm', options, `, family = ${familyCall(family)}`), family, options);
  },
  ...FIXED_FORMULAS,
  fit: (check, frame, settings) => fitFixedGeneralized(check, frame as FixedFrame, settings),
}) as unknown as typeof feglm;

/**
 * `feglm` with the Poisson family, as fixest's `fepois`. The response may be any amount that is not negative.
 * @example
 * const data = { visits: [2, 4, 9, 1, 1, 3], ads: [0, 1, 2, 0, 1, 2], store: [1, 1, 1, 2, 2, 2] };
 * fepois('visits ~ ads | store', data).coef.ads;
 */
export const fepois: Heavy<[formula: string, data: Data], FepoisOptions, FixedGeneralizedModel> = defineModel({
  name: 'fepois',
  options: CONTROL_OPTIONS,
  settings: (check, options) =>
    glmSettings(check, callText('fepois', options), { family: 'poisson', link: 'log' }, options),
  ...FIXED_FORMULAS,
  fit: (check, frame, settings) => fitFixedGeneralized(check, frame as FixedFrame, settings),
}) as unknown as typeof fepois;
