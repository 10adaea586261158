import type { Estimates } from '../../core/estimates.js';
import type { CurveText } from './curve.js';

/** Its schema describes the curve's inputs, and its names the parameters. */
export interface NonlinearEstimates extends Estimates, CurveText {
  readonly s: number;
  readonly isWeighted: boolean;
  readonly converged: boolean;
  readonly iterations: number;
  /** The relative offset at which the search stopped. */
  readonly tolerance: number;
}
