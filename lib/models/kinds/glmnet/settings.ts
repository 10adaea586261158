// The options of glmnet, checked and copied before any row is read.
import type { Check, Unchecked } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { asVector } from '../../../matrix/vectors.js';
import { FULL_DIGITS, formatNumber } from '../../../print/numbers.js';
import { describeOptions, MODEL_OPTIONS } from '../../core/define-model.js';
import { readMaxIterations } from '../../core/iterations.js';
import { MAX_LAMBDAS, PATH_FAMILIES, type PathFamily } from './estimates.js';

export const DEFAULT_LAMBDAS = 100;

export const PATH_OPTIONS = [
  ...MODEL_OPTIONS,
  'family',
  'alpha',
  'lambda',
  'nlambda',
  'lambdaMinRatio',
  'standardize',
  'intercept',
  'penaltyFactor',
  'names',
  'tol',
  'maxIterations',
] as const;
export type PathOptions = Unchecked<(typeof PATH_OPTIONS)[number]>;

export interface PathSettings {
  readonly family: PathFamily;
  readonly alpha: number;
  /** Descending. */
  readonly lambda: Float64Array | undefined;
  readonly nlambda: number;
  readonly lambdaMinRatio: number | undefined;
  readonly standardize: boolean;
  readonly intercept: boolean | undefined;
  /** For each column, or for those of some names. */
  readonly penaltyFactor: Float64Array | ReadonlyMap<string, number> | undefined;
  readonly tol: number | undefined;
  readonly maxIterations: number | undefined;
  /** As R would print the options in a call. */
  readonly optionsText: string;
}

function readAlpha(check: Check, value: unknown = 1): number {
  const alpha = check.number('alpha', value);
  if (alpha >= 0 && alpha <= 1) return alpha + 0;
  throw check.mismatch('ERR_VALUE', 'alpha', 'from 0 (ridge) to 1 (lasso)', value);
}

function readLambda(check: Check, value: unknown): Float64Array {
  const lambda = asVector(check, 'lambda', typeof value === 'number' ? [value] : value);
  if (lambda.length === 0 || lambda.length > MAX_LAMBDAS)
    throw check.error('ERR_VALUE', `expected from 1 to ${MAX_LAMBDAS} values of lambda; got ${lambda.length}`);
  const bad = lambda.findIndex((penalty) => !(penalty >= 0 && Number.isFinite(penalty)));
  if (bad >= 0) throw check.mismatch('ERR_VALUE', `lambda[${bad}]`, 'finite and at least 0', lambda[bad]);
  return lambda
    .map((penalty) => penalty + 0)
    .sort()
    .reverse();
}

function readRatio(check: Check, value: unknown): number {
  const ratio = check.number('lambdaMinRatio', value);
  if (ratio > 0 && ratio < 1) return ratio;
  throw check.mismatch('ERR_VALUE', 'lambdaMinRatio', 'above 0 and below 1', value);
}

function readPenaltyFactor(check: Check, value: unknown): Float64Array | Map<string, number> {
  const checked = (what: string, factor: unknown): number => {
    if (check.number(what, factor) >= 0) return factor as number;
    throw check.mismatch('ERR_VALUE', what, 'at least 0', factor);
  };
  if (
    Object.prototype.toString.call(value) === '[object Object]' &&
    typeof Reflect.get(value as object, 0) !== 'number'
  ) {
    const given = Object.entries(value as object).filter(([, factor]) => factor !== undefined);
    return new Map(given.map(([name, factor]) => [name, checked(`penaltyFactor[${describe(name)}]`, factor)]));
  }
  const factors = asVector(check, 'penaltyFactor', value).slice();
  for (let j = 0; j < factors.length; j++) if (!(factors[j] >= 0)) checked(`penaltyFactor[${j}]`, factors[j]);
  return factors;
}

/** An option as R prints it in a call. One that is a list has no text, so its name stands for it. */
export function optionText(name: string, value: unknown): string {
  if (value === undefined) return '';
  if (typeof value === 'number') return `, ${name} = ${formatNumber(value, FULL_DIGITS)}`;
  if (typeof value === 'boolean') return `, ${name} = ${value ? 'TRUE' : 'FALSE'}`;
  return `, ${name} = ${typeof value === 'string' ? `"${value}"` : name}`;
}

function optionsTextOf(options: PathOptions): string {
  const later = Object.entries({
    alpha: options.alpha,
    nlambda: options.nlambda,
    'lambda.min.ratio': options.lambdaMinRatio,
    lambda: options.lambda,
    standardize: options.standardize,
    intercept: options.intercept,
    'penalty.factor': options.penaltyFactor,
  });
  const texts = later.map(([name, value]) => optionText(name, value));
  return optionText('family', options.family) + describeOptions(options) + texts.join('');
}

export function pathSettings(check: Check, options: PathOptions): PathSettings {
  const { lambda, nlambda = DEFAULT_LAMBDAS, lambdaMinRatio, penaltyFactor, maxIterations } = options;
  if (options.vcov !== undefined)
    throw check.error('ERR_VALUE', 'expected no vcov, since penalised coefficients have no standard errors');
  return {
    family: check.choice('family', options.family, PATH_FAMILIES) ?? 'gaussian',
    alpha: readAlpha(check, options.alpha),
    lambda: lambda === undefined ? undefined : readLambda(check, lambda),
    nlambda: check.integer('nlambda', nlambda, 1, MAX_LAMBDAS),
    lambdaMinRatio: lambdaMinRatio === undefined ? undefined : readRatio(check, lambdaMinRatio),
    standardize: check.flag('standardize', options.standardize) ?? true,
    intercept: check.flag('intercept', options.intercept),
    penaltyFactor: penaltyFactor === undefined ? undefined : readPenaltyFactor(check, penaltyFactor),
    tol: check.tolerance('tol', options.tol),
    maxIterations: maxIterations === undefined ? undefined : readMaxIterations(check, maxIterations),
    optionsText: optionsTextOf(options),
  };
}
