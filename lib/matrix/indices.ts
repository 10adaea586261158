import type { Check } from '../checks/check.js';
import { allocateIndices, requireNotDetached } from './storage.js';
import { isArrayLike } from './vectors.js';

/** A checked copy of a list of positions among `count` things. */
export function copyIndices(check: Check, what: string, value: unknown, count: number): Int32Array {
  if (!isArrayLike(value)) throw check.mismatch('ERR_TYPE', what, 'an array of indices', value);
  requireNotDetached(check, what, value);
  const length = check.size(`the length of ${what}`, value.length);
  const indices = allocateIndices(check, length);
  for (let k = 0; k < length; k++) {
    const index = value[k];
    const isFit = typeof index === 'number' && (index | 0) === index && index >= 0 && index < count;
    indices[k] = isFit ? index : check.index(`${what}[${k}]`, index, count);
  }
  return indices;
}
