// The maximum of a partial likelihood, and the tests that compare it with coefficients of 0.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { columnMajor, newLayout } from '../../../matrix/storage.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Solved } from '../../core/estimates.js';
import type { NullSpace } from '../../core/kind.js';
import { dot, moved, type Point, solveAt } from '../../newton/likelihood.js';
import { requireMaximum, type Solution, solutionAt } from '../../newton/solution.js';
import type { CoxEstimates } from './estimates.js';
import { type CoxProblem, coxProblem } from './likelihood.js';
import type { CoxSample } from './sample.js';

const LOST_SHARE = 1e-6;
/** As a share of the log-likelihood at 0. */
const NEGLIGIBLE_LOSS = 1e-9;

export interface CoxSolution
  extends Solution,
    Pick<CoxEstimates, 'nullDeviance' | 'waldTest' | 'scoreTest'>,
    Pick<CoxProblem, 'isSigns'> {
  /** Newton's step from 0, with the covariance there. */
  readonly firstStep: Solved;
  /** Only where some columns are aliased. */
  readonly nullSpace: NullSpace | undefined;
}

function* times(matrix: Strided, vector: Float64Array): Steps<Float64Array> {
  const product = new Float64Array(matrix.rows);
  yield* kernel('multiply', [matrix, columnMajor(vector, matrix.cols, 1), columnMajor(product, matrix.rows, 1)]);
  return product;
}

/** A random combination of the aliased columns, less what the others can do in its place. */
function* nullSpaceOf(check: Check, { likelihood, atZero }: CoxProblem): Steps<NullSpace> {
  const { basis, free, scales } = likelihood;
  const aliased = new Float64Array(basis.cols);
  yield* kernel('fillRandom', [1, 'uniform', aliased]);
  for (const j of aliased.keys()) aliased[j] += 2;
  for (const j of free) aliased[j] = 0;
  const [others] = yield* solveAt(check, likelihood, atZero, [yield* times(atZero.information, aliased)]);
  const units = scales.map((scale, j) => scale || basis.data[j * (basis.rows + 1)]);
  return { direction: yield* times(basis, moved(aliased, -1, others)), units };
}

/**
 * The parameters whose information has all but gone, if doubling them loses nothing. Where a number orders the events
 * exactly, rounding ends the search before its steps can show that it runs to infinity.
 */
function* unboundedOf(check: Check, { likelihood, atZero }: CoxProblem, maximum: Point): Steps<number[]> {
  const { parameters, information } = maximum;
  const size = parameters.length;
  const isLost = (j: number): boolean =>
    information.data[j * (size + 1)] < LOST_SHARE * atZero.information.data[j * (size + 1)];
  const lost = Array.from(likelihood.free).filter(isLost);
  if (lost.length === 0) return [];
  const doubled = parameters.map((value, j) => (isLost(j) ? 2 * value : value));
  const value = yield* likelihood.evaluate([doubled, new Float64Array(size), newLayout(check, size, size)]);
  return value >= maximum.value - NEGLIGIBLE_LOSS * Math.abs(atZero.value) ? lost : [];
}

export function* solveCox(check: Check, design: Design, sample: CoxSample, maxIterations: number): Steps<CoxSolution> {
  const problem = yield* part(0, 0.3, coxProblem(check, design, sample, maxIterations));
  const { likelihood, atZero, isSigns } = problem;
  const maximum = yield* part(0.3, 1, requireMaximum(check, problem));
  function* conclude(): Steps<CoxSolution> {
    const solution = yield* solutionAt(check, likelihood, maximum);
    const [step] = yield* solveAt(check, likelihood, atZero, [atZero.gradient]);
    const first = { ...atZero, parameters: step, step, iterations: 0, converged: false };
    const { coefficients, se, root, rank } = yield* solutionAt(check, likelihood, first);
    return {
      ...solution,
      infinite: [...new Set([...solution.infinite, ...(yield* unboundedOf(check, problem, maximum))])].sort(
        (a, b) => a - b,
      ),
      isSigns,
      nullDeviance: 0 - 2 * atZero.value,
      waldTest: dot(maximum.parameters, yield* times(maximum.information, maximum.parameters)),
      scoreTest: dot(atZero.gradient, step),
      firstStep: { coefficients, se, root, rank },
      nullSpace: rank < design.cols ? yield* nullSpaceOf(check, problem) : undefined,
    };
  }
  return yield* part(1, 1, conclude());
}
