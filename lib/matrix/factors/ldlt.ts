import { Check } from '../../checks/check.js';
import { run } from '../../native/call.js';
import { plan } from '../../native/heavy.js';
import type { Strided } from '../../native/kernels.js';
import { readSquareSubject } from '../arguments.js';
import { newLayout, unfilledLayout } from '../storage.js';
import { checkTriangle, factoriser } from './factoriser.js';
import { weightedProduct } from './weighted-product.js';

// The work behind LDLT's methods, which document it.

export interface Factors {
  readonly l: Strided;
  readonly d: Float64Array;
  readonly order: Int32Array;
}

export const { factorsOf, factorAsync } = factoriser('LDLT', ['triangle'], ({ check, options }, input) => {
  const a = readSquareSubject(check, input);
  const factors: Factors = {
    l: unfilledLayout(check, a.rows, a.rows),
    d: new Float64Array(a.rows),
    order: new Int32Array(a.rows),
  };
  return plan('ldlt', [a, checkTriangle(check, options.triangle), factors.l, factors.d, factors.order], () => factors);
});

export function solveInPlace(check: Check, { l, d, order }: Factors, b: Strided): void {
  run(check, 'ldltSolve', l, d, order, b);
}

export function reconstruct({ l, d, order }: Factors): Strided {
  const check = new Check('LDLT.reconstructedMatrix');
  const unpivoted = newLayout(check, l.rows, l.rows);
  run(check, 'scatterRows', l, order, unpivoted);
  return weightedProduct(check, unpivoted, d);
}
