import type { Check, Unchecked } from '../../../checks/check.js';
import { asVector } from '../../../matrix/vectors.js';
import type { LinkName } from '../../../native/model-kernels.js';
import { describeOptions, type ModelOption } from '../../core/define-model.js';
import { FAMILIES, FAMILY_NAMES, type FamilyName, LINK_NAMES } from '../../reweighting/families.js';
import type { IrlsControl, IrlsStart } from '../../reweighting/irls.js';

export const GLM_OPTIONS = ['family', 'link', 'epsilon', 'maxIterations', 'start'] as const;

export const MAX_ITERATIONS = 1e6;

export interface GlmSettings extends IrlsControl {
  readonly family: FamilyName;
  readonly link: LinkName;
  readonly start: Float64Array | undefined;
  /** As the call prints them. */
  readonly optionsText: string;
}

export function glmSettings(check: Check, options: Unchecked<ModelOption | (typeof GLM_OPTIONS)[number]>): GlmSettings {
  const family = check.choice('family', options.family, FAMILY_NAMES) ?? 'gaussian';
  const { defaultLink } = FAMILIES[family];
  const link = check.choice('link', options.link, LINK_NAMES) ?? defaultLink;
  const { epsilon, maxIterations = 25 } = options;
  if (epsilon === 0) throw check.mismatch('ERR_VALUE', 'epsilon', 'above 0', epsilon);
  const familyText = link === defaultLink ? family : `${family}(link = "${link}")`;
  return {
    family,
    link,
    epsilon: check.tolerance('epsilon', epsilon) ?? 1e-8,
    maxIterations: check.integer('maxIterations', maxIterations, 1, MAX_ITERATIONS),
    start: options.start === undefined ? undefined : asVector(check, 'start', options.start).slice(),
    optionsText: `, family = ${familyText}${describeOptions(options)}`,
  };
}

/** Checks the option `start`, once the design's width is known. */
export function startOf(check: Check, { start }: GlmSettings, cols: number): IrlsStart {
  if (start === undefined) return {};
  if (start.length !== cols)
    throw check.error(
      'ERR_SHAPE',
      `expected start to have length ${cols}, one for each column of ${check.subject}; got ${start.length}`,
    );
  const bad = start.findIndex((coefficient) => !Number.isFinite(coefficient));
  if (bad >= 0) throw check.mismatch('ERR_NOT_FINITE', `start[${bad}]`, 'finite', start[bad]);
  return { coefficients: start, isOwn: true };
}
