import type { Data } from '../../../data/table.js';
import type { Matrix } from '../../../matrix/matrix.js';
import type { VectorLike } from '../../../matrix/vectors.js';
import type { Heavy } from '../../../native/heavy.js';
import type { DevianceRow } from '../../../print/index.js';
import type { Model, ModelEstimates, ModelSummary, PredictionOptions, WithCovariance } from '../../core/model.js';
import type { TestTable } from '../../inference/table.js';
import type { AnovaOptions } from '../../inference/term-tables.js';

/** A χ² test. */
export interface CoxTest {
  /** The χ² statistic. */
  statistic: number;
  /** Its degrees of freedom. */
  df: number;
  /** Its p-value. */
  pValue: number;
}

/** A Cox model's summary. Each of its tests is of all the coefficients being 0. */
export interface CoxSummary extends ModelSummary, Pick<SavedCoxModel, 'events' | 'concordance' | 'concordanceSe'> {
  /** The likelihood-ratio test, which takes the rows to be independent, whatever the covariance. */
  likelihoodRatioTest: CoxTest;
  /** Wald's test, under the summary's covariance. */
  waldTest: CoxTest;
  /** The log-rank test, which takes the rows to be independent too. */
  scoreTest: CoxTest;
  /** The robust score test; present only if the model was fitted with a robust covariance. */
  robustScoreTest?: CoxTest;
}

/** The options of a Cox model's `predict`. */
export interface CoxPredictionOptions extends Pick<PredictionOptions, 'unseen'> {
  /** The linear predictor ('link' or 'lp') by default. 'risk' or 'response' gives its exponential, the relative hazard. */
  type?: 'link' | 'response' | 'lp' | 'risk' | undefined;
}

/** One stratum's cumulative hazard, for a row whose `predict` is 0. */
export interface BaselineHazard {
  /** The values of the strata's variables, joined by commas; '' for a model without strata. */
  stratum: string;
  /** Each time of an event, ascending. */
  time: Float64Array;
  /** The cumulative hazard from that time until the next. */
  hazard: Float64Array;
}

/** A Cox model without its rows, as `modelFromJSON` gives it. Its coefficients are logs of hazard ratios. */
export interface SavedCoxModel extends Omit<ModelEstimates, 'predict'>, Pick<Model, 'logLik' | 'aic' | 'bic'> {
  /** Distinguishes it from the other kinds of model. */
  readonly kind: 'coxph';
  /** How events at one time were counted. */
  readonly ties: 'efron' | 'breslow';
  /** How many rows end in an event. As in R, `bic` counts these and not `nobs`. */
  readonly events: number;
  /** −2 times the partial log-likelihood. */
  readonly deviance: number;
  /** The deviance where every coefficient is 0. */
  readonly nullDeviance: number;
  /** Harrell's C: of the pairs in one stratum whose order of events is known, the share that the model orders rightly. */
  readonly concordance: number;
  /** Its standard error, by the infinitesimal jackknife over the rows or the clusters. */
  readonly concordanceSe: number;
  /**
   * Each column's mean. As in R, it is 0 for a column of only −1, 0 and 1, and is weighted unless the rows are
   * intervals.
   */
  readonly means: Float64Array;
  /** The steps of Newton's method that the fit took. */
  readonly iterations: number;
  /** Whether the likelihood stopped rising within `maxIterations`. */
  readonly converged: boolean;
  /** The test of each coefficient and of them all. It prints as R's does, with hazard ratios and their intervals. */
  summary(options?: WithCovariance): CoxSummary;
  /**
   * The linear predictor, centred as R's is: on `means`, or with strata on the mean of the row's stratum. It is NaN
   * where a predictor is missing. Without data, a model that has its rows predicts those.
   * @throws `ERR_DATA` for a level or a stratum that the model has not seen, naming its row.
   */
  predict: Heavy<[data?: Data | undefined], CoxPredictionOptions, Float64Array>;
  /**
   * The probability of having no event up to and at each time, as R's `survfit` of a Cox fit. It has a row for each row
   * of data and a column for each time. After a stratum's last event it stays as it is.
   * @throws `ERR_VALUE` for a model that was saved compactly.
   */
  survival: Heavy<[data: Data, times: VectorLike], Pick<PredictionOptions, 'unseen'>, Matrix>;
  /** The baseline of each stratum. A row's cumulative hazard is this times the exponential of its `predict`. */
  baselineHazard(): BaselineHazard[];
}

/** What `coxph` gives. */
export interface CoxModel extends SavedCoxModel {
  /** The martingale residuals: each row's event less its expected number of events. */
  readonly residuals: Float64Array;
  /** As R's `residuals(model, type)`. */
  residualsOf(type: 'martingale' | 'deviance'): Float64Array;
  /** Tests each term by the likelihood ratio, or under a robust covariance by Wald's test. */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
}
