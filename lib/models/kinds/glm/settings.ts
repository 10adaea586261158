import type { Check, Unchecked } from '../../../checks/check.js';
import { asVector } from '../../../matrix/vectors.js';
import { describeOptions, type ModelOption } from '../../core/define-model.js';
import { type Family, familyCall } from '../../reweighting/families.js';
import type { IrlsControl, IrlsStart } from '../../reweighting/irls.js';
import { CONTROL_OPTIONS, readControl } from '../../reweighting/options.js';
import { FAMILY_OPTIONS, readFamily } from '../../reweighting/read-family.js';

export const GLM_OPTIONS = [...FAMILY_OPTIONS, ...CONTROL_OPTIONS, 'start'] as const;

export interface GlmSettings extends IrlsControl, Family {
  readonly start: Float64Array | undefined;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

export function glmSettings(check: Check, options: Unchecked<ModelOption | (typeof GLM_OPTIONS)[number]>): GlmSettings {
  const family = readFamily(check, options);
  return {
    ...family,
    ...readControl(check, options),
    start: options.start === undefined ? undefined : asVector(check, 'start', options.start).slice(),
    optionsText: `, family = ${familyCall(family)}${describeOptions(options)}`,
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
