// R's start values and stopping rule add 0.1 to the responses and to the deviance, so they fail where those are tiny.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import { allocate } from '../../../matrix/storage.js';
import type { GlmRows } from '../../../native/model-kernels.js';
import type { Steps } from '../../../native/steps.js';

const SMALL_RESPONSE = 0.1;

/** The factor that scales the largest value to 1, if all the values are below `small`; otherwise 1. */
function* factorFor(values: Float64Array, small: number): Steps<number> {
  let largest = 0;
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to && largest < small; i++) largest = Math.max(largest, values[i]);
  });
  return largest < small && Number.isFinite(1 / largest) ? 1 / largest : 1;
}

function* mapped(check: Check, length: number, valueAt: (row: number) => number): Steps<Float64Array> {
  const values = allocate(check, length, 1);
  yield* inSlices(length, (from, to) => {
    for (let i = from; i < to; i++) values[i] = valueAt(i);
  });
  return values;
}

/**
 * Rescales tiny responses and weights in a way that leaves the coefficients unchanged. Other rows are returned as they
 * are.
 */
export function* rescaledIfTiny(check: Check, rows: GlmRows): Steps<GlmRows> {
  const [family, link, y, weights, trials, offset, ...rest] = rows;
  const mayScale = link === 'log' && (family === 'poisson' || family === 'gaussian');
  const ofResponses = mayScale ? yield* factorFor(y, SMALL_RESPONSE) : 1;
  const ofWeights = weights ? yield* factorFor(weights, 1 / y.length) : 1;
  if (ofResponses === 1 && ofWeights === 1) return rows;
  const shift = Math.log(ofResponses);
  return [
    family,
    link,
    yield* mapped(check, y.length, (i) => y[i] * ofResponses),
    weights && (yield* mapped(check, y.length, (i) => weights[i] * ofWeights)),
    trials,
    yield* mapped(check, y.length, (i) => (offset?.[i] ?? 0) + shift),
    ...rest,
  ];
}
