import { evaluateRows } from '../../../formula/lazy/program.js';
import { designForNewRows } from '../../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../../formula/operands.js';
import { allocate } from '../../../matrix/storage.js';
import type { Call } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Capabilities } from '../../core/kind.js';
import { curveOf } from './curve.js';
import type { NonlinearEstimates } from './estimates.js';

export function* predict(
  { check, options, isAsync }: Call<string>,
  estimates: NonlinearEstimates,
  data: unknown,
  can: Capabilities,
): Steps<Float64Array> {
  // `type` is only checked, since the link and response scales are the same.
  check.choice('type', options.type, ['link', 'response']);
  const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
  if (data === undefined) {
    if (can.linearPredictor) return can.linearPredictor();
    throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
  }
  const rows = yield* part(0, 0.5, designForNewRows(check, estimates.schema, data, { isAsync, unseen }));
  const { at, mean } = curveOf(check, estimates, rows);
  at.set(estimates.coefficients);
  const values = allocate(check, rows.design.rows, 1);
  yield* part(0.5, 1, evaluateRows(check, values.length, [{ columns: [mean], into: values }]));
  return values;
}
