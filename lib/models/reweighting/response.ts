import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { rowName } from '../../data/chunk-check.js';
import { NumericText } from '../../data/numeric-text.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Response } from '../../formula/gather.js';
import { spellingWarnings } from '../../formula/level-warnings.js';
import { allocate } from '../../matrix/storage.js';
import { kernel, type Steps } from '../../native/steps.js';
import { dataRow } from '../core/rows.js';
import { baseOf, type Family } from './families.js';

/** A response as the family's kernels take it. */
export interface FamilyResponse {
  readonly y: Float64Array;
  readonly weights: Float64Array | undefined;
  /** Binomial trials, where they are not the weights. */
  readonly trials: Float64Array | undefined;
  /** Whether some count is not a whole number. */
  readonly hasFractions: boolean;
  readonly hasWeight: boolean;
}

/** The response of all the rows, where those at hand are a chunk of them. */
type WholeResponse = Pick<Response, 'name' | 'kind' | 'levels'>;

type ResponseRows = Pick<ModelFrame, 'response' | 'weights' | 'dataRows'>;

/** Whether there are at least three distinct values. For proportions this ends early, and saves sorting their text. */
function hasThreeValues(values: Float64Array): boolean {
  const other = values.find((value) => value !== values[0]);
  return values.some((value) => value !== values[0] && value !== other);
}

/** The value that stands for failure, where a binomial response is labels: as in R, that of the first level. */
function failureOf(response: Response, whole: WholeResponse, hasWeights: boolean): number | undefined {
  if (response.kind === 'factor') return response.levels().indexOf(whole.levels()[0]);
  if (response.kind !== 'numeric text' || hasThreeValues(response.values.data)) return undefined;
  const values = [...new Set(new NumericText().read(whole.levels()))];
  const areProportions = hasWeights && values.every((value) => value >= 0 && value <= 1);
  return values.length === 2 && !areProportions ? values[0] : undefined;
}

function describeFamily({ family, variance }: Family): string {
  return `the ${family} family${variance === undefined ? '' : ` with variance ${variance}`}`;
}

function requireShape(check: Check, { kind, values, name, describeNonNumeric }: Response, family: Family): void {
  const isBinomial = baseOf(family) === 'binomial';
  if (isBinomial ? values.cols <= 2 : values.cols === 1 && kind !== 'factor') return;
  const wanted = isBinomial ? 'one column, or successes and failures,' : 'one numeric column';
  const got = kind === 'factor' ? `is ${describeNonNumeric()}` : `has ${values.cols} columns`;
  throw check.error('ERR_DATA', `expected ${wanted} as the response of ${describeFamily(family)}; ${name} ${got}`);
}

function describeRange(family: Family, cols: number): string {
  const base = baseOf(family);
  if (base === 'mu(1-mu)' || (base === 'binomial' && cols === 1)) return 'to lie between 0 and 1';
  return base === 'Gamma' || base === 'inverse.gaussian' || base === 'mu^3' ? 'to be positive' : 'not to be negative';
}

/** Checks the response against the family's range. The frame's own copy is changed. */
export function* readResponse(
  check: Check,
  frame: ResponseRows,
  family: Family,
  whole?: WholeResponse,
): Steps<FamilyResponse> {
  const response = frame.response as Response;
  requireShape(check, response, family);
  const base = baseOf(family);
  const { data, offset, rows, cols, colStride } = response.values;
  const y = data.subarray(offset, offset + rows);
  const trials = cols === 2 ? data.subarray(offset + colStride, offset + colStride + rows) : undefined;
  const weights = trials && allocate(check, rows, 1);
  const failure = base === 'binomial' ? failureOf(response, whole ?? response, frame.weights !== undefined) : undefined;
  const { faultyRow, fault, hasFractions, hasWeight } = yield* kernel('readGlmResponse', [
    base,
    failure,
    frame.weights,
    y,
    trials,
    weights,
  ]);
  if (faultyRow < 0) return { y, weights: weights ?? frame.weights, trials, hasFractions, hasWeight };
  const got = `${fault} in ${rowName(check, dataRow(frame, faultyRow))}`;
  throw check.error(
    'ERR_DATA',
    `expected ${response.name} ${describeRange(family, cols)}, for ${describeFamily(family)}; got ${got}`,
  );
}

export function requireWeight(check: Check, hasWeight: boolean): void {
  if (!hasWeight) throw check.error('ERR_DATA', 'expected some row to have weight; none has');
}

function labelWarnings(name: string, levels: readonly string[]): string[] {
  if (levels.length === 1) return [`${name} has only the level ${describe(levels[0])}, which counts as failure`];
  if (levels.length === 2) return spellingWarnings(name, levels);
  const others = `${describe(levels[1])}, ${describe(levels[2])}${levels.length > 3 ? ' and the others' : ''}`;
  return [
    `${name} has ${levels.length} levels, of which ${describe(levels[0])} counts as failure, and ${others} as success`,
  ];
}

export function responseWarnings(
  response: WholeResponse | undefined,
  { family }: Family,
  hasFractions: boolean,
): string[] {
  const warnings = response?.kind === 'factor' ? labelWarnings(response.name, response.levels()) : [];
  if (hasFractions && family === 'poisson')
    warnings.push('non-integer counts in a Poisson glm, whose likelihood is then 0; consider quasipoisson');
  if (hasFractions && family === 'negative.binomial')
    warnings.push('non-integer counts in a negative binomial glm; for a rate, give the counts and an offset');
  if (hasFractions && family === 'binomial')
    warnings.push('non-integer counts in a binomial glm; for a proportion, give the trials as weights');
  return warnings;
}
