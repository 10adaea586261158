import type { Data } from '../../../data/table.js';
import type { MatrixLike } from '../../../matrix/matrix.js';
import type { Heavy } from '../../../native/heavy.js';
import type { AnovaRow } from '../../../print/index.js';
import type {
  IntervalOptions,
  Intervals,
  Model,
  ModelEstimates,
  ModelSummary,
  WithCovariance,
} from '../../core/model.js';

/** A linear model's summary. It prints as R's does. */
export interface LinearSummary extends ModelSummary {
  /** The residual standard error. */
  sigma: number;
  /** The share of the variation that is explained: about the mean, or without an intercept about 0. */
  rSquared: number;
  /** The same, adjusted for the degrees of freedom. */
  adjRSquared: number;
  /** The test of all terms together, if there are any but the intercept. Under a robust covariance it is Wald's. */
  fStatistic?: { value: number; numDf: number; denDf: number; pValue: number };
}

/** A linear model without its rows, as `modelFromJSON` gives it. */
export interface SavedLinearModel extends ModelEstimates {
  /** Tells it from the other kinds. */
  readonly kind: 'lm';
  /** The residual standard error. */
  readonly s: number;
  /** The t test of each coefficient, R² and the F test. */
  summary(options?: WithCovariance): LinearSummary;
  /** Predictions for new rows, with their standard errors and t intervals. */
  predictInterval(data: Data | MatrixLike, options?: IntervalOptions): Intervals;
}

/** What `lm` and `fastLm` give. */
export interface LinearModel extends Omit<Model, 'summary'>, Omit<SavedLinearModel, 'kind'> {
  /** Tells it from the other kinds. */
  readonly kind: 'lm';
  /** What each term explains after those before it, and then a row for the residuals. */
  anova: Heavy<[], object, { rows: AnovaRow[] }>;
}

/** A linear model without its rows. So `predict` needs data, and a covariance must be chosen at the fit. */
export type StreamedModel = Omit<
  LinearModel,
  'residuals' | 'residualsOf' | 'fittedValues' | 'hatValues' | 'cooksDistance' | 'rstandard' | 'rstudent' | 'plot'
>;
