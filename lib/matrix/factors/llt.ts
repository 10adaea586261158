import { Check } from '../../checks/check.js';
import { run } from '../../native/call.js';
import type { CholeskyFacts } from '../../native/dense-kernels.js';
import { plan } from '../../native/heavy.js';
import type { Strided } from '../../native/kernels.js';
import { readSquareSubject } from '../arguments.js';
import { unfilledLayout } from '../storage.js';
import { cellAt } from '../views.js';
import { checkTriangle, factoriser } from './factoriser.js';

// The work behind LLT's methods, which document it.

export interface Factors extends CholeskyFacts {
  readonly l: Strided;
  /** Estimated when it is first needed. */
  scaledRcond: number | undefined;
}

export const { factorsOf, factorAsync } = factoriser('LLT', ['triangle'], ({ check, options }, input) => {
  const a = readSquareSubject(check, input);
  const l = unfilledLayout(check, a.rows, a.rows);
  return plan(
    'cholesky',
    [a, checkTriangle(check, options.triangle), 'lower', l],
    (facts): Factors => ({ l, scaledRcond: undefined, ...facts }),
  );
});

function scaledRcond(check: Check, factors: Factors): number {
  factors.scaledRcond ??= run(check, 'choleskyRcond', factors.l, true, factors.scaledOneNorm);
  return factors.scaledRcond;
}

export function solveInPlace(check: Check, factors: Factors, b: Strided): void {
  run(check, 'choleskySolve', factors.l, scaledRcond(check, factors), b);
}

export function inverse(factors: Factors): Strided {
  const check = new Check('LLT.inverse');
  const { l } = factors;
  const result = unfilledLayout(check, l.rows, l.rows);
  run(check, 'choleskyInverse', l, scaledRcond(check, factors), result);
  return result;
}

export function logDeterminant({ l }: Factors): number {
  let sum = 0;
  for (let i = 0; i < l.rows; i++) sum += Math.log(cellAt(l, i, i));
  return 2 * sum;
}

export function rcond({ l, oneNorm }: Factors): number {
  return run(new Check('LLT.rcond'), 'choleskyRcond', l, false, oneNorm);
}
