import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';

/** Each step factorises a square matrix of this size. docs/limits.md states the limit. */
export const MAX_PARAMETERS = 500;

/** The parameters, in the order of `start`. */
export interface Start {
  readonly names: readonly string[];
  readonly values: Float64Array;
}

const WANTED = 'an object with a number for each parameter, such as { a: 1, b: 0.1 }';

export function readStart(check: Check, start: unknown): Start {
  if (Object.prototype.toString.call(start) !== '[object Object]')
    throw check.mismatch('ERR_TYPE', 'start', WANTED, start);
  const entries = Object.entries(start as object);
  if (entries.length === 0) throw check.error('ERR_VALUE', `expected start to be ${WANTED}; it is empty`);
  if (entries.length > MAX_PARAMETERS)
    throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_PARAMETERS} parameters in start; got ${entries.length}`);
  const values = Float64Array.from(entries, ([name, given]) => {
    const what = `start[${describe(name)}]`;
    const value = check.number(what, given);
    if (Number.isFinite(value)) return value;
    throw check.mismatch('ERR_NOT_FINITE', what, 'finite', value);
  });
  return { names: entries.map(([name]) => name), values };
}
