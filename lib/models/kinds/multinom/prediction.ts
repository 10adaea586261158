import type { Check } from '../../../checks/check.js';
import type { NewRows } from '../../../formula/new-rows.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { ClassEstimates } from '../../classes/estimates.js';
import { offsetColumns } from '../../classes/offsets.js';

export function checkedOffset(check: Check, rows: NewRows, classes: readonly string[]): Strided | undefined {
  const offset = offsetColumns(rows);
  if (offset === undefined || offset.cols === 1 || offset.cols === classes.length) return offset;
  throw check.error(
    'ERR_SHAPE',
    `expected the offset to have one column, or one for each of the ${classes.length} classes that have rows; got ${offset.cols}`,
  );
}

/** A column for each class. The first class's is its offset, or 0. An aliased coefficient counts as 0. */
export function* linearPredictors(check: Check, estimates: ClassEstimates, rows: NewRows): Steps<Strided> {
  const { classes, coefficients } = estimates;
  const { arrays, cols } = rows.design;
  const offset = checkedOffset(check, rows, classes);
  const values = newLayout(check, rows.design.rows, classes.length);
  if (offset && offset.cols > 1) values.data.set(columnOf(offset, 0));
  for (let k = 1; k < classes.length; k++) {
    const own = coefficients.subarray((k - 1) * cols, k * cols).map((value) => value || 0);
    const shift = offset && columnOf(offset, offset.cols > 1 ? k : 0);
    const product = kernel('linearPredictor', [...arrays, own, shift, columnOf(values, k)]);
    yield* part(k / classes.length, (k + 1) / classes.length, product);
  }
  return values;
}

export function* probabilities(check: Check, estimates: ClassEstimates, rows: NewRows): Steps<Strided> {
  const values = yield* part(0, 0.5, linearPredictors(check, estimates, rows));
  yield* part(0.5, 1, kernel('multinomialProbabilities', [values]));
  return values;
}
