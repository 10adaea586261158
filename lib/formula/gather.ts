// Copies the rows that a model keeps. Data without missing values take one pass.
import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { type Matrix, matrixOf } from '../matrix/matrix.js';
import { columnMajor } from '../matrix/storage.js';
import { runSteps, type Steps } from '../native/steps.js';
import { collating, droppingUnused } from './categories.js';
import type { DataColumns } from './data-columns.js';
import { notFiniteError, type VariableRows, variableTargets } from './design-rows.js';
import { apply, stored, ZERO } from './lazy/columns.js';
import { findNonFinite, firstRowWhere } from './lazy/fetch.js';
import { evaluateRows } from './lazy/program.js';
import { Runner } from './lazy/runner.js';
import { Outputs } from './outputs.js';
import type { ResponseColumn, Roles } from './roles.js';
import { gapError, type KeptRows, type Labelled, splitByGaps } from './rows.js';
import { describeNoNumbers } from './text-numbers.js';
import { isNumbers, type Value, widthOf } from './values.js';

export interface Response {
  /** Deparsed, such as 'log(Volume)'. */
  readonly name: string;
  /** 'numeric text' is read as numbers. */
  readonly kind: 'numeric' | 'logical' | 'factor' | 'numeric text' | 'matrix';
  /** As the formula gave it, over all the data's rows. */
  readonly given: Value;
  /** One column, or more for a matrix. A factor gives its codes from 0, after unused levels go. */
  readonly values: Matrix;
  /** The labels that occur in a factor or in text, in the order of its levels. */
  readonly levels: () => readonly string[];
  /** Describes a response that is not numeric, for the error of a model that needs numbers. */
  readonly describeNonNumeric: () => string;
}

/** The rows that are kept, which may be none. Every array is a copy. */
export interface Gathered extends KeptRows {
  readonly predictors: VariableRows;
  /** False where a predictor may be infinite. */
  readonly areFinite: boolean;
  readonly response: Response | undefined;
  /** Finite and not negative. */
  readonly weights: Float64Array | undefined;
  /** The sum of the offset() terms and the option. */
  readonly offset: Float64Array | undefined;
}

const NONE_OMITTED = new Int32Array();

interface Written {
  readonly predictors: VariableRows;
  readonly response: Float64Array | undefined;
  readonly weights: Float64Array | undefined;
  readonly offset: Float64Array | undefined;
  readonly hasGap: boolean;
}

/** @param isTrial Whether to give up at the first value that is missing or infinite. */
function* write(data: DataColumns, roles: Roles, rows: Int32Array | undefined, isTrial: boolean): Steps<Written> {
  const outputs = new Outputs(data, rows);
  const predictors = variableTargets(outputs, roles.predictors);
  const response = roles.response && outputs.numbers(roles.response.value.cells);
  const weights = roles.weights && outputs.numbers(roles.weights.cells);
  const offset = outputs.sum(roles.offsets.map(({ value }) => value));
  if (isTrial) for (const { cells } of roles.others) outputs.inspect(cells);
  return { predictors, response, weights, offset, hasGap: yield* outputs.write(isTrial) };
}

function* requireFinite(runner: Runner, { label, value }: Labelled, rows: Int32Array | undefined): Steps<void> {
  const bad = yield* findNonFinite(runner, value, rows);
  if (bad !== undefined) throw notFiniteError(runner.check, label, bad.row, bad.value);
}

function* requireNoNegative(check: Check, weights: Float64Array, rows: Int32Array | undefined): Steps<void> {
  const i = yield* firstRowWhere(new Runner(check, weights.length), [apply('<', stored(weights), ZERO)]);
  if (i < 0) return;
  const place = `${rowName(check, rows?.[i] ?? i)} of data`;
  throw check.error('ERR_VALUE', `expected weights not to be negative; got ${weights[i]} in ${place}`);
}

/** @param cells Those of the rows that are kept. A factor's are renumbered here. */
function* responseOf(
  runner: Runner,
  { name, value, given }: ResponseColumn,
  cells: Float64Array,
  rows: Int32Array | undefined,
): Steps<Response> {
  const { check } = runner;
  const width = widthOf(value);
  const values = matrixOf(columnMajor(cells, cells.length / width, width));
  const describeNonNumeric = (): string => describeNoNumbers(runner, given);
  if (!isNumbers(value)) {
    const used = yield* droppingUnused(runner, value, rows);
    if (used !== value) yield* evaluateRows(check, runner.rows, [{ columns: used.cells, into: cells }], { rows });
    return { name, given, kind: 'factor', values, levels: () => used.levels, describeNonNumeric };
  }
  if (isNumbers(given))
    return { name, given, kind: width > 1 ? 'matrix' : given.type, values, levels: () => [], describeNonNumeric };
  const levels = (): readonly string[] =>
    runSteps(check, collating(runner, runSteps(check, droppingUnused(runner, given, rows)))).levels;
  return { name, given, kind: 'numeric text', values, levels, describeNonNumeric };
}

export function* gatherRows(data: DataColumns, roles: Roles, mayOmit: boolean): Steps<Gathered> {
  const { runner } = data;
  let kept: KeptRows = { dataRows: roles.selected, omitted: NONE_OMITTED };
  let written = yield* write(data, roles, kept.dataRows, true);
  if (written.hasGap) {
    kept = yield* splitByGaps(runner, roles);
    if (kept.omitted.length > 0 && !mayOmit) throw yield* gapError(runner, roles);
    written = yield* write(data, roles, kept.dataRows, false);
  }
  const { dataRows, omitted } = kept;
  const { predictors, weights, offset, hasGap } = written;
  if (hasGap && roles.response) yield* requireFinite(runner, roles.response, dataRows);
  if (hasGap && roles.weights) yield* requireFinite(runner, { label: 'weights', value: roles.weights }, dataRows);
  if (weights !== undefined) yield* requireNoNegative(runner.check, weights, dataRows);
  if (hasGap) for (const part of roles.offsets) yield* requireFinite(runner, part, dataRows);
  const response =
    roles.response && (yield* responseOf(runner, roles.response, written.response as Float64Array, dataRows));
  return { dataRows, omitted, predictors, areFinite: !hasGap, response, weights, offset };
}
