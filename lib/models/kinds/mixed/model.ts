import type { Data } from '../../../data/table.js';
import type { Matrix } from '../../../matrix/matrix.js';
import type { Heavy } from '../../../native/heavy.js';
import type { CoefficientRow, DevianceRow } from '../../../print/index.js';
import type { SatterthwaiteRow } from '../../../print/mixed-tests.js';
import type {
  ConfidenceIntervals,
  ConfintOptions,
  Model,
  ModelEstimates,
  ModelOptions,
  ModelSummary,
  WithCovariance,
} from '../../core/model.js';
import type { TestTable } from '../../inference/table.js';
import type { AnovaOptions } from '../../inference/term-tables.js';

export type { SatterthwaiteRow };

/** The options of `lmer`. `vcov` can only be 'classical'. */
export interface LmerOptions extends ModelOptions {
  /** Whether to maximise the restricted likelihood, which is the default, or the likelihood itself. */
  reml?: boolean | undefined;
}

/** The options of `glmer`. `vcov` can only be 'classical'. */
export interface GlmerOptions extends ModelOptions {
  /** The response's distribution. It must be given. */
  family: 'binomial' | 'poisson';
  /** 'logit' for the binomial family by default, and 'log' for the Poisson. */
  link?: 'logit' | 'probit' | 'cloglog' | 'cauchit' | 'log' | 'sqrt' | 'identity' | undefined;
}

/** The estimated spread of one random term's effects. */
export interface VarianceComponent {
  /** Its grouping factor, such as 'store'. A second term of that factor is 'store.1'. */
  group: string;
  /** The names of its effects, such as '(Intercept)'. */
  names: string[];
  /** The standard deviation of each effect. */
  sd: number[];
  /** Their correlations; NaN for an effect whose standard deviation is 0. */
  correlation: number[][];
}

/** Numbers for each level of a grouping factor. */
export interface GroupValues {
  /** The grouping factor's levels, sorted as `factor` sorts them. */
  levels: string[];
  /** The names of the columns of `values`. */
  names: string[];
  /** A row for each level, and a column for each name. */
  values: Matrix;
}

/** The random effects of a grouping factor: their conditional modes, given the data. */
export interface GroupEffects extends GroupValues {
  /** Their conditional standard deviations, shaped as `values`. NaN where the model was saved compactly. */
  sd: Matrix;
}

/** The options of a mixed model's `predict`. */
export interface MixedPredictionOptions {
  /** The scale of a glmer's predictions; the link's by default. */
  type?: 'link' | 'response' | undefined;
  /** With false, every random effect is 0, and the data need only the fixed part's columns. R has `re.form = NA`. */
  random?: boolean | undefined;
  /**
   * A group that the model has not seen is an error by default. With 'missing' its rows' predictions are NaN. With
   * 'population' its effects are 0, as are those of a missing group: R's `allow.new.levels`.
   */
  unseen?: 'error' | 'missing' | 'population' | undefined;
}

/** The options of a mixed model's `plot`. */
export interface MixedPlotOptions {
  /** The grouping factors to draw; all by default. */
  groups?: readonly string[] | undefined;
  /** The confidence level of the intervals; 0.95 by default. */
  level?: number | undefined;
  /** The plot's title; 'Random effects of' and the formula by default. */
  title?: string | undefined;
}

/** What a mixed model's `summary` gives. It prints as lme4's does, with lmerTest's tests. */
export interface MixedSummary extends ModelSummary {
  /** An lmer has t tests, each on Satterthwaite's `df`. A glmer has z tests. */
  coefficients: (CoefficientRow & { df?: number })[];
  /** As the model's `varCorr` gives them. */
  varCorr: VarianceComponent[];
}

