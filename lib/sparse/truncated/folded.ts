// An operator cannot be factored. Its values nearest to sigma are the smallest of (a − sigma)², which needs only products.
import type { Check } from '../../checks/check.js';
import { type Eigenpairs, findEigenpairs } from '../../lanczos/eigenpairs.js';
import { columnsOf, type Goal } from '../../lanczos/problem.js';
import { type Matrix, toMatrix } from '../../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../../matrix/operands.js';
import { run } from '../../native/call.js';
import type { Strided } from '../../native/kernels.js';
import { kernel, part, pause, type Steps } from '../../native/steps.js';
import type { CheckedOperator } from '../operator.js';
import { NOT_NEGATIVE, operatorMap } from './symmetric.js';

const ADVICE =
  'give the matrix itself, or an operator that solves (a − sigma) y = x, whose largest values are 1 / (λ − sigma)';
/** How many times its tolerance a residual may be, since squaring costs digits. */
const SLACK = 1000;

/** Turns orthonormal vectors into the Ritz vectors of their span, in place. Gives their values and their products. */
function* turnToRitz(check: Check, times: (x: Matrix) => Matrix, vectors: Matrix): Steps<[Float64Array, Matrix]> {
  const { cols } = vectors;
  const [products, values] = [times(vectors), new Float64Array(cols)];
  const [projected, mix] = [newMatrix(check, cols, cols), newMatrix(check, cols, cols)];
  yield* kernel('multiply', [vectors.transpose(), products, projected]);
  yield* kernel('symmetricEigen', [projected, 'lower', values, mix]);
  yield* kernel('recombine', [vectors, mix]);
  yield* kernel('recombine', [products, mix]);
  return [values, products];
}

export function* nearestByProducts(
  check: Check,
  { rows: size, apply }: CheckedOperator,
  width: number,
  sigma: number,
  goal: Goal,
): Steps<Eigenpairs> {
  // The square of an operator that is not symmetric may be, so a loose search of the operator itself comes first. It
  // also gives the operator's size.
  const loose = { ...goal, count: 1, which: 'LM', tolerance: 1e-2 } as const;
  const { values: rough } = yield* part(0, 0.05, findEigenpairs(check, operatorMap(check, apply, size, width), loose));
  const unit = Math.abs(rough[0]) || 1;
  // Further out, the same values are nearest, and the square would only lose their digits.
  const shift = Math.min(Math.max(sigma / unit, -2), 2);
  const shifted = (x: Matrix): Matrix => {
    const y = unfilledMatrix(check, size, x.cols);
    apply(x, y);
    return y.div(unit).sub(x.mul(shift));
  };
  const squared = (x: Strided, y: Strided): void => run(check, 'copy', shifted(shifted(toMatrix(x))), y);
  const map = operatorMap(check, squared, size, width, NOT_NEGATIVE);
  const search = findEigenpairs(check, { ...map, checkAsymmetry: undefined }, { ...goal, which: 'SA', advice: ADVICE });
  const { vectors } = yield* part(0.05, 1, search);

  const limit = SLACK * Math.max(goal.tolerance, 1e-11);
  for (let round = 0; round < 2; round++) {
    const [values, products] = yield* turnToRitz(check, shifted, vectors);
    let isPure = true;
    for (const [j, value] of values.entries()) {
      const [x, y] = [columnsOf(vectors, j, 1), columnsOf(products, j, 1)];
      if (y.sub(x.mul(value)).norm() <= limit / 10 ** (1 - round)) continue;
      // Values at one distance d on either side of the shift have one square, so x may mix their vectors. Then
      // y + d x holds only the upper one's, and y − d x only the lower one's.
      run(check, 'copy', y.add(x.mul(value < 0 ? -y.norm() : y.norm())), x);
      isPure = false;
      yield* pause();
    }
    if (isPure) return { values: values.map((value) => (value + shift) * unit), vectors };
    yield* kernel('orthonormaliseFrom', [vectors, 0]);
  }
  const problem = "expected to tell the values near sigma apart; they are too close for the operator's size";
  throw check.error('ERR_NO_CONVERGENCE', `${problem}, so ${ADVICE}`);
}
