import type { Cell } from '../../data/cells.js';
import type { Factor } from '../../data/factor.js';
import type { Column, Data } from '../../data/table.js';
import type { FormulaOptions } from '../../formula/model-matrix.js';
import type { Matrix, MatrixLike } from '../../matrix/matrix.js';
import type { Heavy } from '../../native/heavy.js';
import type { CoefficientRow } from '../../print/index.js';

/**
 * Which covariance of the coefficients the standard errors, tests and intervals use.
 * - 'HC0' to 'HC3' allow unequal variances, as `sandwich::vcovHC`.
 * - `cluster` allows any dependence within groups of rows, in one way or several, as `sandwich::vcovCL`. It names
 *   columns or gives expressions, so it is an option of the fitting function, which drops the rows where they are
 *   missing.
 * - `clusterBy` is the column itself, with a value for each row of the data, or an object of several such columns. A
 *   model's methods take this too.
 * - `neweyWest` allows dependence up to that many rows apart, as `sandwich::NeweyWest` without prewhitening.
 */
export type Covariance =
  | 'classical'
  | 'HC0'
  | 'HC1'
  | 'HC2'
  | 'HC3'
  | { cluster: string | readonly string[] }
  | { clusterBy: Column | Readonly<Record<string, Column>> }
  | { neweyWest: number };

/** The option of every test and interval. */
export interface WithCovariance {
  /**
   * The covariance to use. Given to a fitting function, it becomes the model's own, and is 'classical' by default. A
   * method uses the model's own covariance by default.
   */
  vcov?: Covariance | undefined;
}

/** One line of `tidy`: a coefficient's test, and its Wald interval. */
export interface TidyRow extends CoefficientRow {
  /** The test's degrees of freedom. Only an lmer has this field, since each of its tests has its own. */
  df?: number;
  /** The interval's lower end. */
  lower: number;
  /** Its upper end. */
  upper: number;
}

/** The options of `tidy`. */
export interface TidyOptions extends WithCovariance {
  /** The confidence level; 0.95 by default. */
  level?: number | undefined;
  /** Gives `estimate`, `lower` and `upper` as ratios, such as odds ratios. The other fields stay as they are. */
  exponentiate?: boolean | undefined;
}

/** What the summary of every kind of model has. It prints as R's does. */
export interface ModelSummary {
  /** One row for each coefficient that is not aliased. */
  coefficients: CoefficientRow[];
  /**
   * A description of the covariance, such as 'clustered by firm (50 clusters)'. Absent where the covariance is the
   * classical one.
   */
  covariance?: string;
  /** The warnings of the model and of its covariance. `JSON.stringify` includes them. */
  readonly warnings?: readonly string[];
}

/** The options that every model takes. */
export interface ModelOptions extends FormulaOptions, WithCovariance {
  /**
   * A number for each row of the data, or text that gives them, such as 'n' or '1 / variance'. None may be negative.
   * Bigints, decimals and numeric text, such as a file's column, are read as numbers.
   */
  weights?: ArrayLike<Exclude<Cell, boolean>> | Factor | string | undefined;
  /**
   * Added to the linear predictor; it takes the same forms as `weights`. To predict on new rows, give a name or an
   * expression.
   */
  offset?: ArrayLike<Exclude<Cell, boolean>> | Factor | string | undefined;
}

/** The options of `predict`. */
export interface PredictionOptions {
  /** The scale of a glm's predictions. Like R, it gives the linear predictor unless asked for 'response'. */
  type?: 'link' | 'response' | undefined;
  /** A level that the model has not seen is an error by default. With 'missing', its row's prediction is NaN. */
  unseen?: 'error' | 'missing' | undefined;
}

/** The options of `confint`. */
export interface ConfintOptions extends WithCovariance {
  /**
   * Under the classical covariance a glm profiles its likelihood by default, which refits many times. 'wald' is R's
   * `confint.default`.
   */
  method?: 'profile' | 'wald' | undefined;
  /** The coefficients that are wanted, by name; all by default. */
  terms?: readonly string[] | undefined;
}

/** What `confint` gives: one value for each coefficient that was asked for. */
export interface ConfidenceIntervals {
  /** The coefficients' names. */
  names: readonly string[];
  /** The intervals' lower ends. NaN for an aliased coefficient, or where the profile does not reach the level. */
  lower: Float64Array;
  /** The intervals' upper ends. */
  upper: Float64Array;
  /** The warnings of the model and of its covariance. `JSON.stringify` includes them. */
  readonly warnings?: readonly string[];
}

/** A model of any kind. It leaves out `predict`, which gives a matrix for a categorical response. */
export type AnyModel = Omit<ModelEstimates, 'predict'>;

