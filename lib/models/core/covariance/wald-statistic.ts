import type { Check } from '../../../checks/check.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';

/** vᵀ V⁻¹ v, which is χ² where `values` have mean 0. NaN where their covariance is singular or indefinite. */
export function waldStatistic(check: Check, values: Float64Array, covariance: Strided): Steps<number> {
  return kernel('waldStatistic', [values, covariance, allocateIndices(check, values.length).map((_, j) => j)]);
}