/** What every mixed model has, whether it was fitted or opened. Its `coefficients` are the fixed effects. */
export interface MixedModelEstimates extends Omit<ModelEstimates, 'predict'>, Pick<Model, 'aic' | 'bic'> {
  readonly kind: 'lmer' | 'glmer';
  /** For an lmer, −2 times `logLik()`. For a glmer, the sum of the squared deviance residuals, as in lme4. */
  readonly deviance: number;
  /** `nobs` less the number of parameters, the variances and correlations among them. */
  readonly dfResidual: number;
  /** The residual standard deviation; 1 for a glmer. */
  readonly s: number;
  /** Whether a variance is about 0 or a correlation about ±1, by lme4's rule. A warning then says so. */
  readonly isSingular: boolean;
  /** The number of levels of each grouping factor. */
  readonly groupSizes: Readonly<Record<string, number>>;
  /** Whether the search for the variances converged. If not, a warning says why. */
  readonly converged: boolean;
  /** How many steps that search took. */
  readonly iterations: number;
  /** The log-likelihood, which is the restricted one for a fit by REML. */
  logLik(): number;
  /** The standard deviations and correlations of each random term, in lme4's order. */
  varCorr(): VarianceComponent[];
  /** The random effects, by grouping factor. */
  ranef(): Record<string, GroupEffects>;
  /** Each level's own coefficients, which are the fixed effects plus its random ones, as lme4's `coef`. */
  coefByGroup(): Record<string, GroupValues>;
  /** The tests of the fixed effects. */
  summary(options?: WithCovariance): MixedSummary;
  /**
   * Intervals for the fixed effects; `confintVarCorr` has those of the variances. As in lme4, the default profiles the
   * likelihood, which takes from ten to 80 fits for each coefficient, and 'wald' uses the normal distribution. `tidy` has
   * the intervals that go with the summary's tests.
   */
  confint: Heavy<[level?: number | undefined], ConfintOptions, ConfidenceIntervals>;
  /**
   * One value for each row, with the effects of its groups; NaN where a predictor is missing. Without data, a fitted
   * model gives one for each of its own rows.
   * @throws `ERR_DATA` for a group that the model has not seen, naming its row, unless `unseen` allows it.
   */
  predict: Heavy<[data?: Data | undefined], MixedPredictionOptions, Float64Array>;
  /** Each factor's random effects in order of size, with their intervals, as one SVG. */
  plot(options?: MixedPlotOptions): string;
}

/** A mixed model that has its rows. Its fitted values include the random effects. */
export interface MixedModel extends MixedModelEstimates, Pick<Model, 'fittedValues' | 'residuals' | 'residualsOf'> {
  /**
   * Profile-likelihood intervals for the standard deviations and correlations of the random effects, and for an lmer's
   * residual standard deviation. They are the first rows of lme4's `confint`, under its names, such as
   * 'sd_(Intercept)|store', 'cor_week.(Intercept)|store' and 'sigma'. `level` is 0.95 by default.
   */
  confintVarCorr: Heavy<[level?: number | undefined], Record<never, never>, ConfidenceIntervals>;
}

/** An lmer without its rows. */
export interface SavedLinearMixedModel extends MixedModelEstimates {
  readonly kind: 'lmer';
  /** Whether it maximised the restricted likelihood. */
  readonly reml: boolean;
  /**
   * F tests of the fixed terms on Satterthwaite's degrees of freedom, as lmerTest's `anova`. `type` is 3 by default,
   * whose tests do not depend on the contrasts. Types 1 and 2 need the rows.
   */
  anova: Heavy<[], Pick<AnovaOptions, 'type'>, TestTable<SatterthwaiteRow>>;
}

/** A glmer without its rows. */
export interface SavedGeneralizedMixedModel extends MixedModelEstimates {
  readonly kind: 'glmer';
}

/** What `lmer` gives. */
export interface LinearMixedModel
  extends SavedLinearMixedModel,
    Pick<MixedModel, 'confintVarCorr' | 'fittedValues' | 'residuals' | 'residualsOf'> {}

/** What `glmer` gives. */
export interface GeneralizedMixedModel
  extends SavedGeneralizedMixedModel,
    Pick<MixedModel, 'confintVarCorr' | 'fittedValues' | 'residuals' | 'residualsOf'> {
  /** Likelihood-ratio tests of the fixed terms, as a glm's. With `test: 'Wald'` they need no refits. */
  anova: Heavy<[], AnovaOptions, TestTable<DevianceRow>>;
}
