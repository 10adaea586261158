import type { Check } from '../../../checks/check.js';
import { EigenstatError } from '../../../errors.js';
import type { Steps } from '../../../native/steps.js';
import { formatNumber } from '../../../print/numbers.js';
import {
  DEFAULT_MAXIT,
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
import type { PathSettings } from './settings.js';

/** Without a penalty, 0/1 outcomes are explained this fully only as the coefficients run to infinity. */
const SEPARATED_RATIO = 1 - 1e-6;
/** A tiny λ can pass SEPARATED_RATIO with finite coefficients, so a penalised fit needs this stricter test. */
const SEPARATED_RATIO_WITH_PENALTY = 1 - 1e-9;

function separationWarnings({ problem, classCounts }: PreparedProblem, { lambda, devRatio }: NetPath): string[] {
  if (classCounts === undefined) return [];
  if (lambda[0] > 0 && problem.penaltyFactor?.includes(0) && devRatio[0] > SEPARATED_RATIO_WITH_PENALTY) {
    return [
      'the unpenalised columns separate the classes, so their coefficients are infinite at every lambda, and those given are arbitrary; give them a penaltyFactor above 0',
    ];
  }
  const last = lambda.length - 1;
  if (lambda[last] > 0 || devRatio[last] <= SEPARATED_RATIO) return [];
  return [
    'the columns separate the classes, so the coefficients at lambda = 0 are infinite, and those given are arbitrary',
  ];
}

function unconvergedText({ lambda, maxit = DEFAULT_MAXIT }: NetProblem, at: number, where: string): string {
  if (Number.isNaN(at))
    return `the fit of the intercept and any unpenalised columns did not converge${where}; give a maxIterations above ${maxit}, or penalise a column that separates the outcomes`;
  const remedy = lambda === undefined ? 'a larger lambdaMinRatio' : 'only larger values of lambda';
  return `the fit did not converge at lambda = ${formatNumber(at, 4)}${where}; give ${remedy}, a larger tol, or a maxIterations above ${maxit}`;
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

export function estimatesOf(
  { rows, x, predictors, operandsText }: PathFrame,
  { family, alpha, optionsText }: PathSettings,
  prepared: PreparedProblem,
  path: NetPath,
): PathEstimates {
  const { lambda, intercepts, coefficients, devRatio, nullDeviance } = path;
  const [, , starts, columns, values] = coefficients;
  const { schema } = predictors;
  return {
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
    warnings: [...prepared.warnings, ...separationWarnings(prepared, path)],
  };
}
