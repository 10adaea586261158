// Satterthwaite's degrees of freedom (Kuznetsova, Brockhoff and Christensen, 2017). An estimate of variance v gets
// 2 v² / Var(v), where Var(v) follows by the delta method from the covariance of the variance parameters.
import type { Check } from '../../../checks/check.js';
import { allocate, newLayout } from '../../../matrix/storage.js';
import { cellAt, transposed } from '../../../matrix/views.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { expand, requireRoot } from '../../core/covariance/factored.js';
import type { MixedEstimates, OnDemand } from './estimates.js';

function* product(check: Check, a: Strided, b: Strided): Steps<Strided> {
  const result = newLayout(check, a.rows, b.cols);
  yield* kernel('multiply', [a, b, result]);
  return result;
}

/** @param slopes The variance's derivatives by parameters that are uncorrelated, and each have a variance of 1. */
function dfOf(variance: number, slopes: readonly number[]): number {
  // Divide before squaring, since the variance's square could overflow.
  return 2 / slopes.reduce((sum, slope) => sum + (slope / variance) ** 2, 0);
}

export function dfOfCoefficients(se: Float64Array, derivatives: readonly Strided[]): Float64Array {
  return se.map((error, j) =>
    dfOf(
      error * error,
      derivatives.map((jacobian) => cellAt(jacobian, j, j)),
    ),
  );
}

function covarianceOfRows(check: Check, estimates: MixedEstimates, l: Strided): Steps<Strided> {
  return expand(check, { root: requireRoot(check, estimates), meat: undefined, scale: estimates.sigma }, l);
}

/** Gives the degrees of freedom of row `a` of L, or with `b`, of that row less row `b`. */
export function* dfOfRows(
  check: Check,
  estimates: MixedEstimates,
  l: Strided,
): Steps<(a: number, b?: number) => number> {
  const variances = yield* covarianceOfRows(check, estimates, l);
  // A model that has its root has these too.
  const derivatives = yield* (estimates.derivatives as OnDemand<readonly Strided[]>)(check);
  const slopes: Strided[] = [];
  for (const jacobian of derivatives)
    slopes.push(yield* product(check, yield* product(check, l, jacobian), transposed(l)));
  return (a, b) => {
    const form = (m: Strided): number =>
      cellAt(m, a, a) + (b === undefined ? 0 : cellAt(m, b, b) - 2 * cellAt(m, a, b));
    return dfOf(form(variances), slopes.map(form));
  };
}

/**
 * Fai and Cornelius's (1996) denominator for the F test of L's independent rows. It turns them into uncorrelated ones,
 * and matches the mean of the sum of their squared t statistics.
 */
export function* dfOfJointTest(check: Check, estimates: MixedEstimates, l: Strided): Steps<number> {
  const count = l.rows;
  const vectors = newLayout(check, count, count);
  const covariance = yield* covarianceOfRows(check, estimates, l);
  yield* kernel('symmetricEigen', [covariance, 'lower', allocate(check, count, 1), vectors]);
  const dfAt = yield* dfOfRows(check, estimates, yield* product(check, transposed(vectors), l));
  const each = Array.from({ length: count }, (_, row) => dfAt(row));
  if (each.every((df) => Math.abs(df - each[0]) <= 1e-8 * df)) return each[0];
  // That mean is infinite here, and lmerTest takes the limit.
  if (each.some((df) => df <= 2)) return 2;
  const excess = each.reduce((sum, df) => sum + 2 / (df - 2), 0);
  return (2 * (count + excess)) / excess;
}
