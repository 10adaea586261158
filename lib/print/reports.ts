// The plain data that the printers in index.ts turn into R's text. NaN stands for both NA and NaN.

import type { Matrix } from '../matrix/matrix.js';

/** One line of a summary's table of coefficients. */
export interface CoefficientRow {
  /** The coefficient's name. */
  term: string;
  /** Its value. */
  estimate: number;
  /** Its standard error. */
  stdError: number;
  /** Their ratio: t, or z where the dispersion is known. */
  statistic: number;
  /** Two-sided. */
  pValue: number;
  /** −log₁₀ p, which keeps its digits where p is too small for a double. */
  negLog10P: number;
}

/** One line of an analysis of variance. NaN stands for a blank in R's table. */
export interface AnovaRow {
  /** The term's label, or 'Residuals'. */
  term: string;
  /** Its degrees of freedom. */
  df: number;
  /** The sum of squares that it explains after the terms that it is tested after, or that is left. NaN for a Wald test. */
  sumSq: number;
  /** `sumSq` over `df`. */
  meanSq: number;
  /** F: that mean square over the residual one. */
  statistic: number;
  /** The upper tail of the F distribution. */
  pValue: number;
}

/** One line of an analysis of deviance. NaN stands for a blank in R's table. */
export interface DevianceRow {
  /** The term's label, 'NULL' or 'Residuals'. */
  term: string;
  /** Its degrees of freedom. */
  df: number;
  /** The fall in deviance when it is added to the terms that it is tested after. NaN for a Wald test. */
  deviance: number;
  /** The degrees of freedom that are then left. */
  residualDf: number;
  /** The deviance that is then left. */
  residualDeviance: number;
  /** That fall over the dispersion, or F, or Wald's statistic. */
  statistic: number;
  /** The upper tail of the χ² or F distribution. */
  pValue: number;
}

/** One model of a comparison. The first has NaN for all but its residual figures. */
export interface ModelComparison {
  /** The model's residual degrees of freedom. */
  residualDf: number;
  /** Its deviance, or its residual sum of squares. */
  residualDeviance: number;
  /** The fall in residual degrees of freedom from the model before. */
  df: number;
  /** The fall in deviance, or in the residual sum of squares, from the model before. */
  deviance: number;
  /** F for linear models; for generalised ones, that fall over the dispersion. */
  statistic: number;
  /** The upper tail of the F or χ² distribution. */
  pValue: number;
}

/** R lists every residual up to this many residual degrees of freedom, and gives quartiles beyond. */
export const MAX_DF_TO_LIST_RESIDUALS = 5;

/** The least, the three quartiles and the greatest; or every residual, with the label of its row. */
export type Residuals =
  | { readonly quartiles: ArrayLike<number> }
  | { readonly labels: readonly string[]; readonly values: ArrayLike<number> };

export interface LinearModelReport {
  /** Such as 'lm(formula = mpg ~ wt)'. */
  readonly call: string;
  readonly names: readonly string[];
  /** NaN where aliased. */
  readonly coefficients: ArrayLike<number>;
}

export interface DevianceReport {
  readonly nullDeviance: number;
  readonly dfNull: number;
  readonly deviance: number;
  readonly dfResidual: number;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  /** NaN for the quasi families. */
  readonly aic: number;
}

export interface GeneralizedModelReport extends LinearModelReport, DevianceReport {}

export interface SummaryReport {
  readonly call: string;
  /** For lm, times the root of the weight; for glm, deviance residuals. Rows of weight 0 count, as zeros. */
  readonly residuals: Residuals;
  /** Of all coefficients, the aliased too. */
  readonly names: readonly string[];
  /** One for each name. */
  readonly aliased: readonly boolean[];
  /** Without the aliased. */
  readonly coefficients: readonly CoefficientRow[];
  readonly dfResidual: number;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  readonly warnings: readonly string[];
  /** Undefined where it is the classical one. `df` is infinite for z tests. */
  readonly covariance?: { readonly description: string; readonly df: number } | undefined;
}

export interface LinearSummaryReport extends SummaryReport {
  /** R says "Weighted Residuals" only where the weights are not all equal. */
  readonly weighted: boolean;
  readonly sigma: number;
  readonly rSquared: number;
  readonly adjRSquared: number;
  readonly fStatistic?: {
    readonly value: number;
    readonly numDf: number;
    readonly denDf: number;
    readonly pValue: number;
  };
}

export interface GeneralizedSummaryReport extends SummaryReport, DevianceReport {
  /** 'binomial' and 'poisson' have z columns; the others have t. */
  readonly family: string;
  readonly dispersion: number;
  readonly iterations: number;
  /** Only of a negative binomial model whose θ was estimated, which has z columns too. */
  readonly estimatedTheta?: { readonly theta: number; readonly se: number; readonly logLikelihood: number } | undefined;
}

export interface AnovaReport {
  readonly response: string;
  readonly rows: readonly AnovaRow[];
}

export interface DevianceTableReport {
  readonly family: string;
  readonly link?: string;
  readonly response: string;
  /** χ² by default. */
  readonly test?: ComparisonTest;
  readonly rows: readonly DevianceRow[];
}

/** What the heading of a table of terms says. */
export interface TermsReport {
  readonly type: 1 | 2 | 3;
  readonly test: ComparisonTest;
  readonly response: string;
}

/** The distribution that a test's statistic is referred to. */
export type ComparisonTest = 'F' | 'Chisq';

export interface ComparisonReport {
  /** Whether the deviances are sums of squares, as by default under an F test. */
  readonly isLinear?: boolean;
  /** Whether −2 log L stands in place of the models' own deviances. */
  readonly isLikelihood?: boolean;
  readonly test: ComparisonTest;
  readonly formulas: readonly string[];
  readonly rows: readonly ModelComparison[];
}

/** With its formulas taken apart, for a table that has a column of models. */
export interface SidedComparisonReport extends ComparisonReport {
  readonly response: string;
  readonly rightSides: readonly string[];
}

export interface PrcompReport {
  readonly sdev: ArrayLike<number>;
  readonly rotation: Matrix;
  /** Of the variables, which are the rotation's rows. */
  readonly names: readonly string[] | undefined;
}

export interface PrcompSummaryReport {
  /** Of all components, kept or not. */
  readonly sdev: ArrayLike<number>;
  /** How many were kept. */
  readonly rank: number;
}
