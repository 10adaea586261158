import type { NewRows } from '../../formula/new-rows.js';
import { columnMajor } from '../../matrix/storage.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';

export function offsetColumns({ offset, design: { rows } }: NewRows): Strided | undefined {
  return offset && rows > 0 ? columnMajor(offset, rows, offset.length / rows) : undefined;
}

/** The weighted mean of each column of the offset. The starting intercepts are shifted to cancel it. */
export function* offsetMeans(
  offset: Strided,
  weights: Float64Array | undefined,
  totalWeight: number,
): Steps<Float64Array> {
  const sums = new Float64Array(offset.cols);
  const each = columnMajor(weights ?? new Float64Array(offset.rows).fill(1), 1, offset.rows);
  yield* kernel('multiply', [each, offset, columnMajor(sums, 1, offset.cols)]);
  return sums.map((sum) => sum / totalWeight);
}
