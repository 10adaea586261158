// native/core/survival/cox_rows.h says how the partial likelihood reads a design.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { allocate, allocateIndices, newLayout, unfilledLayout } from '../../../matrix/storage.js';
import { run } from '../../../native/call.js';
import type { CoxRowArrays, RiskSetArrays } from '../../../native/cox-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { type Point, requireFewParameters } from '../../newton/likelihood.js';
import type { CoxSample } from './sample.js';

/** As large as the model matrix's dense columns, so a model does not keep them. */
export interface CoxRows {
  readonly arrays: CoxRowArrays;
  /** What each column was multiplied by. A coefficient is its parameter times this. */
  readonly scales: Float64Array;
  /** 1 for a column of only −1, 0 and 1. */
  readonly isSigns: Int32Array;
}

export function* gatherRows(check: Check, design: Design, { sorted }: CoxSample): Steps<CoxRows> {
  requireFewParameters(check, design.cols);
  const { densePlaces, places, slots } = run(check, 'coxShape', ...design.arrays);
  const arrays: CoxRowArrays = [
    allocateIndices(check, places),
    unfilledLayout(check, densePlaces, design.rows),
    unfilledLayout(check, slots, design.rows),
    allocateIndices(check, slots * design.rows),
  ];
  const [scales, isSigns] = [allocate(check, design.cols, 1), allocateIndices(check, design.cols)];
  yield* kernel('gatherCoxRows', [...design.arrays, sorted.order, sorted.ends, ...arrays, scales, isSigns]);
  return { arrays, scales, isSigns };
}

/** An aliased coefficient counts as 0. */
export function parametersOf({ scales }: CoxRows, coefficients: Float64Array): Float64Array {
  return coefficients.map((value, j) => value / scales[j] || 0);
}

export interface CoxPoint extends Point {
  /** The diagonal of the information before the risk sets' means are taken out. */
  readonly gross: Float64Array;
}

export function* pointAt(
  check: Check,
  { arrays }: CoxRows,
  { sets, offset }: { readonly sets: RiskSetArrays; readonly offset?: Float64Array | undefined },
  parameters: Float64Array,
): Steps<CoxPoint> {
  const size = parameters.length;
  const [gross, gradient, information] = [new Float64Array(size), new Float64Array(size), newLayout(check, size, size)];
  const value = yield* kernel('evaluateCox', [...arrays, ...sets, offset, gross, parameters, gradient, information]);
  return { parameters, value, gradient, information, gross };
}
