// The fit of a linear mixed model. Its search runs whole within one kernel, in native/core/mixed.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import { allocate, columnMajor, columnOf, newLayout } from '../../../matrix/storage.js';
import type { LinearArrays } from '../../../native/mixed-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { fitWithScales } from '../../least-squares/column-scales.js';
import { workingBasis } from '../../newton/working-basis.js';
import type { LinearFit, LinearProblem } from './linear-types.js';
import { byTerm, cellCount, conditionalVariances, randomArrays, thetaCount } from './structure.js';

/** Where the residuals are less than this share of a random effect, the search was on its way to a σ of 0. */
const EXACT_FIT = 1e-4;

/** The fit without random effects, which tells the aliased columns, and a basis in which the others are orthogonal. */
interface FixedPart {
  readonly basis: Strided;
  readonly leastSquares: Float64Array;
  readonly aliased: readonly number[];
}

/** The number of rows whose weight is not 0. */
export function* countWeighted(rows: number, weights: Float64Array | undefined): Steps<number> {
  let count = rows;
  if (weights === undefined) return count;
  yield* inSlices(rows, (from, to) => {
    for (let i = from; i < to; i++) if (weights[i] === 0) count--;
  });
  return count;
}

function* responseLessOffset(check: Check, { y, offset }: LinearProblem): Steps<Float64Array> {
  if (offset === undefined) return y;
  const values = allocate(check, y.length, 1);
  yield* inSlices(y.length, (from, to) => {
    for (let i = from; i < to; i++) values[i] = y[i] - offset[i];
  });
  return values;
}

function* fixedPart(check: Check, problem: LinearProblem, nobs: number): Steps<FixedPart> {
  const { design, weights } = problem;
  if (design.cols === 0) return { basis: newLayout(check, 0, 0), leastSquares: new Float64Array(), aliased: [] };
  const y = yield* responseLessOffset(check, problem);
  const { coefficients, scales } = yield* part(0, 0.5, fitWithScales(check, design, y, weights, nobs));
  const { basis } = yield* part(0.5, 1, workingBasis(check, design, weights, nobs, scales));
  const aliased = [...scales.keys()].filter((j) => Number.isNaN(scales[j]));
  for (const j of aliased) coefficients[j] = 0;
  return { basis, leastSquares: coefficients, aliased };
}

function* linearArrays(check: Check, problem: LinearProblem, { basis, leastSquares }: FixedPart): Steps<LinearArrays> {
  const { design, y, weights, offset, terms, reml } = problem;
  return [...design.arrays, basis, leastSquares, y, weights, offset, ...(yield* randomArrays(check, terms)), reml];
}

function* derivatives(check: Check, problem: LinearProblem, fixed: FixedPart, theta: Float64Array): Steps<Strided[]> {
  const { cols } = problem.design;
  if (cols === 0) return [];
  const jacobians = newLayout(check, cols * cols, theta.length + 1);
  const count = yield* kernel('differentiateCovariance', [
    ...(yield* linearArrays(check, problem, fixed)),
    theta,
    jacobians,
  ]);
  return Array.from({ length: count }, (_, k) => columnMajor(columnOf(jacobians, k), cols, cols));
}

function failureWarning(theta: Float64Array, iterations: number): string {
  return theta.some((value) => Math.abs(value) * EXACT_FIT > 1)
    ? 'the fit did not converge: the random effects fit the response almost exactly, so the residual variance goes to 0'
    : `the fit did not converge in ${iterations} iterations, so the variances may not be the best`;
}

export function* fitLinear(check: Check, problem: LinearProblem): Steps<LinearFit> {
  const { design, weights, terms, start } = problem;
  const nobs = yield* countWeighted(design.rows, weights);
  const fixed = yield* part(0, 0.15, fixedPart(check, problem, nobs));
  const rank = design.cols - fixed.aliased.length;
  if (nobs <= rank) {
    throw check.error('ERR_DATA', `expected more rows than fixed effects; got ${nobs} rows for ${rank} effects`);
  }
  const theta = new Float64Array(thetaCount(terms));
  const coefficients = new Float64Array(design.cols);
  const root = newLayout(check, design.cols, rank);
  const modes = allocate(check, cellCount(terms), 1);
  const fitted = allocate(check, design.rows, 1);
  const arrays = yield* linearArrays(check, problem, fixed);
  const facts = yield* part(
    0.15,
    1,
    kernel('fitLinearMixed', [...arrays, start, theta, coefficients, root, modes, fitted]),
  );
  for (const j of fixed.aliased) coefficients[j] = Number.NaN;
  return {
    ...facts,
    theta,
    coefficients,
    rank,
    root,
    nobs,
    modes: byTerm(terms, modes),
    fitted,
    warnings: facts.converged ? [] : [failureWarning(theta, facts.iterations)],
    *deviancesAt(thetas) {
      const [deviances, sigmas] = [0, 1].map(() => allocate(check, thetas.cols, 1));
      yield* kernel('linearDeviancesAt', [...(yield* linearArrays(check, problem, fixed)), thetas, deviances, sigmas]);
      return { deviances, sigmas };
    },
    conditionalVariances: () => conditionalVariances(check, terms, weights, theta, facts.sigma),
    derivatives: () => derivatives(check, problem, fixed, theta),
  };
}
