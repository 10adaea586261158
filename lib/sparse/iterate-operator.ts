import type { Check } from '../checks/check.js';
import { allocate, columnMajor } from '../matrix/storage.js';
import type { IterativeProblem } from '../native/sparse-kernels.js';
import { kernel, part, type Steps } from '../native/steps.js';
import type { IterativeResult } from './iterative.js';
import type { CheckedOperator } from './operator.js';

/** The kernel stops before each product, with all its state in one array, and goes on once it is given the result. */
export function* solveByProducts(
  check: Check,
  a: CheckedOperator,
  problem: IterativeProblem,
  b: Float64Array,
  guess: Float64Array | undefined,
): Steps<IterativeResult> {
  const { rows, cols } = a;
  // As Iteration::cellsFor in native/core/sparse/iteration.cpp.
  const state = allocate(check, 16 + 3 * rows + 7 * cols, 1);
  const [vector, product] = [allocate(check, Math.max(rows, cols), 1), allocate(check, Math.max(rows, cols), 1)];
  let next = yield* part(0, 0, kernel('startIteration', [...problem, state, b, guess, vector], 'reads the caller'));
  while (!next.isDone) {
    const [multiply, from, to] = next.isTransposed ? [a.transposed, rows, cols] : [a.apply, cols, rows];
    multiply(columnMajor(vector, from, 1), columnMajor(product, to, 1));
    const { progress } = next;
    next = yield* part(
      progress,
      progress,
      kernel('resumeIteration', [...problem, state, product.subarray(0, to), vector]),
    );
  }
  return { x: vector.slice(0, cols), iterations: next.iterations, error: next.error };
}
