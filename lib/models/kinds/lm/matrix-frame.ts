import { Check } from '../../../checks/check.js';
import { buildFrame, type FrameSpec, type ModelFrame } from '../../../formula/frame.js';
import type { FrameOptions } from '../../../formula/frame-options.js';
import { asSubject } from '../../../matrix/operands.js';
import { columnOf } from '../../../matrix/storage.js';
import { asVectorAlong } from '../../../matrix/vectors.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';

const check = new Check('fastLm', 'x');

/** Views of the columns of a matrix whose columns are contiguous. */
function columnsOf(x: Strided): Float64Array[] {
  return Array.from({ length: x.cols }, (_, j) => columnOf(x, j));
}

/** The frame of `y ~ . - 1` over the columns x1, x2, …, so that every option means what it means for a formula. */
export function frameOfMatrix(
  design: unknown,
  response: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<ModelFrame> {
  const x = asSubject(check, design);
  const y = asVectorAlong(check, 'y', response, x.rows, 'row');
  const columns = columnsOf(x.rowStride === 1 ? x : x.clone());
  const data = Object.fromEntries([['y', y], ...columns.map((column, j) => [`x${j + 1}`, column])]);
  return buildFrame(check, 'y ~ . - 1', data, options, spec);
}

function isConstant(column: Float64Array): boolean {
  for (let i = 1; i < column.length; i++) if (column[i] !== column[0]) return false;
  return column[0] !== 0;
}

/** The first column that can stand for an intercept, or −1. */
export function constantColumn(x: Strided): number {
  return columnsOf(x).findIndex(isConstant);
}
