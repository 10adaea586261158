// Estimates of linear functions of the coefficients, which are the rows of a matrix L.
import type { Check } from '../../../checks/check.js';
import type { LinkName } from '../../../native/model-kernels.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { CovarianceInForce } from '../../core/covariance/in-force.js';
import type { ModelParts } from '../../core/estimated-model.js';
import type { Estimates } from '../../core/estimates.js';
import type { NullSpace } from '../../core/kind.js';

/** The same as the tolerance at which a fit treats a column as aliased. */
const TOLERANCE = 1e-7;
/** The covariance of this many functions is formed at a time, where only its diagonal is wanted. */
const BLOCK_ROWS = 64;

/** The link of a kind whose mean follows from one linear predictor. Any other is refused. */
export function requireLink(check: Check, { kind, estimates }: ModelParts): LinkName {
  if (kind.link !== undefined) return kind.link(estimates);
  throw check.error(
    'ERR_VALUE',
    `expected a model whose mean follows from one linear predictor, as lm's and glm's do; got a model of kind '${kind.name}'`,
  );
}

/** L · v, in which NaN in v counts as 0. */
export function timesVector(
  { data, rows, cols }: Strided,
  v: ArrayLike<number>,
  size = (x: number): number => x,
): Float64Array {
  const product = new Float64Array(rows);
  for (let j = 0; j < cols; j++) {
    const factor = v[j] || 0;
    for (let i = 0; i < rows; i++) product[i] += size(data[i + j * rows]) * factor;
  }
  return product;
}

export function rowsOf(l: Strided, first: number, count: number): Strided {
  return { ...l, offset: l.offset + first * l.rowStride, rows: count };
}

export function* standardErrors(covariance: CovarianceInForce, l: Strided): Steps<Float64Array> {
  const errors = new Float64Array(l.rows);
  for (let first = 0; first < l.rows; first += BLOCK_ROWS) {
    const { data, rows } = yield* covariance.transform(rowsOf(l, first, Math.min(BLOCK_ROWS, l.rows - first)));
    for (let i = 0; i < rows; i++) errors[first + i] = Math.sqrt(data[i * (rows + 1)]);
  }
  return errors;
}

/** The degrees of freedom of each row's test, for a model whose tests each have their own. */
export function* ownDegreesOfFreedom(
  check: Check,
  { kind, estimates }: ModelParts,
  l: Strided,
): Steps<Float64Array | undefined> {
  if (kind.satterthwaite === undefined) return undefined;
  const df = new Float64Array(l.rows);
  for (let first = 0; first < l.rows; first += BLOCK_ROWS) {
    const block = rowsOf(l, first, Math.min(BLOCK_ROWS, l.rows - first));
    const dfAt = yield* kind.satterthwaite.ofRows(check, estimates, block);
    for (let i = 0; i < block.rows; i++) df[first + i] = dfAt(i);
  }
  return df;
}

/** Whether row `a` of L is estimable, or with `b`, that row minus row `b`. */
export type Estimability = (a: number, b?: number) => boolean;

export function estimabilityOf(l: Strided, nullSpace: NullSpace | undefined): Estimability {
  if (nullSpace === undefined) return () => true;
  const { direction, units } = nullSpace;
  const drift = timesVector(l, direction);
  const noise = timesVector(
    l,
    units.map((unit, j) => TOLERANCE * (unit + Math.abs(direction[j]))),
    Math.abs,
  );
  return (a, b) =>
    b === undefined ? Math.abs(drift[a]) <= noise[a] : Math.abs(drift[a] - drift[b]) <= noise[a] + noise[b];
}

export function isCoefficientEstimable(nullSpace: NullSpace | undefined, j: number): boolean {
  return nullSpace === undefined || Math.abs(nullSpace.direction[j]) <= TOLERANCE * nullSpace.units[j];
}

export function isRankDeficient({ coefficients, rank }: Estimates): boolean {
  return rank < coefficients.length;
}

/** Undefined where every function is estimable. */
export function* requireNullSpace(check: Check, { estimates, can }: ModelParts): Steps<NullSpace | undefined> {
  if (!isRankDeficient(estimates)) return undefined;
  if (can.nullSpace !== undefined) return yield* can.nullSpace(check);
  throw check.error(
    'ERR_VALUE',
    'expected a model that can tell which means are estimable; this one has aliased coefficients, and has not kept how they depend on the others. Fit it in memory, or without the aliased terms',
  );
}
