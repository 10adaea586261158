// What least squares asks of its rows, whether the model is linear or not.
import type { Check } from '../../checks/check.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Estimates } from '../core/estimates.js';
import type { Likelihood } from '../core/kind.js';

export function numericResponse(check: Check, { response }: Pick<ModelFrame, 'response'>): Float64Array {
  if (response !== undefined && response.kind !== 'factor' && response.values.cols === 1) return response.values.data;
  const got =
    response?.kind === 'factor'
      ? `is ${response.describeNonNumeric()}`
      : 'has several columns; mlm fits a linear model to each';
  throw check.error('ERR_DATA', `expected one numeric response; ${response?.name} ${got}`);
}

/** Over the rows that have weight. */
export function sumOfLogWeights(weights: Float64Array = new Float64Array()): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) sum += Math.log(weights[i]);
  return sum;
}

export function linearLikelihood({ nobs, deviance, rank }: Estimates, logWeights: number): Likelihood {
  const value = (logWeights - nobs * (Math.log((2 * Math.PI * deviance) / nobs) + 1)) / 2;
  // The variance is a parameter too.
  return { value, parameters: rank + 1, observations: nobs };
}
