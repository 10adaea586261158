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
 * A new matrix, or the option `out`; the kernel must write every cell. It writes straight into `out` only where that is
 * safe: not while it still reads one of `operands` there, and not from another thread, which an abort or a transfer
 * could catch halfway.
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
