import type { Ties } from '../../../native/cox-kernels.js';
import type { RobustCovariance } from '../../core/covariance/robust.js';
import type { Estimates } from '../../core/estimates.js';

export const TIES: readonly Ties[] = ['efron', 'breslow'];

/** The cumulative hazard where the centred linear predictor is 0, one stratum after another. */
export interface Baseline {
  /** The distinct times of events. */
  readonly times: Float64Array;
  readonly logHazards: Float64Array;
  /** Where each stratum's times end. */
  readonly ends: Int32Array;
}

/** Its deviance is −2 times the partial log-likelihood. */
export interface CoxEstimates extends Estimates {
  readonly ties: Ties;
  readonly events: number;
  /** The deviance where every coefficient is 0. */
  readonly nullDeviance: number;
  /** The χ² statistics of all the coefficients, under the classical covariance. */
  readonly waldTest: number;
  readonly scoreTest: number;
  /** A covariance that was chosen at the fit has the robust score statistic too. */
  readonly robust?: (RobustCovariance & { readonly score?: number }) | undefined;
  readonly concordance: number;
  readonly concordanceSe: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** Each column's mean, but 0 for a column of only −1, 0 and 1. */
  readonly means: Float64Array;
  /** The label of each stratum. Undefined for a model without strata. */
  readonly strata: (() => readonly string[]) | undefined;
  /** What is subtracted from the linear predictor in each stratum. */
  readonly centres: Float64Array;
  /** Undefined where the model was saved compactly. */
  readonly baseline: Baseline | undefined;
}

/** The linear predictor of the means. */
export function sampleCentre({ means, coefficients }: Pick<CoxEstimates, 'means' | 'coefficients'>): number {
  return means.reduce((sum, mean, j) => sum + mean * (coefficients[j] || 0), 0);
}
