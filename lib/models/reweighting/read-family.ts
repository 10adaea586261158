// A family from a call's options, and to and from a saved model.
import type { Check, Unchecked } from '../../checks/check.js';
import { type JsonField, storeNumber } from '../../checks/json-field.js';
import { DEFAULT_LINKS, FAMILY_NAMES, type Family, type FamilyName, LINK_NAMES, QUASI_VARIANCES } from './families.js';

export const FAMILY_OPTIONS = ['family', 'link', 'variance', 'theta'] as const;

function readTheta(check: Check, value: unknown): number {
  if (value === undefined)
    throw check.error('ERR_VALUE', 'expected theta for the negative.binomial family; to estimate it, use glmNb');
  const theta = check.number('theta', value);
  if (theta > 0) return theta;
  throw check.mismatch('ERR_VALUE', 'theta', 'above 0', value);
}

export function readFamily(
  check: Check,
  options: Unchecked<(typeof FAMILY_OPTIONS)[number]>,
  byDefault: FamilyName = 'gaussian',
): Family {
  const family = check.choice('family', options.family, FAMILY_NAMES) ?? byDefault;
  const link = check.choice('link', options.link, LINK_NAMES) ?? DEFAULT_LINKS[family];
  for (const [option, owner] of [
    ['variance', 'quasi'],
    ['theta', 'negative.binomial'],
  ] as const) {
    if (options[option] !== undefined && family !== owner)
      throw check.error('ERR_VALUE', `expected ${option} only with the ${owner} family; got it with ${family}`);
  }
  if (family === 'negative.binomial') return { family, link, theta: readTheta(check, options.theta) };
  if (family !== 'quasi') return { family, link };
  return { family, link, variance: check.choice('variance', options.variance, QUASI_VARIANCES) ?? 'constant' };
}

/** Only the family's fields, from an object that may have others. */
export function familyOf({ family, link, variance, theta }: Family): Family {
  return { family, link, ...(variance !== undefined && { variance }), ...(theta !== undefined && { theta }) };
}

export function writeFamily(family: Family): object {
  return { ...familyOf(family), ...(family.theta !== undefined && { theta: storeNumber(family.theta) }) };
}

export function readSavedFamily(json: JsonField): Family {
  const family = json.get('family').choice(FAMILY_NAMES);
  const link = json.get('link').choice(LINK_NAMES);
  if (family === 'quasi') return { family, link, variance: json.get('variance').choice(QUASI_VARIANCES) };
  if (family !== 'negative.binomial') return { family, link };
  const theta = Number(json.get('theta').storedNumber());
  if (theta > 0) return { family, link, theta };
  throw json.get('theta').mismatch('above 0');
}
