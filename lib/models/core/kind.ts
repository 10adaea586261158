// What a kind of model tells the shared code. That code asks for capabilities, and never which kind it has.

import type { Check } from '../../checks/check.js';
import type { JsonField } from '../../checks/json-field.js';
import type { Design } from '../../design/design.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Grid } from '../../formula/grid/typical-values.js';
import type { Grouping } from '../../formula/groups.js';
import type { Input } from '../../formula/scope.js';
import type { Call } from '../../native/heavy.js';
import type { LinkName } from '../../native/model-kernels.js';
import type { Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import type { DiagnosticStyle } from '../../plot/diagnostics.js';
import type { CoefficientRow, ComparisonTest, SidedComparisonReport } from '../../print/index.js';
import type { SandwichType } from './covariance/choice.js';
import type { ScoreBatch } from './covariance/meat.js';
import type { Estimates, QuartileDigest, ResidualDigest } from './estimates.js';
import type { Refit } from './refit.js';

/** A kind's own fields of a saved model. */
export interface Codec<Own extends Estimates> {
  write(estimates: Own): object;
  /** Checks each field that it reads. */
  read(json: JsonField, shared: Estimates): Own;
}

/** All that follows from a kind's estimates, and so holds for a model whether it was fitted, streamed or opened. */
export interface ModelKind<Own extends Estimates = Estimates> {
  /** The model's `kind`. */
  readonly name: string;
  readonly codec: Codec<Own>;
  /** The fields that its models have beside the shared ones. */
  members(estimates: Own): object;
  /** What `console.log` shows of a model. */
  format(estimates: Own): string;
  summary(estimates: Own, digest: () => ResidualDigest): { coefficients: CoefficientRow[] };
  /** The square root of the dispersion. */
  sigma(estimates: Own): number;
  /** The degrees of freedom of the estimated dispersion; infinite where the dispersion is known. */
  dispersionDf(estimates: Own): number;

  /** The log-likelihood, for a kind whose saved models keep it. Other kinds give `can.logLik`. */
  likelihood?(estimates: Own): Likelihood;
  /** Turns linear predictors into means, in place. If it is absent, the link is the identity. */
  inverseLink?(estimates: Own, values: Float64Array): Steps<void>;
  /** Writes the derivative of the mean at each linear predictor. It comes with `inverseLink`. */
  meanSlopes?(estimates: Own, eta: Float64Array, slopes: Float64Array): Steps<unknown>;
  /**
   * For marginal means and slopes. It promises that there is a coefficient for each column of the design, in that order,
   * and that the mean is this link's inverse of the linear predictor.
   */
  link?(estimates: Own): LinkName;
  /** Whether its means are only ratios to a baseline, as hazards are, so that they have no slopes. */
  readonly isRelative?: boolean;
  /** What R's emmeans calls a mean on the response's scale, if not 'response'. */
  meanName?(estimates: Own): string | undefined;
  /** The degrees of freedom that R's emmeans gives its means, if not those of the covariance. */
  meansDf?(estimates: Own): number;
  /** For a kind whose t and F tests each have degrees of freedom of their own. L has a column for each coefficient. */
  readonly satterthwaite?: {
    ofCoefficients(check: Check, estimates: Own): Steps<Float64Array>;
    /** Returns a function for the degrees of freedom of row `a` of L, or of row `a` minus row `b`. */
    ofRows(check: Check, estimates: Own, l: Strided): Steps<(a: number, b?: number) => number>;
    /** The denominator degrees of freedom of the F test of L's rows, which must be independent. */
    ofJointTest(check: Check, estimates: Own, l: Strided): Steps<number>;
  };
  /** For a mixed model, whose schema is that of its fixed effects alone. */
  readonly randomEffects?: {
    /** The columns of the data that its random terms read. */
    inputs(estimates: Own): readonly Input[];
    /** The names of the variables that have random slopes. */
    slopes(check: Check, estimates: Own): readonly string[];
    /** The linear predictor of new rows with their groups' effects, or NaN where those are unknown. */
    predictor(check: Check, estimates: Own, data: unknown, isAsync: boolean): Steps<Float64Array>;
    /** How `comparison` describes the same model without random effects. */
    describeWithout(estimates: Own): string;
  };
  /** For a kind that absorbs effects: the linear predictor of new rows with them, or NaN where they are unknown. */
  absorbedPredictor?(check: Check, estimates: Own, data: unknown, isAsync: boolean): Steps<Float64Array>;
  /** Replaces the shared `predict`, for a kind whose prediction is more than the design times the coefficients. */
  readonly predict?: {
    readonly options: readonly string[];
    run(call: Call<string>, estimates: Own, data: unknown, can: Capabilities): Steps<unknown>;
    /** Where it gives a Matrix, the names of the columns. */
    columns?(estimates: Own): readonly string[];
  };
  /** Whether it is linear least squares, whose intervals are Wald's t intervals exactly. */
  readonly hasExactIntervals: boolean;
  /** Whether `confint` profiles the likelihood by default, so that a model without its rows must be told not to. */
  readonly isProfiled?: boolean;
  /** Whether `anova` always tests its terms by Wald's method, as it otherwise does only under a robust covariance. */
  readonly hasWaldTerms?: boolean;
  /** Whether its formula is arithmetic in named parameters, and so has no terms. */
  readonly hasNoTerms?: boolean;
  /** How `anova` compares its models. Only those with the same description can be compared. */
  readonly comparison?: {
    readonly test: ComparisonTest;
    describe(estimates: Own): string;
    /** −2 log L, where differences of deviances are not those of likelihoods. */
    deviance?(estimates: Own): number | undefined;
    /** The residual degrees of freedom, where R's are not the rows minus the parameters. */
    residualDf?(estimates: Own): number;
    /** Where R does not print the table as it does for `lm` and `glm`. */
    format?(report: SidedComparisonReport, models: readonly Own[]): string | undefined;
  };
  /** Each coefficient's term as `schema.assign` has it, or −1. Needed where the coefficients are not named as columns. */
  assign?(estimates: Own): readonly number[];
}

export interface Likelihood {
  readonly value: number;
  readonly parameters: number;
  /** The number of observations that the BIC uses. */
  readonly observations: number;
}

/** Confidence bounds, with an element for each coefficient. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** What clusters need of a frame. */
export type ScoredRows = Pick<ModelFrame, 'dataRows' | 'dataRowCount' | 'clusters'>;

/** Each row's share of the gradient, for a dispersion of 1. With the estimates' root it gives every sandwich. */
export interface Scores extends ScoreBatch {
  /** Whether a row's leverage is its weight times its variance under the root, as HC2 and HC3 need. */
  readonly hasLeverages: boolean;
  readonly rows: ScoredRows;
  /** For each row of the design, its position among `rows`. Needed where rows were removed or reordered. */
  readonly picked?: Int32Array | undefined;
  /** The coefficients whose joint test the summary shows, as `robust.wald`. */
  readonly tested?: readonly number[] | undefined;
}

export interface SandwichUse {
  readonly type: SandwichType;
  /** The clusters of the scores' rows. */
  readonly ways: readonly Grouping[];
  /** The smallest number of clusters with positive weight among `ways`. */
  readonly fewest: number;
}

/** How a sandwich is corrected for the size of the sample. */
export interface SmallSample {
  /** The covariance is multiplied by this. */
  readonly factor: number;
  /** The degrees of freedom of the tests; infinite for z. */
  readonly df: number;
  /** Whether the meat of each set of G clusters is also multiplied by G / (G − 1). */
  readonly isPerWay: boolean;
  /** Whether to drop the negative eigenvalues that multi-way clustering can give. */
  readonly repairs?: boolean;
  /** How many parameters `factor` leaves out, being effects that are nested in the clusters. */
  readonly nested?: number;
  readonly warnings?: readonly string[];
}

/** Tells which linear functions of the coefficients are estimable. Each vector has an element for each coefficient. */
export interface NullSpace {
  /** A random change of the coefficients that changes no fitted value. */
  readonly direction: Float64Array;
  /** For each coefficient, the change that moves the linear predictor by about 1. Rounding is judged against it. */
  readonly units: Float64Array;
}

/** What one model can do beyond its estimates. A saved model has only the first three. */
export interface Capabilities {
  /** The residuals' quartiles, which the saved form keeps. */
  quartiles(): QuartileDigest;
  /** The values of the data's columns that marginal means are taken at. */
  readonly grid?: ((check: Check) => Steps<Grid>) | undefined;
  /** Present only where some columns are aliased. */
  readonly nullSpace?: ((check: Check) => Steps<NullSpace>) | undefined;
  /** The residuals for a printed summary, where it shows something other than `quartiles`. */
  digest?(): ResidualDigest;
  /** A copy of the linear predictor of the fitted rows. */
  linearPredictor?(): Float64Array;
  /** The model frame, for a model without `refit`. `anova` uses it to check that models share their rows. */
  readonly frame?: ModelFrame;
  /** The response, where it differs from the frame's. */
  readonly y?: Float64Array;
  /** For a fit by REML: the same model by maximum likelihood, which tests of likelihood ratios need. */
  byLikelihood?(check: Check): Steps<ModelParts>;
  logLik?(): Likelihood;
  scores?(check: Check, type: SandwichType): Steps<Scores>;
  /** Replaces the small-sample corrections of R's sandwich package. */
  smallSample?(use: SandwichUse): Steps<SmallSample>;
  /** The sequential table of its terms, where that needs no refit. */
  anova?(check: Check): Steps<{ rows: object[] }>;
  /** The coefficients of a fit with only the first `count` terms; 0 for the others. */
  leadingFit?(count: number): Steps<Float64Array>;
  /** Fits other sets of terms to the same rows. */
  readonly refit?: Refit;
  /** Profile-likelihood bounds of the coefficients `wanted`, in that order. */
  profile?(check: Check, level: number, wanted: readonly number[]): Steps<Bounds>;
}

/** A model's internal state, which callers cannot reach. */
export interface ModelParts<Own extends Estimates = Estimates> {
  readonly kind: ModelKind<Own>;
  readonly estimates: Own;
  readonly can: Capabilities;
}

/** A fit's rows, as its last weighted least-squares problem. A linear model's two kinds of residual are equal. */
export interface WeightedRows {
  readonly weights: Float64Array | undefined;
  readonly deviance: Float64Array;
  readonly pearson: Float64Array;
}

/** The rows of a fit in memory. None of these arrays can be reached by the caller. */
export interface FittedRows {
  readonly frame: ModelFrame;
  /** The response; for the binomial family, a proportion. */
  readonly y: Float64Array;
  /** The prior weights, where they are not the frame's: those of binomial counts include the trials. */
  readonly weights?: Float64Array | undefined;
  readonly plotStyle: DiagnosticStyle;
  linearPredictor(): Float64Array;
  /** As R's residuals(). */
  residuals(): Float64Array;
  weighted(): WeightedRows;
  /** Only of a linear model: the same kind of fit to other columns or another response, for tests of its residuals. */
  regress?(
    check: Check,
    design: Design,
    y: Float64Array,
    weights: Float64Array | undefined,
  ): Steps<{ rank: number; explained: number; residuals(): Float64Array }>;
  /** The working residuals and weights. */
  working(check: Check): Steps<{ residuals: Float64Array; weights: Float64Array | undefined }>;
}
