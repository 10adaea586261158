// The saved form of a model, which docs/saved-models.md describes. What a release has written must open in every later
// one: a change of meaning takes a new version, and a migration in read.ts.
import type { Check } from '../../../checks/check.js';
import { type JsonField, storeNumber } from '../../../checks/json-field.js';

export const FORMAT = 'eigenstat-model';
export const VERSION = 2;

export const COUNTS = ['nobs', 'dfResidual', 'omitted'] as const;

/** Checks the argument of `toJSON`. `JSON.stringify` passes the property's name there, in place of options. */
export function readCompact(check: Check, options: unknown): boolean {
  if (typeof options === 'string') return false;
  return check.flag('compact', check.options(options, ['compact']).compact) ?? false;
}

export function writeNumbers<Name extends string>(
  source: Readonly<Record<Name, number>>,
  names: readonly Name[],
): object {
  return Object.fromEntries(names.map((name) => [name, storeNumber(source[name])]));
}

export function readNumbers<Name extends string>(json: JsonField, names: readonly Name[]): Record<Name, number> {
  const entries = names.map((name) => [name, Number(json.get(name).storedNumber())]);
  return Object.fromEntries(entries) as Record<Name, number>;
}
