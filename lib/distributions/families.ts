import type { Check, Unchecked } from '../checks/check.js';
import type { Distribution } from '../native/distribution-kernels.js';

/** The values that a parameter may have. */
export interface Range {
  readonly wanted: string;
  holds(value: number): boolean;
}

/** How far a count may be from a whole number, as in R, so that it may come from arithmetic on fractions. */
const WHOLE_TOLERANCE = 1e-7;

const ANY: Range = { wanted: 'a number', holds: () => true };
const FINITE: Range = { wanted: 'finite', holds: Number.isFinite };
const POSITIVE: Range = { wanted: 'above 0', holds: (value) => value > 0 };
const NOT_NEGATIVE: Range = { wanted: 'at least 0', holds: (value) => value >= 0 };
export const FINITE_NOT_NEGATIVE: Range = {
  wanted: 'finite and at least 0',
  holds: (value) => value >= 0 && Number.isFinite(value),
};
const FINITE_POSITIVE: Range = { wanted: 'finite and above 0', holds: (value) => value > 0 && Number.isFinite(value) };
const AT_LEAST_TWO: Range = { wanted: 'at least 2', holds: (value) => value >= 2 };
const FINITE_AT_LEAST_TWO: Range = {
  wanted: 'finite and at least 2',
  holds: (value) => value >= 2 && Number.isFinite(value),
};
const PROBABILITY: Range = { wanted: 'from 0 to 1', holds: (value) => value >= 0 && value <= 1 };
const POSITIVE_PROBABILITY: Range = { wanted: 'above 0 and at most 1', holds: (value) => value > 0 && value <= 1 };
const COUNT: Range = {
  wanted: 'a whole number, at least 0',
  holds: (value) => value >= 0 && Math.abs(value - Math.round(value)) <= WHOLE_TOLERANCE,
};

/** A missing parameter is NaN, and so are the results that it gives. */
export function parameter(check: Check, what: string, value: unknown, range: Range): number {
  const number = value === null ? Number.NaN : check.number(what, value);
  if (range.holds(number) || Number.isNaN(number)) return number;
  throw check.mismatch('ERR_VALUE', what, range.wanted, value);
}

function option(check: Check, what: string, value: unknown, range: Range, otherwise: number): number {
  return value === undefined ? otherwise : parameter(check, what, check.number(what, value), range);
}

const count = (check: Check, what: string, value: unknown): number => Math.round(parameter(check, what, value, COUNT));

/** How the functions of one distribution take its parameters. */
export interface Family {
  /** How many parameters come before the options. */
  readonly arity: number;
  readonly options: readonly string[];
  /** @param given All of the call's arguments, so that the parameters start at 1. */
  read(check: Check, given: readonly unknown[], options: Unchecked<string>): Distribution;
}

const family = (arity: number, options: readonly string[], read: Family['read']): Family => ({ arity, options, read });

export const NORMAL = family(0, ['mean', 'sd'], (check, _, { mean, sd }) => [
  'norm',
  option(check, 'mean', mean, ANY, 0),
  option(check, 'sd', sd, NOT_NEGATIVE, 1),
  0,
]);

export const LOG_NORMAL = family(0, ['meanlog', 'sdlog'], (check, _, { meanlog, sdlog }) => [
  'lnorm',
  option(check, 'meanlog', meanlog, ANY, 0),
  option(check, 'sdlog', sdlog, NOT_NEGATIVE, 1),
  0,
]);

export const T = family(1, [], (check, given) => ['t', parameter(check, 'df', given[1], POSITIVE), 0, 0]);

export const NONCENTRAL_T = family(1, ['ncp'], (check, given, options) => {
  const central = T.read(check, given, options);
  const ncp = option(check, 'ncp', options.ncp, ANY, 0);
  return ncp === 0 ? central : ['noncentral t', central[1], ncp, 0];
});

export const CHI_SQUARE = family(1, [], (check, given) => [
  'gamma',
  parameter(check, 'df', given[1], NOT_NEGATIVE) / 2,
  2,
  0,
]);

