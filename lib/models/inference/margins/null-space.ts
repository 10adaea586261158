// Which linear functions of the coefficients the data determine, where some columns of the design are aliased.
import type { Check } from '../../../checks/check.js';
import { type Design, sumRows } from '../../../design/design.js';
import { apply, stored } from '../../../formula/lazy/columns.js';
import { evaluateRows } from '../../../formula/lazy/program.js';
import { allocate, columnMajor } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Estimates, Root } from '../../core/estimates.js';
import type { NullSpace } from '../../core/kind.js';

/** Each round removes most of the last one's rounding error. */
const ROUNDS = 3;
const SEED = 1;

/** root · rootᵀ · v */
function* timesCovariance(check: Check, { dense, diagonal }: Root, v: Float64Array): Steps<Float64Array> {
  const [inner, product] = [allocate(check, dense.cols, 1), allocate(check, dense.rows, 1)];
  if (dense.cols > 0) {
    yield* kernel('multiply', [columnMajor(v, 1, v.length), dense, columnMajor(inner, 1, dense.cols)]);
    yield* kernel('multiply', [dense, columnMajor(inner, dense.cols, 1), columnMajor(product, dense.rows, 1)]);
  }
  for (let j = 0; j < diagonal.length; j++) product[j] += diagonal[j] ** 2 * v[j];
  return product;
}

/**
 * Finds one random null direction: a random combination of the aliased columns, minus its regression on the others. A
 * function that is not estimable changes along it with probability 1, so the cost does not grow with the aliased
 * columns.
 */
export function* findNullSpace(
  check: Check,
  { coefficients }: Estimates,
  root: Root,
  design: Design,
  weights: Float64Array | undefined,
): Steps<NullSpace> {
  const lengths = (yield* sumRows(check, design, weights, { squares: true })).data.map(Math.sqrt);
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? design.rows;
  const units = lengths.map((length) => (length > 0 ? Math.sqrt(total) / length : 1));
  const random = new Float64Array(design.cols);
  yield* kernel('fillRandom', [SEED, 'uniform', random]);
  // A solution of least norm marks no coefficient as aliased.
  const isMarked = coefficients.includes(Number.NaN);
  const direction = units.map((unit, j) => (isMarked && !Number.isNaN(coefficients[j]) ? 0 : unit * (2 + random[j])));
  const left = allocate(check, design.rows, 1);
  const weighted = weights === undefined ? left : allocate(check, design.rows, 1);
  for (let round = 0; round < ROUNDS; round++) {
    yield* kernel('linearPredictor', [...design.arrays, direction, undefined, left]);
    if (weights !== undefined)
      yield* evaluateRows(check, design.rows, [
        { columns: [apply('*', stored(left), stored(weights))], into: weighted },
      ]);
    const fitted = yield* timesCovariance(check, root, (yield* sumRows(check, design, weighted)).data);
    for (let j = 0; j < fitted.length; j++) direction[j] -= fitted[j];
  }
  return { direction, units };
}
