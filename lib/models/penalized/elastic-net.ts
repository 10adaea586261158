import type { Design } from '../../design/design.js';
import type { NetFamily, NetMeasure, NetSettings } from '../../native/penalized-kernels.js';
import type { Compressed } from '../../native/sparse-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';

/** How many passes over the coefficients one value of λ may take. */
export const DEFAULT_MAX_ITERATIONS = 100_000;

/** A design's intercept is not one of the columns. A cell that is not finite is refused. */
export type NetColumns = { readonly design: Design } | { readonly sparse: Compressed };

export interface NetProblem {
  readonly x: NetColumns;
  /** For the binomial family, proportions from 0 to 1. */
  readonly y: Float64Array;
  readonly weights?: Float64Array | undefined;
  readonly offset?: Float64Array | undefined;
  readonly family: NetFamily;
  readonly alpha: number;
  /** One for each column, before any rescaling. 0 leaves a column free, and Infinity leaves it out. */
  readonly penaltyFactor?: Float64Array | undefined;
  readonly standardize: boolean;
  readonly intercept: boolean;
  /** In descending order. Every one is fitted, and `nlambda` and `lambdaMinRatio` are then not used. */
  readonly lambda?: Float64Array | undefined;
  readonly nlambda: number;
  /** By default 0.01 where a fit has fewer rows than columns, and otherwise 1e-4. */
  readonly lambdaMinRatio?: number | undefined;
  /** The relative error that may be left in the objective. By default 1e-12, or up to 1e-8 where that comes slowly. */
  readonly tol?: number | undefined;
  readonly maxIterations?: number | undefined;
}

export interface NetFolds {
  /** Each row's fold, from 0 to `count` − 1. */
  readonly id: Int32Array;
  readonly count: number;
  /** Whether the held-out deviance is given for each fold, or else for each row. */
  readonly grouped: boolean;
  /** What stands in for the deviance. `auc` needs `grouped`, and gives a fold of one class no weight. */
  readonly measure?: NetMeasure | undefined;
}

/** As Ending in native/core/penalized/path.h. */
const ENDINGS = [
  'complete',
  'saturated',
  'flat',
  'no-convergence',
  'constant-response',
  'no-columns',
  'nothing-to-explain',
] as const;

/** A path has every λ, or it stops once 99.9% of the deviance is explained, or once the deviance stops falling. */
export type NetEnding = 'complete' | 'saturated' | 'flat';

export interface NetFailure {
  /**
   * - `constant-response`: among the rows with weight, which includes a single class and counts that are all 0.
   * - `no-columns`: every column is constant or left out.
   * - `nothing-to-explain`: the largest λ would be 0, since no column is penalised or none is related to the residuals.
   */
  readonly cause: Exclude<(typeof ENDINGS)[number], NetEnding>;
  /** Where it did not converge. NaN for the other causes, and for the fit of the unpenalised columns alone. */
  readonly lambda: number;
  /** The fold that was held out, if any. */
  readonly fold: number | undefined;
}

export interface NetPath {
  readonly lambda: Float64Array;
  readonly intercepts: Float64Array;
  /** On the columns' own scale, with a row for each column and a column for each λ. */
  readonly coefficients: Compressed;
  readonly devRatio: Float64Array;
  readonly nullDeviance: number;
  readonly ending: NetEnding;
  /** The mean deviance of group g at the k-th λ is element g × lambda.length + k. Empty without folds. */
  readonly heldOut: Float64Array;
  /** The total weight of each group. One without weight has a deviance of 0. */
  readonly groupWeights: Float64Array;
}

function columnCount(x: NetColumns): number {
  return 'sparse' in x ? x.sparse[1] : x.design.cols - Number(x.design.columns.hasIntercept);
}

/**
 * Fits the path to all rows, and then without each fold. As in cv.glmnet, a fold has its own sequence of λ unless one is
 * given, and its coefficients are interpolated at the λ of the whole.
 */
export function* solveElasticNet(
  problem: NetProblem,
  folds?: NetFolds,
): Steps<NetPath | { readonly failure: NetFailure }> {
  const { x } = problem;
  const settings: NetSettings = [
    problem.y,
    problem.weights,
    problem.offset,
    problem.family,
    problem.alpha,
    problem.penaltyFactor,
    problem.standardize,
    problem.intercept,
    problem.lambda,
    problem.nlambda,
    problem.lambdaMinRatio ?? 0,
    problem.tol,
    problem.maxIterations ?? DEFAULT_MAX_ITERATIONS,
    folds?.id,
    folds?.count ?? 0,
    folds?.grouped ?? true,
    folds?.measure ?? 'deviance',
  ];
  const [lambda, intercepts, devRatio, starts, indices, values, nullDeviance, code, failedLambda, fold, ...validation] =
    yield* 'sparse' in x
      ? kernel('elasticNetOfSparse', [...x.sparse, ...settings])
      : kernel('elasticNetOfDesign', [...x.design.arrays, ...settings]);
  const ending = ENDINGS[code];
  if (ending !== 'complete' && ending !== 'saturated' && ending !== 'flat') {
    return { failure: { cause: ending, lambda: failedLambda, fold: fold < 0 ? undefined : fold } };
  }
  const [heldOut, groupWeights] = validation;
  const coefficients: Compressed = [columnCount(x), lambda.length, starts, indices, values];
  return { lambda, intercepts, coefficients, devRatio, nullDeviance, ending, heldOut, groupWeights };
}
