import type { Model, ModelEstimates, ModelSummary, WithCovariance } from '../../core/model.js';

/** A nonlinear model without its rows, as `modelFromJSON` gives it. Its names are those of `start`. */
export interface SavedNonlinearModel extends ModelEstimates {
  /** Identifies the kind of model. */
  readonly kind: 'nls';
  /** The residual standard error. */
  readonly s: number;
  /** False only where `warnOnly` has kept a fit that did not converge. */
  readonly converged: boolean;
  /** The number of steps that the search took. */
  readonly iterations: number;
  /** The t test of each parameter, and the residual standard error. It prints as R's does. */
  summary(options?: WithCovariance): ModelSummary & { sigma: number };
}

/** What `nls` gives. Its `confint` profiles the sum of squares. */
export interface NonlinearModel
  extends SavedNonlinearModel,
    Pick<Model, 'fittedValues' | 'residuals' | 'logLik' | 'aic' | 'bic'> {}
