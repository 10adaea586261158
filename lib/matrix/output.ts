import { run } from '../native/call.js';
import type { Call } from '../native/heavy.js';
import type { Strided } from '../native/kernels.js';
import { readInstance } from './arguments.js';
import { requireShape } from './shapes.js';
import { mayOverlap, requireAttached, unfilledLayout } from './storage.js';

/** Where a kernel writes a function's result. */
export interface Output {
  readonly target: Strided;
  /** Whether `target` is the caller's own matrix. */
  readonly isVisible: boolean;
  /** The result, once the kernel has succeeded: `out` itself, where it was given. */
  deliver(): Strided;
}

/**
 * The target for a result: a new matrix, or the option `out`. The kernel must write every cell. It gets `out` directly
 * only if that overlaps no operand and the call is sync, since an abort or a transfer could leave it half written.
 */
export function outputFor(call: Call<'out'>, rows: number, cols: number, operands: readonly Strided[]): Output {
  const { check, options, isAsync } = call;
  const out = options.out === undefined ? undefined : readInstance(check, 'out', options.out);
  if (out !== undefined) {
    requireShape(check, 'out', out, { rows, cols });
    const isSafe = !isAsync && !operands.some((operand) => mayOverlap(operand, out));
    if (isSafe) return { target: out, isVisible: true, deliver: () => out };
  }
  const target = unfilledLayout(check, rows, cols);
  const deliver = (): Strided => {
    if (out === undefined) return target;
    requireAttached(check, 'out', out);
    run(check, 'copy', target, out);
    return out;
  };
  return { target, isVisible: false, deliver };
}
