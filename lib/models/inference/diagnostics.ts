import type { Check } from '../../checks/check.js';
import type { Design } from '../../design/design.js';
import { runSteps } from '../../native/steps.js';
import { requireRoot, rowLengths } from '../core/covariance/factored.js';
import type { Estimates } from '../core/estimates.js';
import type { WeightedRows } from '../core/kind.js';
import { tabulate } from '../core/rows.js';

/** A leverage above this is taken to be exactly 1: the row is fitted exactly, whatever its response. */
const NEARLY_ONE = 1 - 1e-11;

/** If the other rows hold less than this share of the deviance, subtraction cannot find their part accurately. */
const LOST_IN_ROUNDING = 1e-12;

/** Measures of each row's influence. They are NaN for a row that has no weight, or a leverage of 1. */
export class Diagnostics {
  readonly leverage: Float64Array;
  readonly #rows: WeightedRows;
  readonly #rank: number;
  readonly #sigma: number;

  /** @param sigma The square root of the dispersion. */
  constructor(check: Check, design: Design, estimates: Estimates, rows: WeightedRows, sigma: number) {
    const lengths = runSteps(check, rowLengths(check, design, requireRoot(check, estimates)));
    this.leverage = tabulate(design.rows, (i) => {
      const leverage = (rows.weights?.[i] ?? 1) * lengths[i] ** 2;
      return leverage > NEARLY_ONE ? 1 : leverage;
    });
    this.#rows = rows;
    this.#rank = estimates.rank;
    this.#sigma = sigma;
  }

  #measure(f: (i: number, leverage: number) => number): Float64Array {
    const { weights } = this.#rows;
    return tabulate(this.leverage.length, (i) => {
      const value = weights?.[i] === 0 ? Number.NaN : f(i, this.leverage[i]);
      return this.leverage[i] < 1 && Number.isFinite(value) ? value : Number.NaN;
    });
  }

  standardised(kind: 'deviance' | 'pearson'): Float64Array {
    const residuals = this.#rows[kind];
    return this.#measure((i, leverage) => residuals[i] / (this.#sigma * Math.sqrt(1 - leverage)));
  }

  cooksDistances(): Float64Array {
    const { pearson } = this.#rows;
    return this.#measure((i, leverage) => ((pearson[i] / this.#sigma / (1 - leverage)) ** 2 * leverage) / this.#rank);
  }

  /**
   * Williams's (1987) approximation to the change in deviance without each row, which is exact for a linear model.
   * @param dfResidual Infinite where the dispersion is known, and so not estimated again without the row.
   */
  studentised(dfResidual: number): Float64Array {
    const { deviance, pearson } = this.#rows;
    const sigma = this.#sigma;
    const total = deviance.reduce((sum, residual) => sum + (residual / sigma) ** 2, 0);
    return this.#measure((i, leverage) => {
      const squared = (deviance[i] / sigma) ** 2;
      const change = squared + (leverage * (pearson[i] / sigma) ** 2) / (1 - leverage);
      if (dfResidual === Number.POSITIVE_INFINITY) return Math.sign(deviance[i]) * Math.sqrt(change);
      const others = total - squared / (1 - leverage);
      if (dfResidual < 2 || others < LOST_IN_ROUNDING * total) return Number.NaN;
      return Math.sign(deviance[i]) * Math.sqrt((change * (dfResidual - 1)) / others);
    });
  }
}
