import type { Check } from '../../checks/check.js';
import { readMaxIterations } from '../core/iterations.js';
import { DEFAULT_ITERATIONS } from './maximise.js';

export function checkIterations(check: Check, value: unknown = DEFAULT_ITERATIONS): number {
  return readMaxIterations(check, value);
}
