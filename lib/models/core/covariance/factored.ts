// Computations with a covariance. It is stored as factors, so that its size is linear in a large factor's levels.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { allocate, columnMajor } from '../../../matrix/storage.js';
import type { MeatArrays } from '../../../native/covariance-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates, Root } from '../estimates.js';
import type { Factored } from './robust.js';

const NOTHING = columnMajor(new Float64Array(), 0, 0);
const NO_MEAT: MeatArrays = [NOTHING, NOTHING, NOTHING.data];

/** What fixest puts in the place of a negative eigenvalue. */
const MIN_EIGENVALUE = 1e-16;

export function requireRoot(check: Check, { root }: Estimates): Root {
  if (root !== undefined) return root;
  throw check.error('ERR_VALUE', 'expected a model with its covariance; this one was saved with { compact: true }');
}

/** The standard error of each row's linear predictor, for a dispersion of 1. */
export function* rowLengths(check: Check, design: Design, { dense, diagonal }: Root): Steps<Float64Array> {
  const lengths = allocate(check, design.rows, 1);
  yield* kernel('rowLengths', [...design.arrays, dense, diagonal, lengths]);
  return lengths;
}

/** The covariance V as a full matrix, or L V Lᵀ if `l` is given. An aliased coefficient counts as a constant. */
export function* expand(check: Check, { root, meat, scale }: Factored, l?: Strided): Steps<Matrix> {
  const { dense, diagonal } = root;
  const size = (l ?? dense).rows;
  const covariance = newMatrix(check, size, size);
  // The kernel would take the NaN of an undefined covariance, such as HC3 with a leverage of 1, for an overflow.
  if (l !== undefined && (Number.isNaN(scale) || meat?.arrays[2].some(Number.isNaN))) {
    covariance.data.fill(Number.NaN);
    return covariance;
  }
  const middle = [meat !== undefined, ...(meat?.arrays ?? NO_MEAT)] as const;
  yield* kernel('expandCovariance', [dense, diagonal, ...middle, scale, l, covariance]);
  for (const { entries, weight } of meat?.pairs ?? [])
    yield* kernel('addPairs', [diagonal, ...entries, weight, scale, l, covariance]);
  return covariance;
}

/**
 * The standard errors of the linear predictors of `design`. Without `design`, those of the coefficients; the covariance
 * must then have a meat.
 */
export function* errorsOf(
  check: Check,
  { root, meat, scale }: Factored,
  isSemidefinite: boolean,
  design?: Design,
): Steps<Float64Array> {
  if (design !== undefined && meat === undefined) {
    const lengths = yield* rowLengths(check, design, root);
    for (let i = 0; i < lengths.length; i++) lengths[i] *= scale;
    return lengths;
  }
  const errors = allocate(check, (design ?? root.dense).rows, 1);
  const args = [root.dense, root.diagonal, ...(meat?.arrays ?? NO_MEAT), scale, isSemidefinite, errors] as const;
  yield* design ? kernel('rowErrors', [...design.arrays, ...args]) : kernel('coefficientErrors', [...args]);
  return errors;
}

/** Cameron, Gelbach and Miller's (2011) repair, which drops the negative eigenvalues. Undefined if none is negative. */
export function* repaired(
  check: Check,
  factored: Factored,
): Steps<{ factored: Factored; se: Float64Array } | undefined> {
  const covariance = yield* expand(check, factored);
  const { rows: size, data: cells } = covariance;
  if (!cells.every(Number.isFinite)) return undefined;
  const [values, vectors] = [allocate(check, size, 1), newMatrix(check, size, size)];
  yield* kernel('symmetricEigen', [covariance, 'lower', values, vectors]);
  const rounding = size * Number.EPSILON * values.reduce((most, value) => Math.max(most, value), 0);
  if (values.every((value) => value >= -rounding)) return undefined;
  const se = new Float64Array(size);
  const data = vectors.data.map((cell, k) => cell * Math.sqrt(Math.max(values[Math.floor(k / size)], MIN_EIGENVALUE)));
  for (const [k, cell] of data.entries()) se[k % size] += cell * cell;
  const root = { dense: columnMajor(data, size, size), diagonal: NOTHING.data };
  return { factored: { root, meat: undefined, scale: 1 }, se: se.map(Math.sqrt) };
}
