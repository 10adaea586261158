import type { Check } from '../../checks/check.js';
import type { Design } from '../../design/design.js';
import { allocate } from '../../matrix/storage.js';
import { part, type Steps } from '../../native/steps.js';
import { Reducer, strategyFor } from './reduced-rows.js';

/** The rank tolerance of `lm`. */
const ALIAS_TOLERANCE = 1e-7;

/** The least-squares coefficients of `y`, which are NaN for aliased columns, with the scales of `columnScales`. */
export function* fitWithScales(
  check: Check,
  design: Design,
  y: Float64Array,
  weights: Float64Array | undefined,
  totalWeight: number,
): Steps<{ coefficients: Float64Array; scales: Float64Array }> {
  const reducer = new Reducer(check, strategyFor(design.columns, design.rows), false);
  const reduced = yield* part(0, 0.8, reducer.reduce(design, y, weights));
  const { coefficients, se } = yield* part(0.8, 1, reducer.solveFully(reduced, ALIAS_TOLERANCE));
  return { coefficients, scales: se.map((value) => value * Math.sqrt(totalWeight)) };
}

/**
 * For each column, the reciprocal of the root mean square of its residuals on the other columns. It is NaN for a column
 * that is aliased with earlier ones.
 */
export function* columnScales(
  check: Check,
  design: Design,
  weights: Float64Array | undefined,
  totalWeight: number,
): Steps<Float64Array> {
  return (yield* fitWithScales(check, design, allocate(check, design.rows, 1), weights, totalWeight)).scales;
}
