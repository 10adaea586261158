import type { Check } from '../../checks/check.js';
import { DEFAULT_ITERATIONS } from './maximise.js';

export const MAX_ITERATIONS = 1e6;

export function checkIterations(check: Check, value: unknown = DEFAULT_ITERATIONS): number {
  return check.integer('maxIterations', value, 1, MAX_ITERATIONS);
}
