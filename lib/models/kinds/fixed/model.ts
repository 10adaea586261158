import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import type { InstrumentTests } from '../../../print/fixed.js';
import type { AnovaRow, CoefficientRow, DevianceRow } from '../../../print/index.js';
import type { Model, ModelEstimates, WithCovariance } from '../../core/model.js';
import type { TestTable } from '../../inference/table.js';
import type { AnovaOptions } from '../../inference/term-tables.js';

/** The options of `predict` for a model with absorbed effects. */
export interface FixedPredictionOptions {
  /** The scale of the predictions; 'response' by default, as in fixest. */
  type?: 'link' | 'response' | undefined;
  /**
   * A level that the fit did not use, or levels of groups that its rows do not connect, are an error by default. With
   * 'missing', such a row's prediction is NaN.
   */
  unseen?: 'error' | 'missing' | undefined;
}

/** What every model with absorbed effects has, whether it was fitted or opened. It prints as fixest's does. */
export interface FixedEffectsEstimates extends Omit<ModelEstimates, 'kind' | 'predict'>, Pick<Model, 'aic' | 'bic'> {
  /** The number of coefficients that are not collinear. The effects are not among them. */
  readonly rank: number;
  /**
   * The residual degrees of freedom: `nobs`, minus `rank` and the number of the effects' levels, plus one for each
   * effect after the first.
   */
  readonly dfResidual: number;
  /** The number of levels of each effect, in the rows that were used. */
  readonly effectSizes: Readonly<Record<string, number>>;
  /** How many rows were removed before the fit, and why. */
  readonly notes: readonly string[];
  /** As fixest's `logLik`, which for a weighted `feols` is that of the unweighted residuals. NaN for the quasi families. */
  logLik(): number;
  /** The effects' values, by effect and level. With several effects, only their sums are identified. */
  fixef(): Record<string, Record<string, number>>;
  /**
   * One value for each row of new data; NaN where a predictor or an effect is missing. With instruments it is from the
   * actual regressors. Without data, a model that has its rows gives one for each of them.
   * @throws `ERR_DATA` for a row whose prediction is not identified, naming it.
   */
  predict: Heavy<[data?: Data | undefined], FixedPredictionOptions, Float64Array>;
}

/** What a model with absorbed effects has in addition to its estimates, while it holds its rows. */
export interface FixedEffectsRows {
  /**
   * The fitted values on the scale of the response, for the rows that were used, in the data's order. Under
   * `missing: 'exclude'`, NaN for the rows that were left out or removed. With instruments they are from the actual
   * regressors.
   */
  readonly fittedValues: Float64Array;
  /** Observed minus fitted values. */
  readonly residuals: Float64Array;
}

/** The summary of a `feols` model. */
export interface FixedLinearSummary {
  /** The test of each coefficient that is not collinear. */
  coefficients: CoefficientRow[];
  /** The root of the mean squared residual. */
  rmse: number;
  /** The model's R². */
  rSquared: number;
  /** The model's adjusted R². */
  adjRSquared: number;
  /** The model's within R². */
  withinRSquared: number;
  /** The tests of the instruments. Only a model with instruments has them. */
  instrumentTests?: InstrumentTests;
}

/** A `feols` model without its rows, as `modelFromJSON` gives it. */
export interface SavedFixedLinearModel extends FixedEffectsEstimates {
  /** Identifies the kind of model. */
  readonly kind: 'feols';
  /** The residual standard error. */
  readonly s: number;
  /**
   * The share of the response's variance that the regressors and the effects explain. With instruments, in the second
   * stage.
   */
  readonly rSquared: number;
  /** R², adjusted for the coefficients and the effects' levels. */
  readonly adjRSquared: number;
  /** The share of the variation left after removing the effects that the regressors explain; NaN without effects. */
  readonly withinRSquared: number;
  /** With instruments, their F statistic for each endogenous regressor. It assumes errors of equal variance. */
  readonly firstStageF?: Record<string, number>;
  /** The coefficients' tests and the measures of fit. It prints as fixest's does. */
  summary(options?: WithCovariance): FixedLinearSummary;
}

/** What `feols` gives. */
export interface FixedLinearModel extends SavedFixedLinearModel, FixedEffectsRows {
  /**
   * Wald's F test of each term, using the model's covariance unless `vcov` gives another. The effects are not among the
   * terms.
   */
  anova: Heavy<[], AnovaOptions, TestTable<AnovaRow>>;
}

/** The summary of a `feglm` or `fepois` model. */
export interface FixedGeneralizedSummary {
  /** The Wald test of each coefficient that is not collinear. */
  coefficients: CoefficientRow[];
  /** McFadden's pseudo R², adjusted for the number of parameters; NaN for the quasi families. */
  adjPseudoRSquared: number;
  /** The squared correlation between the response and the fitted values. */
  squaredCorrelation: number;
}

/** A `feglm` or `fepois` model without its rows, as `modelFromJSON` gives it. */
export interface SavedFixedGeneralizedModel extends FixedEffectsEstimates {
  /** Identifies the kind of model. A `fepois` model is of this kind too. */
  readonly kind: 'feglm';
  /** 1 for the binomial and Poisson families; otherwise Pearson's estimate. */
  readonly dispersion: number;
  /** The number of steps of reweighted least squares that the fit took. */
  readonly iterations: number;
  /** Whether the deviance and the effects converged. */
  readonly converged: boolean;
  /** The coefficients' tests and the measures of fit. It prints as fixest's does. */
  summary(options?: WithCovariance): FixedGeneralizedSummary;
}

/** What `feglm` and `fepois` give. */
export interface FixedGeneralizedModel extends SavedFixedGeneralizedModel, FixedEffectsRows {
  /**
   * Wald's test of each term, using the model's covariance unless `vcov` gives another. The effects are not among the
   * terms.
   */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
}

/** What a fitted `feols`, `feglm` and `fepois` model have in common. */
export interface FixedEffectsModel extends FixedEffectsEstimates, FixedEffectsRows {
  /** The function that fits such models. A `fepois` model is of the kind 'feglm'. */
  readonly kind: 'feols' | 'feglm';
}