/** What every model has, whether it was fitted, streamed or opened. `console.log` prints it as R does. */
export interface ModelEstimates {
  /** The function that fits such models. */
  readonly kind: 'lm' | 'glm' | 'feols' | 'feglm' | 'lmer' | 'glmer' | 'coxph' | 'multinom' | 'polr' | 'nls';
  /** What R calls each coefficient, such as '(Intercept)'. */
  readonly names: readonly string[];
  /**
   * The estimates. A coefficient is NaN if it is aliased, that is, if its column is linearly dependent on other
   * columns. The summary leaves those out.
   */
  readonly coefficients: Float64Array;
  /** The coefficients by name. */
  readonly coef: Readonly<Record<string, number>>;
  /** The coefficients' standard errors, under the covariance that the model was fitted with. */
  readonly se: Float64Array;
  /** The number of independent columns of the model matrix. */
  readonly rank: number;
  /** The number of rows that were used and have a positive weight. */
  readonly nobs: number;
  /** The residual degrees of freedom: `nobs` minus `rank`. */
  readonly dfResidual: number;
  /** For a linear model, the weighted residual sum of squares. */
  readonly deviance: number;
  /**
   * Reasons to doubt the fit, such as that it is exact, did not converge, separates the classes or had to drop columns.
   * The summary prints them.
   */
  readonly warnings: readonly string[];
  /** The coefficients' covariance, with NaN where aliased. A `type` other than the model's own needs its rows. */
  vcov(options?: { type?: Covariance | undefined }): Matrix;
  /** As R's `confint`, at 0.95 by default: t intervals for lm, and profile likelihood for glm. */
  confint: Heavy<[level?: number | undefined], ConfintOptions, ConfidenceIntervals>;
  /** The test of each coefficient that is not aliased. It prints as R's does. */
  summary(options?: WithCovariance): ModelSummary;
  /** The same rows as plain objects, each with its Wald interval. The array has the summary's `warnings` too. */
  tidy(options?: TidyOptions): TidyRow[] & Pick<ModelSummary, 'warnings'>;
  /**
   * One value for each row of new data, or of a model matrix; NaN where a predictor is missing. Without data, a model
   * that has its rows gives one for each of them.
   * @throws `ERR_DATA` for a level that the model has not seen, naming its row.
   */
  predict: Heavy<[data?: Data | MatrixLike | undefined], PredictionOptions, Float64Array>;
  /**
   * The model's saved form, which `modelFromJSON` opens. It holds no rows of data, but the opened model can summarise
   * and predict. `compact` also leaves out the covariance, so that the size is linear in the coefficients.
   */
  toJSON(options?: { compact?: boolean | undefined }): unknown;
}

/** What linear and generalised models share when they hold their rows, that is, unless they were streamed or saved. */
export interface Model extends ModelEstimates {
  /**
   * The fitted values, on the scale of the response. Under `missing: 'exclude'`, NaN for the rows left out, as in every
   * array that has a value for each row.
   */
  readonly fittedValues: Float64Array;
  /** Observed minus fitted values. A glm has its deviance residuals here, which are R's default. */
  readonly residuals: Float64Array;
  /**
   * As R's `residuals(model, type)`. For a linear model the deviance and Pearson residuals are multiplied by the square
   * root of the weight.
   */
  residualsOf(type: 'deviance' | 'pearson' | 'working' | 'response'): Float64Array;
  /** The log-likelihood. It is NaN for the quasi families, as are `aic` and `bic`. */
  logLik(): number;
  /** Akaike's information criterion, as R's `AIC`. `k` is the penalty for each parameter, 2 by default. */
  aic(options?: { k?: number | undefined }): number;
  /** The Bayesian information criterion, as R's `BIC`. */
  bic(): number;
  /** Each row's leverage; 0 for a row that has no weight or was excluded. */
  hatValues(): Float64Array;
  /** Each row's influence on the coefficients, as R's `cooks.distance`. */
  cooksDistance(): Float64Array;
  /** The standardised residuals: each residual divided by its standard error. */
  rstandard(): Float64Array;
  /** The studentised residuals: as `rstandard`, but each row is left out when its standard error is estimated. */
  rstudent(): Float64Array;
  /** R's four diagnostic plots, as one SVG. Points are labelled with their index in the data. */
  plot(): string;
}

/** The options of `predictInterval`. */
export interface IntervalOptions extends PredictionOptions, WithCovariance {
  /** 'confidence' (the default) is for the mean, and 'prediction' for a linear model's new response of weight 1. */
  interval?: 'confidence' | 'prediction' | undefined;
  /** The confidence level; 0.95 by default. */
  level?: number | undefined;
}

/** What `predictInterval` gives: one value for each row. */
export interface Intervals {
  /** The prediction, as `predict` gives it. */
  fit: Float64Array;
  /** The standard error of the fitted mean, for either kind of interval. */
  se: Float64Array;
  /** The interval's lower end. */
  lower: Float64Array;
  /** Its upper end. */
  upper: Float64Array;
  /** The warnings of the model and of its covariance. `JSON.stringify` includes them. */
  readonly warnings?: readonly string[];
}
