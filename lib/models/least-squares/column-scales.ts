import type { Check } from '../../checks/check.js';
import type { Design } from '../../design/design.js';
import { allocate } from '../../matrix/storage.js';
import { part, type Steps } from '../../native/steps.js';
import { Reducer, strategyFor } from './reduced-rows.js';

/** As in `lm`. */
const ALIAS_TOLERANCE = 1e-7;

/**
 * For each column, one over the root mean square of what the other columns leave of it. It is NaN for a column that is
 * aliased with earlier ones.
 */
export function* columnScales(
  check: Check,
  design: Design,
  weights: Float64Array | undefined,
  totalWeight: number,
): Steps<Float64Array> {
  const reducer = new Reducer(check, strategyFor(design.columns, design.rows), false);
  const reduced = yield* part(0, 0.8, reducer.reduce(design, allocate(check, design.rows, 1), weights));
  const { se } = yield* part(0.8, 1, reducer.solveFully(reduced, ALIAS_TOLERANCE));
  return se.map((value) => value * Math.sqrt(totalWeight));
}
