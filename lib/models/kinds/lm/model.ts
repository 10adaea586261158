import type { Data } from '../../../data/table.js';
import type { Matrix, MatrixLike } from '../../../matrix/matrix.js';
import type { Heavy } from '../../../native/heavy.js';
import type { AnovaRow } from '../../../print/index.js';
import type {
  IntervalOptions,
  Intervals,
  Model,
  ModelEstimates,
  ModelSummary,
  PredictionOptions,
  WithCovariance,
} from '../../core/model.js';
import type { TestTable } from '../../inference/table.js';
import type { AnovaOptions } from '../../inference/term-tables.js';

/** A linear model's summary. It prints as R's does. */
export interface LinearSummary extends ModelSummary {
  /** The residual standard error. */
  sigma: number;
  /** The share of the variation that is explained: about the mean, or without an intercept about 0. */
  rSquared: number;
  /** R², adjusted for the degrees of freedom. */
  adjRSquared: number;
  /**
   * The test of all terms together, if there are any besides the intercept. Under a robust covariance it is a Wald
   * test.
   */
  fStatistic?: { value: number; numDf: number; denDf: number; pValue: number };
}

/** A linear model without its rows, as `modelFromJSON` gives it. */
export interface SavedLinearModel extends ModelEstimates {
  /** Identifies the kind of model. */
  readonly kind: 'lm';
  /** The residual standard error. */
  readonly s: number;
  /** The t test of each coefficient, R² and the F test. */
  summary(options?: WithCovariance): LinearSummary;
  /** What each term explains, and then a row for the residuals. */
  anova: Heavy<[], AnovaOptions, TestTable<AnovaRow>>;
  /** Predictions for new rows, with their standard errors and t intervals. */
  predictInterval(data: Data | MatrixLike, options?: IntervalOptions): Intervals;
}

/** What `lm` and `fastLm` give. */
export interface LinearModel extends Omit<Model, 'summary'>, Omit<SavedLinearModel, 'kind'> {
  /** Identifies the kind of model. */
  readonly kind: 'lm';
}

/** A linear model without its rows. So `predict` needs data, and a covariance must be chosen at the fit. */
export type StreamedModel = Omit<
  LinearModel,
  'residuals' | 'residualsOf' | 'fittedValues' | 'hatValues' | 'cooksDistance' | 'rstandard' | 'rstudent' | 'plot'
>;

/** Linear models of several responses, without their rows, as `modelFromJSON` gives them. */
export interface SavedMultivariateModel {
  /** Identifies the kind of model. */
  readonly kind: 'mlm';
  /** The responses' names, in the order of the formula. */
  readonly responses: string[];
  /** One model for each response. */
  readonly models: SavedLinearModel[];
  /** The names of the coefficients, which are the same for every response. */
  readonly names: readonly string[];
  /** A copy of the coefficients, with a row for each name and a column for each response. */
  readonly coefficients: Matrix;
  /** The warnings of all the models. */
  readonly warnings: readonly string[];
  /** A summary for each response. It prints as R's does. */
  summary(options?: WithCovariance): { responses: string[]; summaries: LinearSummary[] };
  /**
   * The predictions, with a row for each row of data, or without data for each fitted row, and a column for each
   * response.
   */
  predict: Heavy<[data?: Data | MatrixLike | undefined], Pick<PredictionOptions, 'unseen'>, Matrix>;
  /** Saves all the models together. Each can also be saved by itself. */
  toJSON(options?: { compact?: boolean | undefined }): unknown;
}

/** What `mlm` gives. */
export interface MultivariateModel extends SavedMultivariateModel {
  /** One model for each response, with all that `lm` gives. */
  readonly models: LinearModel[];
}
