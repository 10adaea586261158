import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { unfilledMatrix } from '../matrix/operands.js';
import { kernel, part } from '../native/steps.js';
import type { Interval, Polynomials, Product } from './problem.js';

/** Multiplies by a Chebyshev polynomial of a matrix with the three-term recurrence, one product for each degree. */
export function polynomialsOf(check: Check, times: Product, bounds: Interval): Polynomials {
  return {
    bounds,
    times([degree, centre, radius]) {
      let spares: Matrix[] | undefined;
      return function* (x, y, stage) {
        spares ??= [0, 1].map(() => unfilledMatrix(check, x.rows, x.cols));
        let [previous, current]: [Matrix | undefined, Matrix] = [undefined, x];
        for (let k = 1; k <= degree; k++) {
          const next = k === degree ? y : spares[k % 2];
          yield* part((k - 1) / degree, k / degree, times(current, y, stage));
          yield* part(0, 0, kernel('chebyshevStep', [y, current, previous, centre, Math.min(k, 2) / radius, next]));
          [previous, current] = [current, next];
        }
      };
    },
  };
}
