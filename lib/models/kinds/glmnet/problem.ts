// From a frame and the settings to what the solver takes.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { suggestion } from '../../../checks/nearest.js';
import { inSlices } from '../../../data/slices.js';
import type { Response } from '../../../formula/gather.js';
import { allocate } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { NetProblem } from '../../penalized/elastic-net.js';
import { DEFAULT_LINKS } from '../../reweighting/families.js';
import { readResponse, requireWeight, responseWarnings } from '../../reweighting/response.js';
import { columnNames, type Predictors } from './estimates.js';
import type { PathFrame } from './frame.js';
import type { PathSettings } from './settings.js';

/** As in glmnet, which refuses a class with fewer rows than the first, and warns below the second. */
export const MIN_CLASS_ROWS = 2;
const SAFE_CLASS_ROWS = 8;

export interface PreparedProblem {
  readonly problem: NetProblem;
  /** How many rows with weight each class has. Undefined unless every row is one binomial outcome. */
  readonly classCounts: readonly [failures: number, successes: number] | undefined;
  readonly warnings: readonly string[];
}

/** A term's factor applies to all its columns, except those that are named themselves. */
function factorsByName(check: Check, predictors: Predictors, given: ReadonlyMap<string, number>): Float64Array {
  const names = columnNames(check, predictors);
  const { termLabels = [], assign = [], hasIntercept = false } = predictors.schema ?? {};
  const known = new Set([...names, ...termLabels]);
  const unknown = [...given.keys()].find((name) => !known.has(name));
  if (unknown !== undefined) {
    const got = `${describe(unknown)}${suggestion(unknown, [...known])}`;
    throw check.error('ERR_VALUE', `expected penaltyFactor to name columns or terms; got ${got}`);
  }
  const termOf = (column: number): string => termLabels[assign[column + Number(hasIntercept)] - 1];
  return allocate(check, names.length, 1).map((_, j) => given.get(names[j]) ?? given.get(termOf(j)) ?? 1);
}

function penaltyFactorsOf(check: Check, predictors: Predictors, settings: PathSettings): Float64Array | undefined {
  const given = settings.penaltyFactor;
  if (given === undefined) return undefined;
  const factors = given instanceof Map ? factorsByName(check, predictors, given) : (given as Float64Array);
  if (factors.length !== predictors.cols) {
    const wanted = `length ${predictors.cols}, one for each column but the intercept`;
    throw check.error('ERR_SHAPE', `expected penaltyFactor to have ${wanted}; got ${factors.length}`);
  }
  if (factors.some((factor) => factor > 0 && Number.isFinite(factor))) return factors;
  throw check.error('ERR_VALUE', 'expected some penaltyFactor to be finite and above 0; no column is penalised');
}

function* countClasses({ y, weights }: NetProblem): Steps<[number, number] | undefined> {
  const counts = [0, 0, 0];
  yield* inSlices(y.length, (from, to) => {
    for (let i = from; i < to; i++) if (weights?.[i] !== 0) counts[y[i] === 0 ? 0 : y[i] === 1 ? 1 : 2]++;
  });
  return counts[2] > 0 ? undefined : [counts[0], counts[1]];
}

/** Such as "1 row where quit is 'yes'". */
export function describeClass({ name, kind, levels }: Response, outcome: number, count: number): string {
  const labels = kind === 'factor' || kind === 'numeric text' ? levels() : kind === 'logical' ? [false, true] : [0, 1];
  const value = outcome === 1 && labels.length !== 2 ? `not ${describe(labels[0])}` : describe(labels[outcome]);
  return `${count === 0 ? 'no' : count} ${count === 1 ? 'row' : 'rows'} where ${name} is ${value}`;
}

function classWarnings(check: Check, response: Response, counts: readonly [number, number]): string[] {
  const rarer = counts[1] <= counts[0] ? 1 : 0;
  const count = counts[rarer];
  if (count >= SAFE_CLASS_ROWS) return [];
  const found = describeClass(response, rarer, count);
  if (count >= MIN_CLASS_ROWS) return [`there are only ${found}, which is too few to trust the fit`];
  const cause = count === 0 ? ', so the response is constant' : '';
  throw check.error('ERR_DATA', `expected at least ${MIN_CLASS_ROWS} rows of each class; got ${found}${cause}`);
}

export function* problemOf(check: Check, frame: PathFrame, settings: PathSettings): Steps<PreparedProblem> {
  const { rows, x, predictors } = frame;
  const response = rows.response as Response;
  const family = { family: settings.family, link: DEFAULT_LINKS[settings.family] };
  const { y, weights, trials, hasWeight } = yield* readResponse(check, rows, family);
  requireWeight(check, hasWeight);
  const problem: NetProblem = {
    ...settings,
    x: 'sparse' in x ? x : { design: x },
    y,
    weights,
    offset: rows.offset,
    intercept: settings.intercept ?? predictors.schema?.hasIntercept ?? true,
    penaltyFactor: penaltyFactorsOf(check, predictors, settings),
  };
  const classCounts = family.family === 'binomial' && trials === undefined ? yield* countClasses(problem) : undefined;
  const warnings = [
    ...rows.warnings,
    ...responseWarnings(response, family, false),
    ...(classCounts ? classWarnings(check, response, classCounts) : []),
  ];
  return { problem, classCounts, warnings };
}
