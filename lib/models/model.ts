import type { Data } from '../data/table.js';
import type { FormulaOptions } from '../formula/model-matrix.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import type { VectorLike } from '../matrix/vectors.js';
import type { AnovaRow, CoefficientRow, DevianceRow } from '../print/index.js';

/** The options that every model takes. */
export interface ModelOptions extends FormulaOptions {
  /**
   * A number for each row of the data, or text that gives them, such as 'n' or '1 / variance'. None may be negative.
   */
  weights?: VectorLike | string;
  /** Added to the linear predictor; given as `weights` is. To predict on new rows, give a name or an expression. */
  offset?: VectorLike | string;
}

/** What linear and generalised models share. `console.log` prints a model, its summary and its tables as R does. */
export interface Model {
  /** What R calls each coefficient, such as '(Intercept)'. */
  readonly names: readonly string[];
  /** NaN where aliased, that is, dependent on other columns. The summary leaves those out. */
  readonly coefficients: Float64Array;
  /** The coefficients by name. */
  readonly coef: Readonly<Record<string, number>>;
  /** The coefficients' standard errors. */
  readonly se: Float64Array;
  /** The number of independent columns of the model matrix. */
  readonly rank: number;
  /** The rows that were used and have weight. */
  readonly nobs: number;
  /** The residual degrees of freedom: `nobs` less `rank`. */
  readonly dfResidual: number;
  /** On the scale of the response. Under `missing: 'exclude'`, NaN for the rows left out, as in every vector of rows. */
  readonly fittedValues: Float64Array;
  /** Observed less fitted values. A glm has its deviance residuals here, which are R's default. */
  readonly residuals: Float64Array;
  /** For a linear model, the weighted residual sum of squares. */
  readonly deviance: number;
  /**
   * Reasons to doubt the fit, such as that it is exact, did not converge, separates the classes or had to drop columns.
   * The summary prints them.
   */
  readonly warnings: readonly string[];
  /** The coefficients' covariance: 'classical' (the default), or White's, as `sandwich::vcovHC`. NaN where aliased. */
  vcov(options?: { type?: 'classical' | 'HC0' | 'HC1' | 'HC2' | 'HC3' }): Matrix;
  /** As R's `confint`, at 0.95 by default: t intervals for lm, and profile likelihood for glm, which refits many times. */
  confint(level?: number): { lower: Float64Array; upper: Float64Array };
  /** NaN for the quasi families, as are `aic` and `bic`. */
  logLik(): number;
  /** Akaike's information criterion, as R's `AIC`. */
  aic(): number;
  /** The Bayesian information criterion, as R's `BIC`. */
  bic(): number;
  /** Each row's leverage; 0 for a row that has no weight or was excluded. */
  hatValues(): Float64Array;
  /** Each row's influence on the coefficients, as R's `cooks.distance`. */
  cooksDistance(): Float64Array;
  /** Residuals over their standard errors. */
  rstandard(): Float64Array;
  /** The same, with each row left out of its own standard error. */
  rstudent(): Float64Array;
  /** R's four diagnostic plots, as one SVG. Points are labelled with their index in the data. */
  plot(): string;
  /** Versioned, for `modelFromJSON`. The data stay behind, yet the opened model can summarise and predict. */
  toJSON(): unknown;
}

/** A linear model's summary. It prints as R's does. */
export interface LinearSummary {
  /** One row for each coefficient that is not aliased. */
  coefficients: CoefficientRow[];
  /** The residual standard error. */
  sigma: number;
  /** The share of the variation that is explained: about the mean, or without an intercept about 0. */
  rSquared: number;
  /** The same, adjusted for the degrees of freedom. */
  adjRSquared: number;
  /** The test of all terms together, if there are any but the intercept. */
  fStatistic?: { value: number; numDf: number; denDf: number; pValue: number };
}

/** The options of `predictInterval`. */
export interface IntervalOptions {
  /** 'confidence' (the default) is for the mean, and 'prediction' for one new response of weight 1. */
  interval?: 'confidence' | 'prediction';
  /** 0.95 by default. */
  level?: number;
}

/** What `predictInterval` gives: one value for each row. */
export interface Intervals {
  /** As `predict` gives it. */
  fit: Float64Array;
  /** Of the fitted mean, for either kind of interval. */
  se: Float64Array;
  /** The interval's lower end. */
  lower: Float64Array;
  /** Its upper end. */
  upper: Float64Array;
}

/** What `lm` and `fastLm` give. */
export interface LinearModel extends Model {
  /** The residual standard error. */
  readonly s: number;
  /** The t test of each coefficient, R² and the F test. */
  summary(): LinearSummary;
  /** What each term explains after those before it, and then a row for the residuals. */
  anova(): { rows: AnovaRow[] };
  /**
   * One value for each row of new data, or of a model matrix; NaN where a predictor is missing. Without an argument,
   * the fitted values.
   * @throws `ERR_DATA` for a level that the model has not seen.
   */
  predict(data?: Data | MatrixLike, options?: PredictionOptions): Float64Array;
  /** Predictions for new rows, with their standard errors and t intervals. */
  predictInterval(data: Data | MatrixLike, options?: IntervalOptions): Intervals;
}

/** The options of `predict`. They change only a glm's. */
export interface PredictionOptions {
  /** The scale of the predictions. Like R, it gives the linear predictor unless asked for 'response'. */
  type?: 'link' | 'response';
}

/** What `glm` gives. */
export interface GeneralizedLinearModel extends Model {
  /** The deviance with only the intercept and the offset, where the model has them. */
  readonly nullDeviance: number;
  /** That null model's residual degrees of freedom. */
  readonly dfNull: number;
  /** 1 for the binomial and Poisson families; otherwise Pearson's estimate. */
  readonly dispersion: number;
  /** The steps of reweighted least squares that the fit took. */
  readonly iterations: number;
  /** Whether the deviance settled within `maxIterations`. */
  readonly converged: boolean;
  /** The Wald test of each coefficient that is not aliased. It prints as R's does. */
  summary(): { coefficients: CoefficientRow[] };
  /**
   * Adds the terms in turn, refitting for each. It starts from the null model, named 'NULL', and its p-values are those
   * of R's `test = "Chisq"`.
   */
  anova(): { rows: DevianceRow[] };
  /** One value for each row of new data, or without it for each fitted row; NaN where a predictor is missing. */
  predict(data?: Data, options?: PredictionOptions): Float64Array;
}
