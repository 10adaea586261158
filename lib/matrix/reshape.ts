import { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { checkMethod, readMatrixOrVector } from './arguments.js';
import { copyOf } from './convert.js';
import { allocate, columnMajor, newLayout } from './storage.js';
import { blockOf, transposed } from './views.js';

export function reshaped(a: Strided, rowCount: unknown, colCount: unknown): Strided {
  const check = new Check('Matrix.reshaped');
  const [rows, cols] = [check.size('rows', rowCount), check.size('cols', colCount)];
  if (rows * cols !== a.rows * a.cols) {
    throw check.error(
      'ERR_SHAPE',
      `expected a shape of ${a.rows * a.cols} cells, as ${describeShape(a)} has; got ${describeShape({ rows, cols })}`,
    );
  }
  return columnMajor(copyOf(check, a).data, rows, cols);
}

export function resized(a: Strided, rowCount: unknown, colCount: unknown): Strided {
  const check = checkMethod('Matrix.resized', a);
  const result = newLayout(check, check.size('rows', rowCount), check.size('cols', colCount));
  const [rows, cols] = [Math.min(a.rows, result.rows), Math.min(a.cols, result.cols)];
  // Touch the pages ahead only if most will be written. Those that stay 0 are better left unmapped.
  if (2 * rows * cols > result.data.length) run(check, 'prepareOutput', result.data);
  run(check, 'copy', blockOf(a, 0, 0, rows, cols), blockOf(result, 0, 0, rows, cols));
  return result;
}

export function replicate(a: Strided, rowFactor: unknown, colFactor: unknown): Strided {
  const check = checkMethod('Matrix.replicate', a);
  const rows = check.size('the number of rows', a.rows * check.size('rowFactor', rowFactor));
  const cols = check.size('the number of columns', a.cols * check.size('colFactor', colFactor));
  const result = newLayout(check, rows, cols);
  run(check, 'replicate', a, result);
  return result;
}

/** Joins parts side by side if they share their rows, or stacks them if they share their columns. */
export function bind(check: Check, values: readonly unknown[], shared: 'rows' | 'columns'): Strided {
  const orient = (a: Strided): Strided => (shared === 'rows' ? a : transposed(a));
  const parts = values.map((value, k) => {
    const { matrix, isVector } = readMatrixOrVector(check, `parts[${k}]`, value);
    return isVector ? matrix : orient(matrix);
  });
  const length = parts[0]?.rows ?? 0;
  const odd = parts.findIndex((part) => part.rows !== length);
  if (odd >= 0)
    throw check.error(
      'ERR_SHAPE',
      `expected parts[${odd}] to have ${length} ${shared}, as parts[0] has; got ${parts[odd].rows}`,
    );
  const total = check.size(
    'the joined size',
    parts.reduce((sum, part) => sum + part.cols, 0),
  );
  const result = shared === 'rows' ? newLayout(check, length, total) : newLayout(check, total, length);
  run(check, 'prepareOutput', result.data);
  let first = 0;
  for (const part of parts) {
    run(check, 'copy', part, blockOf(orient(result), 0, first, length, part.cols));
    first += part.cols;
  }
  return result;
}

/** `size` evenly spaced values from `low` to `high`, including both. As in Eigen, a size of 1 gives `high`. */
export function linSpaced(size: number, low: number, high: number): Float64Array {
  refuseExtra('linSpaced', 3, arguments);
  const check = new Check('linSpaced');
  const count = check.size('size', size);
  for (const [what, end] of Object.entries({ low, high })) {
    if (!Number.isFinite(check.number(what, end))) throw check.mismatch('ERR_NOT_FINITE', what, 'finite', end);
  }
  const values = allocate(check, count, 1);
  run(check, 'linSpaced', low, high, values);
  return values;
}
