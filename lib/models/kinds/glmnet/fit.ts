import type { Check } from '../../../checks/check.js';
import { EigenstatError } from '../../../errors.js';
import type { Steps } from '../../../native/steps.js';
import { formatNumber } from '../../../print/numbers.js';
import {
  DEFAULT_MAX_ITERATIONS,
  type NetFailure,
  type NetFolds,
  type NetPath,
  type NetProblem,
  solveElasticNet,
} from '../../penalized/elastic-net.js';
import { requireFiniteCells } from './columns.js';
import type { PathEstimates } from './estimates.js';
import type { PathFrame } from './frame.js';
import type { PreparedProblem } from './problem.js';
import { separationWarnings } from './separation.js';
import type { PathSettings } from './settings.js';

function unconvergedText(
  { lambda, maxIterations = DEFAULT_MAX_ITERATIONS }: NetProblem,
  at: number,
  where: string,
): string {
  if (Number.isNaN(at))
    return `the fit of the intercept and any unpenalised columns did not converge${where}; give a maxIterations above ${maxIterations}, or penalise a column that separates the outcomes`;
  const remedy = lambda === undefined ? 'a larger lambdaMinRatio' : 'only larger values of lambda';
  return `the fit did not converge at lambda = ${formatNumber(at, 4)}${where}; give ${remedy}, a larger tol, or a maxIterations above ${maxIterations}`;
}

function failureError(check: Check, frame: PathFrame, problem: NetProblem, failure: NetFailure, fold?: number): Error {
  const where = fold === undefined ? '' : ` once fold ${fold} is held out`;
  const name = frame.rows.response?.name;
  switch (failure.cause) {
    case 'no-convergence':
      return check.error('ERR_NO_CONVERGENCE', unconvergedText(problem, failure.lambda, where));
    case 'constant-response': {
      const less = problem.offset && problem.family === 'gaussian' ? ' less the offset' : '';
      const among = problem.weights ? ' among the rows with weight' : '';
      return check.error('ERR_DATA', `expected a response that varies; ${name}${less} is constant${among}${where}`);
    }
    case 'no-columns':
      return check.error('ERR_DATA', `expected a column that varies; every one is constant or left out${where}`);
    case 'nothing-to-explain': {
      const wanted = problem.penaltyFactor?.includes(0)
        ? `the unpenalised columns to leave some of ${name} for the others to explain; they leave nothing`
        : `a column that is correlated with ${name}; none is`;
      return check.error('ERR_DATA', `expected ${wanted}${where}, so every lambda gives the same fit`);
    }
  }
}

/** @param folds With the number by which the user knows each. */
export function* solvePath(
  check: Check,
  frame: PathFrame,
  problem: NetProblem,
  folds?: NetFolds & { readonly labels: readonly number[] },
): Steps<NetPath> {
  let solved: NetPath | { readonly failure: NetFailure };
  try {
    solved = yield* solveElasticNet(problem, folds);
  } catch (error) {
    // The solver meets every cell anyway, so only a fit that has failed pays for the search.
    if (error instanceof EigenstatError && error.code === 'ERR_NOT_FINITE')
      yield* requireFiniteCells(check, frame.x, frame.rows.dataRows);
    throw error;
  }
  if (!('failure' in solved)) return solved;
  const { failure } = solved;
  throw failureError(
    check,
    frame,
    problem,
    failure,
    failure.fold === undefined ? undefined : folds?.labels[failure.fold],
  );
}

export function* estimatesOf(
  check: Check,
  { rows, x, predictors, operandsText }: PathFrame,
  { family, alpha, optionsText }: PathSettings,
  prepared: PreparedProblem,
  path: NetPath,
): Steps<PathEstimates> {
  const { lambda, intercepts, coefficients, devRatio, nullDeviance } = path;
  const [, , starts, columns, values] = coefficients;
  const { schema } = predictors;
  const estimates: PathEstimates = {
    ...predictors,
    call: `glmnet(${operandsText}${optionsText})`,
    family,
    alpha,
    hasOffsetVector: schema ? schema.offsets.includes(null) : rows.offset !== undefined,
    lambda,
    intercepts,
    starts,
    columns,
    values,
    devRatio,
    nullDeviance,
    nobs: x.rows,
    warnings: prepared.warnings,
  };
  const separated = yield* separationWarnings(check, x, prepared, estimates);
  return { ...estimates, warnings: [...prepared.warnings, ...separated] };
}
