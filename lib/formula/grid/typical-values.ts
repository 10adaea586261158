// The values that each column of the data takes on a reference grid, by the rules of R's emmeans package.
import type { Check } from '../../checks/check.js';
import { scratchNumbers } from '../../data/scratch.js';
import { MS_PER_DAY } from '../../dates/calendar.js';
import type { Design } from '../../design/design.js';
import { kernel, type Steps } from '../../native/steps.js';
import { collating, droppingUnused, lookUp } from '../categories.js';
import { isDates, timesOf } from '../dates/times.js';
import { numbersOf } from '../lazy/fetch.js';
import { memoryOf } from '../new-rows.js';
import type { Schema } from '../schema.js';
import type { Scope } from '../scope.js';
import { quoteName } from '../syntax/deparse.js';
import type { Terms } from '../terms.js';
import { surveyText } from '../text-numbers.js';
import { isNumbers, type Numbers, type Value } from '../values.js';
import { type InputUse, inputUses } from './input-uses.js';

/** The most distinct values that a column may have where a factor is made from it, as in emmeans. */
export const MAX_GRID_VALUES = 10_000;
/** Numbers with this many distinct values are averaged as a factor's levels are. */
const FEW_VALUES = 2;

/** `numbers` and `levels` are both absent where there are too many values to keep. */
export interface TypicalValues {
  readonly name: string;
  /** The mean, or the distinct values. Dates are milliseconds, and a matrix has a mean for each column. */
  readonly numbers?: readonly number[];
  readonly levels?: readonly string[];
}

/** What marginal means need of the rows that a model was fitted to. */
export interface Grid {
  readonly inputs: readonly TypicalValues[];
  /** The mean of the offset that was given as an option. */
  readonly offset: number | undefined;
}

function* typicalNumbers(
  check: Check,
  values: Float64Array,
  rows: Int32Array | undefined,
  room: number,
): Steps<{ mean: number; distinct: number[] | undefined }> {
  const found = scratchNumbers(check, Math.min(room, values.length));
  const { mean, count } = yield* kernel('findTypicalValues', [values, rows, found]);
  return { mean, distinct: count < 0 ? undefined : Array.from(found.subarray(0, count)) };
}

/** @param cells Column-major. */
function* summariseNumbers(check: Check, use: InputUse, cells: Float64Array, rows?: Int32Array): Steps<TypicalValues> {
  const { name, width = 1, feedsFactor } = use;
  if (width > 1) {
    const length = cells.length / width;
    const means: number[] = [];
    for (let j = 0; j < width; j++)
      means.push((yield* typicalNumbers(check, cells.subarray(j * length, (j + 1) * length), rows, 0)).mean);
    return { name, numbers: means };
  }
  const { mean, distinct } = yield* typicalNumbers(check, cells, rows, feedsFactor ? MAX_GRID_VALUES : FEW_VALUES);
  if (distinct !== undefined && distinct.length > 0) return { name, numbers: distinct };
  return feedsFactor ? { name } : { name, numbers: [mean] };
}

/** Whether a column of text stands for numbers wherever the model uses it. */
function holdsNumbers(check: Check, schema: Schema, { name, type, feedsFactor }: InputUse): boolean {
  if (type !== 'text' || feedsFactor) return false;
  const holds = schema.texts.find(({ expression }) => expression === quoteName(name))?.holds ?? 'mixed';
  return holds === 'numbers' || (holds === 'mixed' && !memoryOf(check, schema).unconverted.has(name));
}

/** A column as the model's variables take it, so that numeric text is numbers. */
export function inputValue(scope: Scope, schema: Schema, use: InputUse): Steps<Value> {
  return scope.runner.evaluate(() => {
    const value = scope.column(use.name) as Value;
    if (isNumbers(value) || !holdsNumbers(scope.runner.check, schema, use)) return value;
    return lookUp(value, surveyText(scope, value).numbers, 'numeric');
  });
}

/** From the rows of a table; all of them by default. */
export function* summariseInput(
  scope: Scope,
  schema: Schema,
  use: InputUse,
  rows: Int32Array | undefined,
): Steps<TypicalValues> {
  const { runner } = scope;
  const value = yield* inputValue(scope, schema, use);
  if (isNumbers(value))
    return yield* summariseNumbers(
      runner.check,
      use,
      yield* numbersOf(runner, isDates(value) ? timesOf(value) : value),
      rows,
    );
  const used = yield* droppingUnused(runner, value, rows);
  if (used.levels.length > MAX_GRID_VALUES) return { name: use.name };
  return { name: use.name, levels: (yield* collating(runner, used)).levels };
}

/** What follows from the schema alone. */
export function valuesInSchema(
  { variables }: Schema,
  { name, type, ownVariable }: InputUse,
): TypicalValues | undefined {
  if (type === 'logical') return { name, numbers: [0, 1] };
  const levels = ownVariable === undefined ? undefined : variables[ownVariable].levels;
  return levels && { name, levels };
}

/**
 * What a fit must note while it has the data, since its design will not tell.
 * @param offset The option.
 */
export function* noteInputs(
  scope: Scope,
  schema: Schema,
  terms: Terms,
  offset: Numbers | undefined,
  rows: Int32Array | undefined,
): Steps<Grid> {
  const { runner } = scope;
  const inputs: TypicalValues[] = [];
  for (const use of inputUses(runner.check, schema, terms).values())
    if (use.ownVariable === undefined && use.type !== 'logical')
      inputs.push(yield* summariseInput(scope, schema, use, rows));
  return {
    inputs,
    offset: offset && (yield* typicalNumbers(runner.check, yield* numbersOf(runner, offset), rows, 0)).mean,
  };
}

/** Adds the numbers that the design holds as they were in the data. */
export function* completeGrid(
  check: Check,
  noted: Grid | undefined,
  uses: Iterable<InputUse>,
  { columns, arrays: [numbers] }: Design,
): Steps<Grid> {
  let end = 0;
  const starts = columns.variables.map(({ levels, width = 1 }) => {
    if (levels !== undefined) return -1;
    end += width;
    return end - width;
  });
  const inputs = [...(noted?.inputs ?? [])];
  for (const use of uses) {
    const start = use.ownVariable === undefined ? -1 : starts[use.ownVariable];
    if (start < 0) continue;
    const cells = numbers.data.subarray(start * numbers.rows, (start + (use.width ?? 1)) * numbers.rows);
    const found = yield* summariseNumbers(check, use, cells);
    inputs.push(
      use.type === 'date' ? { ...found, numbers: found.numbers?.map((days) => Math.round(days * MS_PER_DAY)) } : found,
    );
  }
  return { inputs, offset: noted?.offset };
}
