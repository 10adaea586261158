import type { Check } from '../../checks/check.js';

export const MAX_ITERATIONS = 1e6;

export function readMaxIterations(check: Check, value: unknown): number {
  return check.integer('maxIterations', value, 1, MAX_ITERATIONS);
}
