import type { Check } from '../../../checks/check.js';
import type { NewRows } from '../../../formula/new-rows.js';
import { allocate, newLayout } from '../../../matrix/storage.js';
import type { OrdinalLink } from '../../../native/likelihood-kernels.js';
import { kernel, part, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { ClassEstimates } from '../../classes/estimates.js';

export interface OrdinalEstimates extends ClassEstimates {
  readonly link: OrdinalLink;
}

export function thresholdsOf({ coefficients, classes }: OrdinalEstimates): Float64Array {
  return coefficients.subarray(coefficients.length - (classes.length - 1));
}

/** An aliased slope counts as 0, as the intercept does. */
export function* linearPredictor(
  check: Check,
  estimates: OrdinalEstimates,
  { design, offset }: NewRows,
): Steps<Float64Array> {
  const { coefficients, schema } = estimates;
  if (offset && offset.length !== design.rows)
    throw check.error('ERR_DATA', 'expected the offset to be one number for each row');
  const skipped = Number(schema.hasIntercept);
  const slopes = Float64Array.from(schema.names, (_, j) => coefficients[j - skipped] || 0);
  const eta = allocate(check, design.rows, 1);
  yield* kernel('linearPredictor', [...design.arrays, slopes, offset, eta]);
  return eta;
}

/** The link of the probability of each class or a lower one, which for the last class is infinite. */
export function* cumulativeLinks(check: Check, estimates: OrdinalEstimates, rows: NewRows): Steps<Strided> {
  const eta = yield* linearPredictor(check, estimates, rows);
  const values = newLayout(check, eta.length, estimates.classes.length);
  for (const [k, threshold] of [...thresholdsOf(estimates), Number.POSITIVE_INFINITY].entries()) {
    for (let i = 0; i < eta.length; i++) values.data[k * eta.length + i] = threshold - eta[i];
    yield* pause();
  }
  return values;
}

export function* probabilities(check: Check, estimates: OrdinalEstimates, rows: NewRows): Steps<Strided> {
  const eta = yield* part(0, 0.2, linearPredictor(check, estimates, rows));
  const values = newLayout(check, eta.length, estimates.classes.length);
  yield* part(0.2, 1, kernel('ordinalProbabilities', [estimates.link, thresholdsOf(estimates), eta, values]));
  return values;
}
