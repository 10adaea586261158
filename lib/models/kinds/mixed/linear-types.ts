import type { Design } from '../../../design/design.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { RandomTerm } from './structure.js';

/** The arrays must not change afterwards, since a fit reads them again for what it computes on demand. */
export interface LinearProblem {
  /** It may have no columns. */
  readonly design: Design;
  readonly y: Float64Array;
  /** A row of weight 0 does not count as an observation. */
  readonly weights: Float64Array | undefined;
  readonly offset: Float64Array | undefined;
  /** At least one. The results follow their order. */
  readonly terms: readonly RandomTerm[];
  readonly reml: boolean;
  /** A θ at which to begin the search. */
  readonly start?: Float64Array | undefined;
}

export interface LinearFit {
  /** Each term's relative covariance factor: its lower triangle, column by column. On the boundary it has exact zeros. */
  readonly theta: Float64Array;
  /** NaN where a column is aliased with earlier ones. */
  readonly coefficients: Float64Array;
  readonly rank: number;
  /** The coefficients' covariance is σ² · root · rootᵀ. It has `rank` columns, and zeros in an aliased row. */
  readonly root: Strided;
  readonly sigma: number;
  /** −2 times the log-likelihood, or the REML criterion. */
  readonly deviance: number;
  /** The rows of positive weight. */
  readonly nobs: number;
  /** For each term, the conditional modes: levels × columns. */
  readonly modes: readonly Strided[];
  /** With the offset and the random effects. */
  readonly fitted: Float64Array;
  readonly converged: boolean;
  readonly iterations: number;
  /** Why the search did not converge, if it did not. */
  readonly warnings: readonly string[];
  /**
   * For each column of `thetas`, the deviance at the best coefficients and σ, up to a constant; infinity where that
   * fails. A linear model gives each σ too.
   */
  deviancesAt(thetas: Strided): Steps<{ deviances: Float64Array; sigmas?: Float64Array }>;
  /** For each term, levels × columns²: a row is that level's conditional covariance matrix, σ² included. */
  conditionalVariances(): Steps<Strided[]>;
  /**
   * The derivatives J of the coefficients' covariance V, by variance parameters whose estimates are uncorrelated and have
   * a variance of 1. So lᵀβ has 2 (lᵀVl)² / Σ (lᵀJl)² of Satterthwaite's degrees of freedom. Aliased columns have zeros.
   * It costs about as much as the fit, so keep the result.
   */
  derivatives(): Steps<Strided[]>;
}
