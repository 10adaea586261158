import type { Schema } from '../../formula/schema.js';
import type { Strided } from '../../native/strided.js';
import type { Residuals } from '../../print/index.js';
import type { RobustCovariance } from './covariance/robust.js';
import { listSome } from './wording.js';

/** What a kernel's message calls the matrix that it was given. */
export const MODEL_MATRIX = 'the model matrix';

/**
 * The coefficients' covariance for a dispersion of 1, as dense · denseᵀ + diag(diagonal)². A large factor's columns add
 * to `diagonal` and not to the width of `dense`, so the size stays linear in its levels.
 */
export interface Root {
  /** A row for each coefficient. */
  readonly dense: Strided;
  /** Empty, or one for each coefficient. */
  readonly diagonal: Float64Array;
}

/** What a fit of any kind found, apart from its rows: enough for a summary and for predictions. */
export interface Estimates {
  readonly call: string;
  readonly schema: Schema;
  /** Of the coefficients, which need not be the design's columns. */
  readonly names: readonly string[];
  readonly hasOffset: boolean;
  readonly coefficients: Float64Array;
  /** Under `robust`, if there is one. */
  readonly se: Float64Array;
  /** Undefined where the covariance is the classical one. */
  readonly robust?: RobustCovariance | undefined;
  /** Undefined where the model was saved compactly. */
  readonly root: Root | undefined;
  readonly rank: number;
  readonly nobs: number;
  readonly dfResidual: number;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  readonly deviance: number;
  readonly warnings: readonly string[];
}

/** What a printed summary says of the residuals. Quartiles are slow to find, so this is made only for printing. */
export interface ResidualDigest {
  readonly weighted: boolean;
  readonly residuals: Residuals;
}

/** The digest as a saved model holds it. The quartiles are NaN where the rows were streamed. */
export interface QuartileDigest extends ResidualDigest {
  readonly residuals: { readonly quartiles: ArrayLike<number> };
}

export function digestWithoutRows(weighted: boolean): QuartileDigest {
  return { weighted, residuals: { quartiles: new Float64Array(5).fill(Number.NaN) } };
}

/** What estimates say of their model frame. */
export interface FrameFacts {
  readonly schema: Schema;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  readonly warnings: readonly string[];
}

/** What a solver found. A dropped coefficient is NaN. */
export interface Solved {
  readonly coefficients: Float64Array;
  readonly se: Float64Array;
  readonly root: Root;
  readonly rank: number;
}

export function aliasWarning(aliased: readonly string[]): string {
  return `not estimated, being aliased with other columns: ${listSome(aliased)}`;
}

function rankWarning(names: readonly string[], { coefficients, rank }: Solved): string {
  const aliased = names.filter((_, j) => Number.isNaN(coefficients[j]));
  if (aliased.length > 0) return aliasWarning(aliased);
  return `the model matrix has rank ${rank} with ${names.length} columns, so the coefficients are one solution of many: that of least norm`;
}

/** The estimates of a model that has a coefficient for each column of its design. */
export function regressionEstimates(
  call: string,
  frame: FrameFacts,
  solved: Solved,
  { nobs, deviance }: Pick<Estimates, 'nobs' | 'deviance'>,
  fitWarnings: readonly string[],
): Estimates {
  const { schema, omitted } = frame;
  const { names } = schema;
  const { coefficients, se, root, rank } = solved;
  const dfResidual = Math.max(nobs - rank, 0);
  const warnings = [...frame.warnings];
  if (rank < names.length) warnings.push(rankWarning(names, solved));
  warnings.push(...fitWarnings);
  if (dfResidual === 0) warnings.push('no residual degrees of freedom: the model fits any response exactly');
  const hasOffset = schema.offsets.length > 0;
  return {
    call,
    schema,
    names,
    hasOffset,
    coefficients,
    se,
    root,
    rank,
    nobs,
    dfResidual,
    omitted,
    deviance,
    warnings,
  };
}
