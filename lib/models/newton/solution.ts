import type { Check } from '../../checks/check.js';
import { columnMajor, newLayout } from '../../matrix/storage.js';
import { kernel, part, type Steps } from '../../native/steps.js';
import type { Solved } from '../core/estimates.js';
import { type LogLikelihood, moved } from './likelihood.js';
import { type Maximum, maximise, type Search } from './maximise.js';

/** An estimate is diverging if the next step still exceeds these shares of its value and of its scale. */
const DIVERGING_SHARE = 1e-3;
const DIVERGING_STEP = 1e-5;
/**
 * It also counts as infinite if its standard error is this many times that of least squares, and its z statistic is
 * tiny. One long step can cause that.
 */
const LOST_INFORMATION = 1e6;
const LOST_STATISTIC = 0.1;

export interface Solution extends Solved, Pick<Maximum, 'iterations' | 'converged'> {
  readonly logLikelihood: number;
  /** The coefficients whose best value is infinite. They hold the values at which the likelihood stopped rising. */
  readonly infinite: readonly number[];
}

export interface Problem extends Search {
  readonly likelihood: LogLikelihood;
}

export function* requireMaximum(check: Check, problem: Problem): Steps<Maximum> {
  const maximum = yield* maximise(check, problem.likelihood, problem);
  if (maximum !== undefined) return maximum;
  throw check.error(
    'ERR_NOT_FINITE',
    'expected a finite log-likelihood at the starting values; the offset or the weights are too large or too uneven',
  );
}

function* coefficientsOf({ basis, scales }: LogLikelihood, parameters: Float64Array): Steps<Float64Array> {
  const values = new Float64Array(basis.rows);
  yield* kernel('multiply', [basis, columnMajor(parameters, basis.cols, 1), columnMajor(values, basis.rows, 1)]);
  return values.map((value, j) => (Number.isNaN(scales[j]) ? Number.NaN : value));
}

/** The coefficients at a maximum, with their covariance from the observed information. */
export function* solutionAt(check: Check, likelihood: LogLikelihood, maximum: Maximum): Steps<Solution> {
  const { basis, free, scales, totalWeight } = likelihood;
  const { parameters, step, information, iterations, converged } = maximum;
  const dense = newLayout(check, basis.rows, free.length);
  const lengths = new Float64Array(basis.rows);
  yield* part(0, 1, kernel('rootOfInformation', [information, free, basis, dense, lengths]));
  const se = lengths.map((length, j) => (Number.isNaN(scales[j]) ? Number.NaN : length));
  const values = yield* coefficientsOf(likelihood, parameters);
  const changes = yield* coefficientsOf(likelihood, step);

  const isRunning = (j: number): boolean =>
    Math.abs(changes[j]) > Math.max(DIVERGING_SHARE * Math.abs(values[j]), DIVERGING_STEP * scales[j]);
  const isLost = (j: number): boolean =>
    se[j] * Math.sqrt(totalWeight) > LOST_INFORMATION * scales[j] && Math.abs(values[j]) < LOST_STATISTIC * se[j];
  const infinite = [...values.keys()].filter((j) => (converged && isRunning(j)) || isLost(j));
  return {
    coefficients: converged && infinite.length === 0 ? moved(values, 1, changes) : values,
    se,
    root: { dense, diagonal: new Float64Array() },
    rank: free.length,
    logLikelihood: maximum.value,
    iterations,
    converged,
    infinite,
  };
}
