// The search of a generalised mixed model, from further starts too where Laplace's deviance tends to have several minima.
import type { Check } from '../../../checks/check.js';
import { allocate, columnOf, newLayout } from '../../../matrix/storage.js';
import type { GeneralizedArrays, GeneralizedFacts } from '../../../native/generalized-mixed-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { glmRowsOf } from '../../reweighting/families.js';
import type { GeneralizedStart } from './generalized-start.js';
import type { GeneralizedProblem } from './generalized-types.js';
import { cellCount, randomArrays, thetaCount } from './structure.js';

/**
 * With a larger standard deviation on the link's scale, the groups are nearly separated. Below it, a lower minimum is
 * mostly a flaw of Laplace's approximation, and the first is the one that lme4 finds.
 */
const LARGE_SPREAD = 15;
const MAX_FURTHER_STARTS = 16;
/** Of all the further searches together. */
const MAX_ITERATIONS = 300;
/** For all the further starts, in rows times parameters. */
const BUDGET = 1e5;
/** The first further starts multiply the best linear predictor so far by these. */
const STRETCHES = [4, 32];
/** A smaller fall in the deviance may be rounding. */
const MIN_GAIN = 1e-7;
/** Two searches that converge to one minimum end closer than this. */
const DISTINCT_MINIMA = 1e-3;

export interface Minimum extends GeneralizedFacts {
  readonly theta: Float64Array;
  readonly coefficients: Float64Array;
  readonly root: Strided;
  readonly modes: Float64Array;
  readonly fitted: Float64Array;
  readonly separated: Int32Array;
}

const devianceOf = ({ penalty, residualDeviance }: Minimum): number => penalty + residualDeviance;

/** The model as the kernels take it, with its fixed effects starting from `coefficients`. */
export function* generalizedArrays(
  check: Check,
  { design, family, response, offset, terms }: GeneralizedProblem,
  start: GeneralizedStart,
  coefficients: Float64Array,
): Steps<GeneralizedArrays> {
  let { eta } = start;
  if (coefficients !== start.coefficients) {
    eta = allocate(check, design.rows, 1);
    yield* kernel('linearPredictor', [...design.arrays, coefficients.map((value) => value || 0), offset, eta]);
  }
  const random = yield* randomArrays(check, terms);
  return [...design.arrays, start.basis, ...random, ...glmRowsOf(family, response, eta), start.separatedRows > 0];
}

function* descend(
  check: Check,
  problem: GeneralizedProblem,
  start: GeneralizedStart,
  from: { readonly coefficients: Float64Array; readonly theta: Float64Array | undefined },
): Steps<Minimum> {
  const { design, terms } = problem;
  const theta = new Float64Array(thetaCount(terms));
  const changes = new Float64Array(design.cols);
  const root = newLayout(check, design.cols, start.basis.cols);
  const modes = allocate(check, cellCount(terms), 1);
  const fitted = allocate(check, design.rows, 1);
  const separated = new Int32Array(terms.length);
  const arrays = yield* part(0, 0, generalizedArrays(check, problem, start, from.coefficients));
  const outputs = [theta, changes, root, modes, fitted, separated] as const;
  const isFirst = from.coefficients === start.coefficients;
  const facts = yield* kernel('fitGeneralizedMixed', [...arrays, from.theta, isFirst, ...outputs]);
  const coefficients = from.coefficients.map((value, j) => value + changes[j]);
  return { ...facts, theta, coefficients, root, modes, fitted, separated };
}

/**
 * Under the other links, a start far from the glm's would mostly be out of range. A refit stays with its model's
 * minimum.
 */
function furtherStartCount({ design, family, terms, start }: GeneralizedProblem, first: Minimum): number {
  const affordable = Math.floor(BUDGET / (design.rows * (design.cols + first.theta.length)));
  if (start || affordable === 0 || !['logit', 'probit', 'cloglog', 'cauchit'].includes(family.link)) return 0;
  const isLikely = family.link === 'cauchit' || randomSpread(terms, first.theta) > LARGE_SPREAD;
  return isLikely ? Math.min(affordable, MAX_FURTHER_STARTS) : 0;
}

/** The standard deviation of the random part of the linear predictor, as a root mean square over the rows. */
function randomSpread(terms: GeneralizedProblem['terms'], theta: Float64Array): number {
  let [sum, next] = [0, 0];
  for (const { columns } of terms) {
    for (let j = 0; j < columns.cols; j++) {
      const values = new Float64Array(columns.rows);
      for (let k = j; k < columns.cols; k++, next++)
        columnOf(columns, k).forEach((z, i) => {
          values[i] += z * theta[next];
        });
      sum += values.reduce((squares, value) => squares + value ** 2, 0) / columns.rows;
    }
  }
  return Math.sqrt(sum);
}

/** Moves along each working column by up to `size`, in a fixed sequence that spreads evenly. */
function scattered({ coefficients, basis }: GeneralizedStart, size: number, number: number): Float64Array {
  const moved = coefficients.slice();
  for (let k = 0; k < basis.cols; k++) {
    const distance = size * Math.sin(number * (k + 1) * (k + Math.SQRT2));
    for (const [j, cell] of columnOf(basis, k).entries()) moved[j] += distance * cell;
  }
  return moved;
}

/** The lowest minimum that is found, and whether the usual start led to a higher one. */
export function* searchGeneralized(
  check: Check,
  problem: GeneralizedProblem,
  start: GeneralizedStart,
): Steps<Minimum & { readonly hasRival: boolean }> {
  const usual = { coefficients: start.coefficients, theta: problem.start };
  let best = yield* part(0, 0.9, descend(check, problem, start, usual));
  const count = best.isFeasible ? furtherStartCount(problem, best) : 0;
  const first = best;
  for (let number = 0, iterations = 0; number < count && iterations < MAX_ITERATIONS; number++) {
    const stretch = STRETCHES[number] ?? 2 ** (number % 3);
    const theta = first.theta.map((value) => stretch * value);
    const coefficients =
      number < STRETCHES.length
        ? first.coefficients.map((value) => stretch * value)
        : scattered(start, 4 * stretch, number);
    const [from, to] = [number, number + 1].map((done) => 0.9 + (0.1 * done) / count);
    const other = yield* part(from, to, descend(check, problem, start, { coefficients, theta }));
    if (!other.isFeasible) continue;
    iterations += other.iterations;
    if (devianceOf(other) > devianceOf(best) - (other.converged ? MIN_GAIN : DISTINCT_MINIMA)) continue;
    best = other;
    // The deviance falls without end, so no other start can do better than to follow it further.
    if (!best.converged) break;
  }
  return {
    ...best,
    hasRival: first.converged && best.converged && devianceOf(best) < devianceOf(first) - DISTINCT_MINIMA,
  };
}
