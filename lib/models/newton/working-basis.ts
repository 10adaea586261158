// native/core/likelihood/working_design.h says what a working basis is for.
import type { Check } from '../../checks/check.js';
import type { Design } from '../../design/design.js';
import { columnOf, newLayout } from '../../matrix/storage.js';
import { kernel, pause, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';

export interface WorkingBasis {
  /** Column j is working column j, in terms of the design's. An intercept is the first of both. */
  readonly basis: Strided;
  /** The working columns that are not 0. */
  readonly free: readonly number[];
  /** The scale of each of the design's columns; NaN where it is aliased. */
  readonly scales: Float64Array;
}

/** @param scales From `columnScales`. */
export function* workingBasis(
  check: Check,
  design: Design,
  weights: Float64Array | undefined,
  totalWeight: number,
  scales: Float64Array,
): Steps<WorkingBasis> {
  const basis = newLayout(check, design.cols, design.cols);
  yield* kernel('findWorkingBasis', [...design.arrays, weights, totalWeight, scales, basis]);
  const free: number[] = [];
  for (const j of scales.keys()) {
    if (columnOf(basis, j).some((value) => value !== 0)) free.push(j);
    yield* pause();
  }
  return { basis, free, scales };
}
