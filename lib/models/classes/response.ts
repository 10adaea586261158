// The classes of a categorical response, from any form in which R takes one.
import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { rowName } from '../../data/chunk-check.js';
import { numberToText } from '../../data/number-text.js';
import { NumericText } from '../../data/numeric-text.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Response } from '../../formula/gather.js';
import { spellingWarnings } from '../../formula/level-warnings.js';
import { isFactorValue, isNumbers, LOGICAL_LEVELS } from '../../formula/values.js';
import { allocate, columnMajor } from '../../matrix/storage.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import { dataRow } from '../core/rows.js';
import { listSome } from '../core/wording.js';

export const MAX_CLASSES = 1000;

export interface ClassResponse {
  /** The classes whose total weight is positive. */
  readonly classes: readonly string[];
  /** The total weight of each class. */
  readonly totals: Float64Array;
  readonly totalWeight: number;
  /** Each row's index into `classes`, or a matrix with a column of counts for each class. */
  readonly y: Strided;
  /** Each row's weight times its total count. */
  readonly rowWeights: Float64Array | undefined;
  /** The number of rows that have weight. */
  readonly observations: number;
  readonly warnings: readonly string[];
}

/** The response as first read, before the classes of weight 0 are removed from `classes` and `totals`. */
type Found = Omit<ClassResponse, 'totalWeight'>;

function tooManyClasses(check: Check, { name, kind }: Response): Error {
  const hint = kind === 'factor' || kind === 'matrix' ? '' : '; a measurement calls for lm, or for cut()';
  return check.error('ERR_TOO_LARGE', `expected ${name} to have at most ${MAX_CLASSES} classes; it has more${hint}`);
}

/** Text keeps its spelling, such as '01', though it is ordered as numbers. */
function labelsOfNumericText({ name, levels }: Response, values: Float64Array): Pick<Found, 'classes' | 'warnings'> {
  const texts = levels();
  const numbers = new NumericText().read(texts);
  const spellings = Array.from(values, (value) => texts.filter((_, k) => numbers[k] === value));
  const warnings = spellings
    .filter((same) => same.length > 1)
    .slice(0, 1)
    .map(
      (same) =>
        `${listSome(same.map(describe))} in ${name} are one number, and so one class; factor(${name}) keeps them apart`,
    );
  return { classes: spellings.map((same, k) => same[0] ?? numberToText(values[k])), warnings };
}

function labelsOf(response: Response, values: Float64Array): Pick<Found, 'classes' | 'warnings'> {
  const { kind, name } = response;
  if (kind === 'numeric text') return labelsOfNumericText(response, values);
  if (kind === 'factor') return { classes: response.levels(), warnings: spellingWarnings(name, response.levels()) };
  const classes = Array.from(values, (value) => (kind === 'logical' ? LOGICAL_LEVELS[value] : numberToText(value)));
  const twin = classes.find((label, k) => label === classes[k - 1]);
  if (twin === undefined) return { classes, warnings: [] };
  return {
    classes: Array.from(values, String),
    warnings: [
      `${name} has values near ${twin} that differ only by rounding, which are fitted apart; factor(${name}) joins them`,
    ],
  };
}

function* readLabels(check: Check, { weights }: ModelFrame, response: Response): Steps<Found> {
  const { data, offset, rows } = response.values;
  const y = data.subarray(offset, offset + rows);
  const [values, totals] = [0, 1].map(() => new Float64Array(Math.min(rows, MAX_CLASSES)));
  const { classes: count, observations } = yield* kernel('codeClasses', [y, weights, values, totals]);
  if (count < 0) throw tooManyClasses(check, response);
  const labels = labelsOf(response, values.subarray(0, count));
  return { ...labels, totals: totals.slice(0, count), y: columnMajor(y, rows, 1), rowWeights: weights, observations };
}

function* readCounts(check: Check, frame: ModelFrame, response: Response): Steps<Found> {
  const { values, name, given } = response;
  const { data, rows, cols } = values;
  if (cols > MAX_CLASSES) throw tooManyClasses(check, response);
  const [totals, rowWeights] = [new Float64Array(cols), allocate(check, rows, 1)];
  const { observations, faultyCell } = yield* kernel('totalCounts', [values, frame.weights, totals, rowWeights]);
  if (faultyCell >= 0) {
    const got = `${data[faultyCell]} in ${rowName(check, dataRow(frame, faultyCell % rows))}`;
    throw check.error('ERR_DATA', `expected the counts in ${name} not to be negative; got ${got}`);
  }
  const names = isNumbers(given) ? given.columns : undefined;
  const classes = Array.from(totals, (_, k) => names?.[k] || String(k + 1));
  let kept = 0;
  for (let k = 0; k < cols; k++) if (totals[k] > 0) data.copyWithin(kept++ * rows, k * rows, (k + 1) * rows);
  return { classes, totals, y: columnMajor(data, rows, kept), rowWeights, observations, warnings: [] };
}

/** Codes the response as classes. This overwrites the frame's copy of the response. */
export function* readClasses(check: Check, frame: ModelFrame): Steps<ClassResponse> {
  const response = frame.response as Response;
  const { name, given } = response;
  if (isNumbers(given) && given.dates !== undefined)
    throw check.error('ERR_DATA', `expected ${name} to hold classes; got dates, which factor() or cut() would group`);
  const found = yield* (response.values.cols > 1 ? readCounts : readLabels)(check, frame, response);
  const classes = found.classes.filter((_, k) => found.totals[k] > 0);
  const totals = found.totals.filter((total) => total > 0);
  const totalWeight = totals.reduce((sum, total) => sum + total, 0);
  if (classes.length === 0) throw check.error('ERR_DATA', 'expected some row to have weight; none has');
  if (classes.length === 1)
    throw check.error('ERR_DATA', `expected ${name} to have two classes or more; it has only ${describe(classes[0])}`);
  if (!Number.isFinite(totalWeight)) throw check.error('ERR_NOT_FINITE', 'expected the weights to have a finite sum');

  const kept = new Set(classes);
  const empty = (isFactorValue(given) ? given.levels : found.classes).filter((label) => !kept.has(label));
  const warnings = [...found.warnings];
  if (empty.length > 0) {
    const which = empty.length === 1 ? 'a class with no rows or no weight is' : 'classes with no rows or no weight are';
    warnings.push(`${which} left out of ${name}: ${listSome(empty.map(describe))}`);
  }
  return { ...found, classes, totals, totalWeight, warnings };
}
