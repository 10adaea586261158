import type { Data } from '../../data/table.js';
import type { Matrix } from '../../matrix/matrix.js';
import type { Heavy } from '../../native/heavy.js';
import type { DevianceRow } from '../../print/index.js';
import type { Model, ModelEstimates, ModelOptions, PredictionOptions } from '../core/model.js';
import type { TestTable } from './table.js';
import type { AnovaOptions } from './term-tables.js';

/** The options of `multinom`, which `polr` has too. Weights count as repeats of their rows. */
export interface ClassifierOptions extends ModelOptions {
  /** The maximum number of steps of Newton's method; 200 by default. */
  maxIterations?: number | undefined;
}

/** The options with which a classifier's `predict` gives each row's most likely class. */
export interface ClassPredictionOptions extends Pick<PredictionOptions, 'unseen'> {
  /** Asks for classes in place of numbers. */
  type: 'class';
}

/** A model of a categorical response without its rows, as `modelFromJSON` gives it. */
export interface SavedClassifier extends Omit<ModelEstimates, 'kind' | 'predict'> {
  /** Identifies the kind of model. */
  readonly kind: 'multinom' | 'polr';
  /** The response's classes, in the order of the columns of `predict`. */
  readonly classes: readonly string[];
  /** As in R, the sum of the weights and counts. */
  readonly nobs: number;
  /**
   * The residual degrees of freedom, as R counts them. For `polr` they are `nobs` − `rank`, and for `multinom` rows ×
   * (classes − 1) − `rank`.
   */
  readonly dfResidual: number;
  /** −2 times the log-likelihood. */
  readonly deviance: number;
  /** The number of steps of Newton's method that the fit took. */
  readonly iterations: number;
  /** Whether the likelihood stopped rising within `maxIterations`. */
  readonly converged: boolean;
  /**
   * The probabilities, with a row for each row of data and a column for each class; NaN where a predictor is missing.
   * `type: 'link'` gives the linear predictors, and `type: 'class'` each row's most likely class, or null. Without
   * data, a model that has its rows predicts those.
   * @throws `ERR_DATA` for a level that the model has not seen, naming its row.
   */
  predict: Heavy<[data?: Data | undefined], PredictionOptions, Matrix> &
    Heavy<[data?: Data | undefined], ClassPredictionOptions, (string | null)[]>;
}

/** What `multinom` and `polr` give. */
export interface Classifier extends SavedClassifier, Pick<Model, 'logLik' | 'aic' | 'bic'> {
  /** Tests each term by the likelihood ratio, in all classes at once. `type` 2 and 3 are those of `car::Anova`. */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
}
