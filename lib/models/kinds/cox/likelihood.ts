// The partial likelihood of one design, as Newton's method wants it.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import { kernel, part, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { LogLikelihood, Point } from '../../newton/likelihood.js';
import type { Problem } from '../../newton/solution.js';
import { type CoxPoint, type CoxRows, gatherRows, pointAt } from './rows.js';
import type { CoxSample } from './sample.js';

/** A column is aliased where the earlier ones leave it no more than this share of its gross information. */
const ALIASED_SHARE = 2e-12;
/** Below this share the columns are made orthogonal, since their cross-products would lose too many digits. */
const MIN_PLAIN_SHARE = 1e-3;

export interface CoxProblem extends Problem {
  /** Where every coefficient is 0. */
  readonly atZero: Point;
  readonly isSigns: Int32Array;
}

export function* sharesOf({ information }: Pick<Point, 'information'>, floors: Float64Array): Steps<Float64Array> {
  const shares = new Float64Array(floors.length);
  yield* kernel('informationShares', [information, floors, shares]);
  return shares;
}

/** The length of each row; NaN for a column that is aliased. */
function* scalesOf(basis: Strided, shares: Float64Array): Steps<Float64Array> {
  const lengths = new Float64Array(basis.rows);
  for (const j of shares.keys()) {
    const column = columnOf(basis, j);
    for (let i = 0; i <= j; i++) if (column[i] !== 0) lengths[i] = Math.hypot(lengths[i], column[i]);
    yield* pause();
  }
  return lengths.map((length, j) => (shares[j] > 0 ? length : Number.NaN));
}

/**
 * Finds the aliased columns from the information, which sees what least squares would not: a column that varies only
 * between strata, only with time, or only among rows that are never at risk. It leaves out the offset, which could hide
 * rows. Where the other columns are nearly dependent, it changes `rows` and `basis` so that they are not.
 */
function* chooseColumns(
  check: Check,
  rows: CoxRows,
  { sets, eventWeight }: CoxSample,
  basis: Strided,
): Steps<{ shares: Float64Array; point: CoxPoint }> {
  const zeros = new Float64Array(basis.cols);
  const first = yield* part(0, 0.6, pointAt(check, rows, { sets }, zeros));
  const floorsAt = ({ gross }: CoxPoint): Float64Array => gross.map((value) => ALIASED_SHARE * value);
  const shares = yield* part(0.6, 0.6, sharesOf(first, floorsAt(first)));
  const [columns, dense] = rows.arrays;
  const kept = Int32Array.from(columns.subarray(0, dense.rows).keys()).filter((place) => shares[columns[place]] > 0);
  if (kept.every((place) => shares[columns[place]] > MIN_PLAIN_SHARE)) return { shares, point: first };

  yield* part(0.6, 0.7, kernel('whitenCoxRows', [first.information, columns, kept, eventWeight, dense, basis]));
  const point = yield* part(0.7, 1, pointAt(check, rows, { sets }, zeros));
  const floors = floorsAt(point).map((floor, j) => (shares[j] > 0 ? floor : Number.POSITIVE_INFINITY));
  // A column that owed its share to rounding is now far smaller than it was meant to be.
  for (const place of kept) floors[columns[place]] = Math.max(floors[columns[place]], MIN_PLAIN_SHARE * eventWeight);
  return { shares: yield* part(1, 1, sharesOf(point, floors)), point };
}

export function* coxProblem(check: Check, design: Design, sample: CoxSample, maxIterations: number): Steps<CoxProblem> {
  const { sets, offset, eventWeight, events } = sample;
  const rows = yield* part(0, 0.5, gatherRows(check, design, sample));
  const basis = newLayout(check, design.cols, design.cols);
  for (const [j, scale] of rows.scales.entries()) columnOf(basis, j)[j] = scale;
  const { shares, point } = yield* part(0.5, 0.9, chooseColumns(check, rows, sample, basis));
  const start = point.parameters;
  const atZero = offset ? yield* part(0.9, 1, pointAt(check, rows, sample, start)) : point;
  const likelihood: LogLikelihood = {
    *evaluate([parameters, gradient, information]) {
      if (parameters !== start)
        return yield* kernel('evaluateCox', [
          ...rows.arrays,
          ...sets,
          offset,
          point.gross,
          parameters,
          gradient,
          information,
        ]);
      gradient.set(atZero.gradient);
      information.data.set(atZero.information.data);
      return atZero.value;
    },
    free: Int32Array.from(shares.keys()).filter((j) => shares[j] > 0),
    basis,
    scales: yield* scalesOf(basis, shares),
    totalWeight: eventWeight,
    observations: events,
  };
  return { likelihood, start, maxIterations, atZero, isSigns: rows.isSigns };
}
