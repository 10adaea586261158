// Reads the option that chooses a covariance.
import type { Check } from '../../../checks/check.js';
import { MAX_SIZE } from '../../../checks/check.js';
import { isFactor } from '../../../data/factor.js';
import type { GroupRequest } from '../../../formula/groups.js';
import { isArrayLike } from '../../../matrix/vectors.js';

export const ROW_TYPES = ['HC0', 'HC1', 'HC2', 'HC3'] as const;
export const COVARIANCE_NAMES = ['classical', ...ROW_TYPES] as const;
export const SANDWICH_TYPES = [...ROW_TYPES, 'cluster', 'neweyWest'] as const;
export type SandwichType = (typeof SANDWICH_TYPES)[number];

/** The most clustering variables ("ways"). Each further one doubles the work. */
export const MAX_WAYS = 6;

export interface SandwichChoice {
  readonly type: SandwichType;
  /** The clustering variables; empty unless `type` is 'cluster'. */
  readonly ways: readonly GroupRequest[];
  /** 0 unless `type` is 'neweyWest'. */
  readonly lag: number;
}

export type CovarianceChoice = 'classical' | SandwichChoice;

const FORMS = ['cluster', 'clusterBy', 'neweyWest'] as const;
const WANTED = "'classical', 'HC0' to 'HC3', { cluster: name }, { clusterBy: column } or { neweyWest: lag }";

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (prototype === null || Object.getPrototypeOf(prototype) === null) && !isFactor(value);
}

function requireFewWays(check: Check, what: string, count: number): void {
  if (count >= 1 && count <= MAX_WAYS) return;
  const hint = count > MAX_WAYS && what.endsWith('cluster') ? '. It takes names, and clusterBy the column itself' : '';
  throw check.error('ERR_VALUE', `expected ${what} to give 1 to ${MAX_WAYS} ways of clustering; got ${count}${hint}`);
}

function namedWays(check: Check, what: string, given: unknown): GroupRequest[] {
  if (Array.isArray(given) && typeof given[0] === 'string') requireFewWays(check, what, given.length);
  const names: unknown[] = Array.isArray(given) ? Array.from(given.slice(0, MAX_WAYS + 1)) : [given];
  if (!names.every((name) => typeof name === 'string'))
    throw check.mismatch('ERR_TYPE', what, "a column's name, or an array of names (clusterBy takes the column)", given);
  if (new Set(names).size < names.length) throw check.mismatch('ERR_VALUE', what, 'different names', given);
  return names.map((name) => ({ what: 'cluster', given: name }));
}

function givenWays(check: Check, what: string, given: unknown): GroupRequest[] {
  const isByName = isPlainObject(given) && !isArrayLike(given);
  const ways = isByName ? Object.entries(given) : [['clusterBy', given] as const];
  if (Array.isArray(given) && (isFactor(given[0]) || isArrayLike(given[0])))
    throw check.mismatch('ERR_TYPE', what, 'one column, or several by name, as in { firm, year }', given);
  for (const [name, column] of ways) {
    if (typeof column === 'object' && column !== null) continue;
    const wanted = 'a column, with a value for each row of the data (cluster takes its name)';
    throw check.mismatch('ERR_TYPE', isByName ? `${what}.${name}` : what, wanted, column);
  }
  return ways.map(([name, column]) => ({ what: name, given: column }));
}

/** @param what The option's name. */
export function readChoice(check: Check, what: string, option: unknown): CovarianceChoice | undefined {
  if (option === undefined) return undefined;
  if (typeof option === 'string') {
    const type = COVARIANCE_NAMES.find((name) => name === option);
    if (type === undefined) throw check.mismatch('ERR_VALUE', what, WANTED, option);
    return type === 'classical' ? type : { type, ways: [], lag: 0 };
  }
  if (!isPlainObject(option)) throw check.mismatch('ERR_TYPE', what, WANTED, option);
  const given = { ...check.options(option, FORMS) };
  const forms = FORMS.filter((form) => given[form] !== undefined);
  if (forms.length !== 1) {
    const got = forms.length === 0 ? 'none with a value' : forms.join(' and ');
    throw check.error('ERR_VALUE', `expected ${what} to have one of cluster, clusterBy and neweyWest; got ${got}`);
  }
  const [form] = forms;
  const label = `${what}.${form}`;
  if (form === 'neweyWest') return { type: form, ways: [], lag: check.integer(label, given[form], 0, MAX_SIZE) };
  const ways = (form === 'cluster' ? namedWays : givenWays)(check, label, given[form]);
  requireFewWays(check, label, ways.length);
  return { type: 'cluster', ways, lag: 0 };
}

export function waysOf(choice: CovarianceChoice | undefined): readonly GroupRequest[] {
  return typeof choice === 'object' ? choice.ways : [];
}
