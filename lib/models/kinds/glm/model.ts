import type { Data } from '../../../data/table.js';
import type { MatrixLike } from '../../../matrix/matrix.js';
import type { Heavy } from '../../../native/heavy.js';
import type { DevianceRow } from '../../../print/index.js';
import type { IntervalOptions, Intervals, Model, ModelEstimates } from '../../core/model.js';
import type { TestTable } from '../../inference/table.js';
import type { AnovaOptions } from '../../inference/term-tables.js';

/** A generalised linear model without its rows, as `modelFromJSON` gives it. */
export interface SavedGeneralizedModel extends ModelEstimates {
  /** Identifies the kind of model. */
  readonly kind: 'glm';
  /** The deviance with only the intercept and the offset, where the model has them. */
  readonly nullDeviance: number;
  /** That null model's residual degrees of freedom. */
  readonly dfNull: number;
  /** 1 for the binomial and Poisson families and for `glmNb`; otherwise Pearson's estimate. */
  readonly dispersion: number;
  /** The θ of the negative binomial family, whose variance is μ + μ² / θ. */
  readonly theta?: number;
  /** The standard error of θ, where `glmNb` has estimated it. */
  readonly thetaSe?: number;
  /** The number of steps of reweighted least squares that the fit took. */
  readonly iterations: number;
  /** Tests each term. Without its rows, a model needs `test: 'Wald'` or a robust covariance of its own. */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
  /**
   * Predictions for new rows, with Wald intervals that are computed on the link's scale and transformed to the scale of
   * `type`.
   */
  predictInterval(data: Data | MatrixLike, options?: IntervalOptions): Intervals;
}

/** What `glmStream` gives. It has no rows, so `predict` needs data, and `confint` needs `method: 'wald'`. */
export interface StreamedGeneralizedModel extends SavedGeneralizedModel, Pick<Model, 'logLik' | 'aic' | 'bic'> {
  /** Whether the deviance converged within `maxIterations`. */
  readonly converged: boolean;
}

/** What `glm` gives. */
export interface GeneralizedLinearModel extends Omit<Model, 'kind'>, StreamedGeneralizedModel {
  /**
   * Tests each term, refitting for each. By default it adds them in turn to the null model, named 'NULL', and its
   * p-values are those of R's `test = "Chisq"`.
   */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
}

/** What `glmNb` gives. Its `anova` and `confint` hold θ at the estimate, as in MASS. */
export interface NegativeBinomialModel extends GeneralizedLinearModel {
  /** The variance is μ + μ² / θ. It is `Infinity` where the counts are not overdispersed. */
  readonly theta: number;
  /** The standard error of θ, with the means taken as known; NaN where θ is infinite. */
  readonly thetaSe: number;
}
