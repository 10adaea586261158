// The plain data that the printers in index.ts turn into R's text. NaN stands for both NA and NaN.

import type { Matrix } from '../matrix/matrix.js';

/** One line of a summary's table of coefficients. */
export interface CoefficientRow {
  term: string;
  estimate: number;
  stdError: number;
  statistic: number;
  pValue: number;
  /** Finite even where pValue underflows to 0. */
  negLog10P: number;
}

/** One line of an analysis of variance. Cells that R leaves empty are NaN. */
export interface AnovaRow {
  term: string;
  df: number;
  sumSq: number;
  meanSq: number;
  statistic: number;
  pValue: number;
}

/** One line of an analysis of deviance. Cells that R leaves empty are NaN. */
export interface DevianceRow {
  term: string;
  df: number;
  deviance: number;
  residualDf: number;
  residualDeviance: number;
  pValue: number;
}

/** One model of a comparison. The first has NaN for all but its residual figures. */
export interface ModelComparison {
  residualDf: number;
  residualDeviance: number;
  df: number;
  /** The fall in deviance, or in the residual sum of squares, from the model before. */
  deviance: number;
  /** F for linear models; for generalised ones, that fall over the dispersion. */
  statistic: number;
  pValue: number;
}

/** R lists every residual up to this many residual degrees of freedom, and gives quartiles beyond. */
export const MOST_DF_TO_LIST_RESIDUALS = 5;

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
}

export interface AnovaReport {
  readonly response: string;
  readonly rows: readonly AnovaRow[];
}

export interface DevianceTableReport {
  readonly family: string;
  readonly link: string;
  readonly response: string;
  readonly rows: readonly DevianceRow[];
}

export interface ComparisonReport {
  readonly kind: 'lm' | 'glm';
  readonly formulas: readonly string[];
  readonly rows: readonly ModelComparison[];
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