export const NONCENTRAL_CHI_SQUARE = family(1, ['ncp'], (check, given, options) => {
  const ncp = option(check, 'ncp', options.ncp, FINITE_NOT_NEGATIVE, 0);
  if (ncp === 0) return CHI_SQUARE.read(check, given, options);
  return ['noncentral chisq', parameter(check, 'df', given[1], FINITE_NOT_NEGATIVE), ncp, 0];
});

export const F = family(2, [], (check, given) => [
  'f',
  parameter(check, 'df1', given[1], POSITIVE),
  parameter(check, 'df2', given[2], POSITIVE),
  0,
]);

export const BETA = family(2, [], (check, given) => [
  'beta',
  parameter(check, 'shape1', given[1], NOT_NEGATIVE),
  parameter(check, 'shape2', given[2], NOT_NEGATIVE),
  0,
]);

export const GAMMA = family(1, ['rate', 'scale'], (check, given, options) => {
  const shape = parameter(check, 'shape', given[1], NOT_NEGATIVE);
  const rate = option(check, 'rate', options.rate, FINITE_POSITIVE, 1);
  const scale = option(check, 'scale', options.scale, FINITE_POSITIVE, 1 / rate);
  if (options.rate !== undefined && Math.abs(rate * scale - 1) > 1e-15)
    throw check.error('ERR_VALUE', `expected either rate or scale; got a rate of ${rate} and a scale of ${scale}`);
  return ['gamma', shape, scale, 0];
});

export const EXPONENTIAL = family(0, ['rate'], (check, _, { rate }) => [
  'exp',
  option(check, 'rate', rate, NOT_NEGATIVE, 1),
  0,
  0,
]);

export const WEIBULL = family(1, ['scale'], (check, given, { scale }) => [
  'weibull',
  parameter(check, 'shape', given[1], POSITIVE),
  option(check, 'scale', scale, POSITIVE, 1),
  0,
]);

export const LOGISTIC = family(0, ['location', 'scale'], (check, _, { location, scale }) => [
  'logis',
  option(check, 'location', location, ANY, 0),
  option(check, 'scale', scale, POSITIVE, 1),
  0,
]);

export const UNIFORM = family(0, ['min', 'max'], (check, _, options) => {
  const min = option(check, 'min', options.min, FINITE, 0);
  const max = option(check, 'max', options.max, FINITE, 1);
  if (max < min) throw check.mismatch('ERR_VALUE', 'max', `at least min, which is ${min}`, max);
  return ['unif', min, max, 0];
});

export const BINOMIAL = family(2, [], (check, given) => [
  'binom',
  count(check, 'size', given[1]),
  parameter(check, 'prob', given[2], PROBABILITY),
  0,
]);

export const POISSON = family(1, [], (check, given) => [
  'pois',
  parameter(check, 'lambda', given[1], NOT_NEGATIVE),
  0,
  0,
]);

export const NEGATIVE_BINOMIAL = family(2, [], (check, given) => [
  'nbinom',
  parameter(check, 'size', given[1], FINITE_NOT_NEGATIVE),
  parameter(check, 'prob', given[2], POSITIVE_PROBABILITY),
  0,
]);

export const HYPERGEOMETRIC = family(3, [], (check, given) => {
  const m = count(check, 'm', given[1]);
  const n = count(check, 'n', given[2]);
  const k = count(check, 'k', given[3]);
  if (m + n > Number.MAX_SAFE_INTEGER)
    throw check.mismatch('ERR_TOO_LARGE', 'm + n', `at most ${Number.MAX_SAFE_INTEGER}`, m + n);
  if (k > m + n) throw check.mismatch('ERR_VALUE', 'k', `at most m + n, which is ${m + n}`, k);
  return ['hyper', m, n, k];
});

export const TUKEY = family(2, [], (check, given) => [
  'tukey',
  parameter(check, 'nmeans', given[1], FINITE_AT_LEAST_TWO),
  parameter(check, 'df', given[2], AT_LEAST_TWO),
  0,
]);

/** Refuses R's positional form, as in `pnorm(x, 100, 15)`. It is the likeliest mistake, so it has its own message. */
export function refusePositional(check: Check, { options }: Family, value: unknown): void {
  if (typeof value === 'number' && options.length > 0)
    throw check.error('ERR_TYPE', `expected its parameters by name, as { ${options.join(', ')} }; got ${value}`);
}
