// The public types of the elastic net.
import type { Column, Data } from '../../../data/table.js';
import type { SparseMatrixLike } from '../../../matrix/compressed.js';
import type { MatrixLike } from '../../../matrix/matrix.js';
import type { VectorLike } from '../../../matrix/vectors.js';
import type { Heavy } from '../../../native/heavy.js';
import type { ModelOptions, PredictionOptions } from '../../core/model.js';
import type { PathFamily } from './estimates.js';
import type { Measure } from './measures.js';

/** The options of `glmnet`. It refuses `vcov`, since penalised coefficients have no standard errors. */
export interface GlmnetOptions extends ModelOptions {
  /** 'gaussian' by default. A binomial response is read as `glm` reads it. */
  family?: PathFamily | undefined;
  /** The lasso's share of the penalty: from 0, which is ridge regression, to 1, the default. */
  alpha?: number | undefined;
  /** The penalties to fit, in any order, in place of the sequence that `nlambda` and `lambdaMinRatio` give. */
  lambda?: VectorLike | number | undefined;
  /** How many penalties to try; 100 by default. The path ends sooner once smaller ones no longer improve the fit. */
  nlambda?: number | undefined;
  /** The smallest penalty over the largest; 1e-4 by default, or 0.01 with fewer rows than columns. */
  lambdaMinRatio?: number | undefined;
  /** Whether the penalty treats each column as if its variance were 1; true by default. Coefficients keep their units. */
  standardize?: boolean | undefined;
  /** Whether to fit an intercept; true by default, unless the formula removes the intercept. */
  intercept?: boolean | undefined;
  /**
   * What each column's penalty is multiplied by: a number for each column but the intercept, or numbers for some columns
   * or terms by name, with 1 for the rest. 0 keeps a column in the model, and Infinity keeps it out.
   */
  penaltyFactor?: VectorLike | Readonly<Record<string, number | undefined>> | undefined;
  /** The names of a matrix's columns; V1, V2, … by default. */
  names?: readonly string[] | undefined;
  /** The relative error that a fit may leave in the objective. By default 1e-12, or up to 1e-8 where that is slow. */
  tol?: number | undefined;
  /** How many passes over the coefficients one penalty may take; 100,000 by default. */
  maxIterations?: number | undefined;
}

/** The options of `cvGlmnet`. */
export interface CvGlmnetOptions extends GlmnetOptions {
  /** How many folds to draw; 10 by default. */
  folds?: number | undefined;
  /** The fold of each row of the data, from 0, in place of `folds` and `seed`. */
  foldId?: ArrayLike<number> | undefined;
  /** The folds are those of R's `cv.glmnet` after `set.seed(seed)`. It is 1 by default, so that a call repeats. */
  seed?: number | undefined;
  /** What is measured of the rows that are held out; 'deviance' by default. */
  measure?: Measure | undefined;
}

/** A function that takes a formula and data, or a matrix and a response. */
export type PathFitter<Options, Result> = Heavy<[formula: string, data: Data], Options, Result> &
  Heavy<[x: MatrixLike | SparseMatrixLike, y: VectorLike | Column], Options, Result>;

/** The options of `predict`, for a path or for its cross-validation. */
export interface PathPredictionOptions<Lambda = number> extends PredictionOptions {
  /** The penalty. A path needs it unless it has only one; a cross-validation takes '1se' by default. */
  lambda?: Lambda | undefined;
  /** A number for each new row, where the fit's offset was a vector or the new rows are a matrix. */
  offset?: VectorLike | undefined;
}

/** A coefficient that is not 0. */
export interface SelectedCoefficient {
  /** Its name. */
  term: string;
  /** Its value. */
  estimate: number;
}

/** The elastic net at each of a sequence of penalties. It prints as R's does. */
export interface Path {
  /** Distinguishes it from the other results of `modelFromJSON`. */
  readonly kind: 'glmnet';
  /** The response's distribution. */
  readonly family: PathFamily;
  /** The lasso's share of the penalty. */
  readonly alpha: number;
  /** '(Intercept)', and then the columns. */
  readonly names: readonly string[];
  /** The penalties, descending. */
  readonly lambda: Float64Array;
  /** The share of the null deviance that each fit explains. */
  readonly devRatio: Float64Array;
  /** How many coefficients of each fit are not 0, without the intercept. */
  readonly df: Int32Array;
  /** The deviance of the intercept and the offset alone. */
  readonly nullDeviance: number;
  /** The number of rows that were used. */
  readonly nobs: number;
  /** Guesses about the data, and reasons to doubt the fit. */
  readonly warnings: readonly string[];
  /**
   * The coefficients, one for each name. Between two penalties of the path they are interpolated, and beyond it they
   * are those of its nearer end, as in R. A path of one penalty needs no `lambda`.
   */
  coefAt(lambda?: number): Float64Array;
  /** Those of `coefAt` that are not 0, with their names. */
  selectedAt(lambda?: number): SelectedCoefficient[];
  /** A value for each new row. A matrix has a column for each name after the intercept. */
  readonly predict: Heavy<[data: Data | MatrixLike | SparseMatrixLike], PathPredictionOptions, Float64Array>;
  /** The coefficients against lambda, as one standalone SVG. */
  plot(): string;
  /** What `modelFromJSON` opens. It holds only the coefficients that are not 0, so `compact` changes nothing. */
  toJSON(options?: { compact?: boolean | undefined }): unknown;
}

/** A path with its cross-validation. It prints as R's does. */
export interface CrossValidation {
  /** Distinguishes it from the other results of `modelFromJSON`. */
  readonly kind: 'cvGlmnet';
  /** The path that was fitted to all the rows. */
  readonly path: Path;
  /** The measure that `error` holds. */
  readonly measure: Measure;
  /** How many folds there were. */
  readonly folds: number;
  /** The fold of each row of the data, or −1 for one that was not used. It is not saved. */
  readonly foldId: Int32Array | undefined;
  /** The path's names. */
  readonly names: readonly string[];
  /** The path's penalties. */
  readonly lambda: Float64Array;
  /** At each penalty, the mean of the measure over the rows while they were held out. */
  readonly error: Float64Array;
  /** The standard error of each `error`. */
  readonly errorSe: Float64Array;
  /** The penalty with the best `error`. */
  readonly lambdaMin: number;
  /** The largest penalty whose `error` is within one standard error of the best. */
  readonly lambda1se: number;
  /** The path's warnings, and then those of the cross-validation. */
  readonly warnings: readonly string[];
  /** As the path's, at `lambda1se` by default. */
  coefAt(lambda?: number | 'min' | '1se'): Float64Array;
  /** As the path's, at `lambda1se` by default. */
  selectedAt(lambda?: number | 'min' | '1se'): SelectedCoefficient[];
  /** As the path's, at `lambda1se` by default. */
  readonly predict: Heavy<
    [data: Data | MatrixLike | SparseMatrixLike],
    PathPredictionOptions<number | 'min' | '1se'>,
    Float64Array
  >;
  /** The error against lambda, as one standalone SVG. */
  plot(): string;
  /** What `modelFromJSON` opens, with the path. */
  toJSON(options?: { compact?: boolean | undefined }): unknown;
}
