import type { Check, Unchecked } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { suggestion } from '../../checks/nearest.js';
import { excerpt } from '../../formula/syntax/source.js';
import type { Steps } from '../../native/steps.js';
import { withPlainJson, withWarnings } from '../../print/index.js';
import { covarianceOf } from './covariance/in-force.js';
import type { Bounds, ModelParts } from './kind.js';
import type { ConfidenceIntervals, TidyRow } from './model.js';
import { checkLevel, coefficientRows, waldBounds } from './wald.js';
import { listSome } from './wording.js';

export const CONFINT_OPTIONS = ['method', 'terms', 'vcov'] as const;

/** The positions of the coefficients that the option `terms` names; all by default. */
function chosenTerms(check: Check, { kind, estimates }: ModelParts, terms: unknown): number[] {
  const { names, schema } = estimates;
  if (terms === undefined) return [...names.keys()];
  if (!Array.isArray(terms)) throw check.mismatch('ERR_TYPE', 'terms', "an array of the coefficients' names", terms);
  // As in R, a name that two coefficients have means the first.
  const positions = new Map(names.map((name, j) => [name, j] as const).reverse());
  return Array.from(terms, (term, k) => {
    if (typeof term !== 'string') throw check.mismatch('ERR_TYPE', `terms[${k}]`, "a coefficient's name", term);
    const position = positions.get(term);
    if (position !== undefined) return position;
    const owner = schema.termLabels.indexOf(term) + 1;
    const example = owner > 0 ? names[(kind.assign?.(estimates) ?? schema.assign).indexOf(owner)] : undefined;
    const hint = example ? `, whose coefficients have names such as ${describe(example)}` : suggestion(term, names);
    throw check.error('ERR_VALUE', `expected terms to name coefficients; got ${describe(term)}${hint}`);
  });
}

/** @param isEstimated False for an aliased coefficient, which has a warning of its own. */
export function missingBoundWarnings(
  { names, lower, upper }: Pick<ConfidenceIntervals, 'names' | 'lower' | 'upper'>,
  isEstimated: (position: number) => boolean = () => true,
): string[] {
  const missing = names.filter((_, k) => isEstimated(k) && (Number.isNaN(lower[k]) || Number.isNaN(upper[k])));
  if (missing.length === 0) return [];
  const cause = 'the profile of the likelihood did not reach the level, or a refit along it failed';
  return [`a bound is NaN for ${listSome(missing.map((name) => excerpt(name)))}: ${cause}`];
}

export function* confint(
  check: Check,
  parts: ModelParts,
  givenLevel: unknown,
  options: Unchecked<(typeof CONFINT_OPTIONS)[number]>,
): Steps<ConfidenceIntervals> {
  if (Object.getPrototypeOf(givenLevel ?? 0) === Object.prototype)
    throw check.mismatch('ERR_TYPE', 'level', 'a number, as in confint(0.95, options)', givenLevel);
  const level = checkLevel(check, givenLevel);
  const method = check.choice('method', options.method, ['profile', 'wald']);
  const { kind, can } = parts;
  const wanted = chosenTerms(check, parts, options.terms);
  const { estimates, df, description, warnings } = yield* covarianceOf(check, parts, options.vcov);
  const names = wanted.map((j) => estimates.names[j]);
  const named = (bounds: Bounds, more: readonly string[] = []): ConfidenceIntervals =>
    withPlainJson({ names, ...bounds }, [...warnings, ...more]);
  if (description !== undefined && method === 'profile')
    throw check.error(
      'ERR_VALUE',
      `expected the classical covariance for a profile of the likelihood; got one ${description}`,
    );
  // In a linear model, the t interval equals the profile interval.
  const isWald = method === 'wald' || (method === undefined && !(kind.isProfiled ?? can.profile));
  if (description !== undefined || kind.hasExactIntervals) return named(waldBounds(estimates, df, level, wanted));
  // As R's confint.default, whether or not the dispersion is known.
  if (isWald) return named(waldBounds(estimates, kind.isProfiled ? Number.POSITIVE_INFINITY : df, level, wanted));
  if (can.profile) {
    const bounds = yield* can.profile(check, level, wanted);
    const isEstimated = (k: number): boolean => !Number.isNaN(estimates.coefficients[wanted[k]]);
    return named(bounds, missingBoundWarnings({ names, ...bounds }, isEstimated));
  }
  const cause = kind.isProfiled
    ? 'a saved or streamed model has no rows to profile'
    : `this ${kind.name} has no profile`;
  throw check.error('ERR_VALUE', `expected { method: 'wald' }, since ${cause}`);
}

export function* tidy(check: Check, parts: ModelParts, given: unknown): Steps<TidyRow[]> {
  const options = check.options(given, ['vcov', 'level', 'exponentiate']);
  const level = checkLevel(check, options.level);
  const scaled = check.flag('exponentiate', options.exponentiate) ? Math.exp : (value: number) => value;
  const covariance = yield* covarianceOf(check, parts, options.vcov);
  const { estimates, warnings } = covariance;
  const df = yield* covariance.coefficientDf();
  const estimated = [...estimates.names.keys()].filter((j) => !Number.isNaN(estimates.coefficients[j]));
  const { lower, upper } = waldBounds(estimates, df, level, estimated);
  const rows = coefficientRows(estimates, df).map((row, k) => ({
    ...row,
    estimate: scaled(row.estimate),
    lower: scaled(lower[k]),
    upper: scaled(upper[k]),
  }));
  return withWarnings(rows, warnings);
}
