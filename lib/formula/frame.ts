import type { Check } from '../checks/check.js';
import { asRawTable, type RawColumn, type Table } from '../data/table.js';
import type { Design } from '../design/design.js';
import type { Steps } from '../native/steps.js';
import { levelsWithRows } from './categories.js';
import { requireFactors } from './contrasts.js';
import { finiteDesign, levelRowsOf } from './design-rows.js';
import { Evaluator } from './evaluate.js';
import { type FrameInputs, type RowOption, readFrameInputs } from './frame-inputs.js';
import { checkMissing, type FrameOptions, type MissingPolicy, vectorNumbers } from './frame-options.js';
import { type Gathered, gatherRows, type Response } from './gather.js';
import { areInputsInDesign } from './grid/input-uses.js';
import { type Grid, noteInputs } from './grid/typical-values.js';
import { type Grouping, type GroupRequest, groupExpressions, groupsOf } from './groups.js';
import { keepInstancesAlive } from './kept-instances.js';
import { learnLayout, type Predictor, predictorsOf } from './layout.js';
import type { Runner } from './lazy/runner.js';
import { storeFacts } from './learned.js';
import { levelWarnings } from './level-warnings.js';
import { assignRoles, type Evaluated } from './roles.js';
import { countGaps, type Labelled, noRowsError, nothingKeptError } from './rows.js';
import type { Schema } from './schema.js';
import { type ColumnRules, columnRules, type Facts, LearningScope, type Scope } from './scope.js';
import { rowsWhereTrue } from './subset.js';
import { FormulaText } from './syntax/source.js';
import type { Terms } from './terms.js';
import { termsOf } from './terms-cache.js';
import { constantOf, isNumbers, type Value } from './values.js';

/** A model's numbers. Every array is its own copy, which the caller's later writes cannot reach. */
export interface ModelFrame {
  readonly schema: Schema;
  /** Finite. It has at least one row, but may have no columns. */
  readonly design: Design;
  readonly response: Response | undefined;
  /** Finite and not negative. */
  readonly weights: Float64Array | undefined;
  /** The sum of the offset() terms and the option. */
  readonly offset: Float64Array | undefined;
  /** The data's row for each row of the design; undefined where that is 0, 1, 2, … */
  readonly dataRows: Int32Array | undefined;
  /** How many rows the data have. */
  readonly dataRowCount: number;
  /** One for each that the spec asked for. */
  readonly groups: readonly Grouping[];
  readonly clusters: readonly Grouping[];
  /** Ascending positions, among the rows after subset, that were dropped for missing values. */
  readonly omitted: Int32Array;
  readonly missing: MissingPolicy;
  /** The typical values that marginal means need and cannot get from the design. Most formulas need none. */
  readonly grid?: Grid | undefined;
  /** Guesses about the data that can change the fit. */
  readonly warnings: readonly string[];
}

export function checkFormula(check: Check, formula: unknown): string {
  if (typeof formula === 'string') return formula;
  throw check.mismatch('ERR_TYPE', 'formula', "a string such as 'y ~ x'", formula);
}

export function termsWithResponse(source: FormulaText, table: Table<RawColumn>): Terms {
  const terms = termsOf(source, table);
  if (terms.hasResponse) return terms;
  const start = source.text.indexOf('~');
  throw source.fault({ start, end: start + 1 }, "expected a response before '~', as in y ~ x");
}

/** What a kind of model, and the form of its call, ask of a frame. */
export interface FrameSpec {
  readonly response: 'required' | 'ignored';
  /** Whether the caller's arrays must be copied before the first step. */
  readonly isAsync: boolean;
  /**
   * For a formula that is not a sum of terms, such as a nonlinear one: gives the terms whose columns the model reads.
   */
  terms?(source: FormulaText, table: Table<RawColumn>): Terms;
  /** Groupings that the model needs, also for new rows, such as absorbed effects. Rows that lack one are dropped. */
  readonly groups?: readonly GroupRequest[];
  /** The groupings for clustered errors. Rows that lack one are dropped too. */
  readonly clusters?: readonly GroupRequest[];
  /** Whether the offset may have several columns, which the frame then holds one after another. */
  readonly allowsMatrixOffset?: boolean;
  /** For a response that is no plain expression, such as Surv(time, event). `selected` are the subset's rows. */
  readResponse?(evaluator: Evaluator, selected: Int32Array | undefined): Steps<Value>;
}

/**
 * R's model.frame and model.matrix. Variables are evaluated on all the rows; then come the subset, the rows with missing
 * values, and last the levels that no longer occur.
 */
export function buildFrame(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<ModelFrame> {
  const text = checkFormula(check, formula);
  const table = asRawTable(check, 'data', data);
  return frameOfTable(check, text, table, options, spec);
}

function* evaluateAll(
  source: FormulaText,
  scope: LearningScope,
  { data, contrasts, weights, offset, subset, groups: groupInputs }: FrameInputs,
  { terms, predictors, needsResponse }: Pick<Evaluated, 'terms' | 'predictors' | 'needsResponse'>,
  { groups: ownGroups = [], readResponse }: FrameSpec,
): Steps<Evaluated> {
  const { runner } = data;
  const values: Value[] = [];
  let next = 0;
  for (const { node, isOffset } of terms.variables) {
    const isPredictor = predictors[next] === values.length;
    if (isPredictor) next++;
    const within = isPredictor || isOffset ? scope : scope.unrecorded;
    // A kind's own response is read last, when the subset is known.
    if (readResponse !== undefined && values.length === 0) values.push(constantOf([]));
    else values.push(yield* runner.evaluate(() => new Evaluator(source, within).variable(node)));
  }
  requireFactors(runner.check, contrasts, terms.variables, values);
  const optionValue = (label: string, option: RowOption, within: Scope): Steps<Value> =>
    runner.evaluate(() =>
      'node' in option
        ? new Evaluator(option.source, within).variable(option.node)
        : vectorNumbers(data, scope.texts, label, option),
    );
  const groups: Labelled[] = [];
  for (const input of groupInputs) {
    const { name: label } = input;
    const value =
      'node' in input
        ? optionValue(label, input, groups.length < ownGroups.length ? scope : scope.unrecorded)
        : runner.evaluate(() => data.valueOf(input.column, label));
    groups.push({ label, value: yield* value });
  }
  const evaluated: Evaluated = {
    groups,
    terms,
    predictors,
    values,
    needsResponse,
    weights: weights && (yield* optionValue('weights', weights, scope.unrecorded)),
    offset: offset && (yield* optionValue('offset', offset, scope)),
    selected:
      subset !== undefined && 'node' in subset
        ? yield* rowsWhereTrue(runner, yield* optionValue('subset', subset, scope.unrecorded))
        : subset,
  };
  if (readResponse !== undefined)
    values[0] = yield* readResponse(new Evaluator(source, scope.unrecorded), evaluated.selected);
  return evaluated;
}

/** As in R, a level that occurs in none of the rows is dropped, though logical values keep both of theirs. */
function* predictorsIn(runner: Runner, { predictors, values }: Evaluated, gathered: Gathered): Steps<Predictor[]> {
  const rows = gathered.predictors;
  const found = yield* levelRowsOf(
    runner,
    rows,
    ({ areAllUsed }, v) => values[predictors[v]].type === 'logical' || (areAllUsed === true && !gathered.dataRows),
  );
  const described: Predictor[] = [];
  for (let v = 0; v < predictors.length; v++) {
    const value = rows.values[v];
    const levelRows = found[v];
    let levels = isNumbers(value) ? undefined : value.levels;
    if (levels && levelRows?.areAllUsed === false) [levels] = yield* levelsWithRows(levels, levelRows.firstRows);
    described.push({ number: predictors[v], value, levels });
  }
  return described;
}

function offsetExpressions({ variables }: Terms, option: RowOption | undefined): (string | null)[] {
  const offsets: (string | null)[] = variables.filter(({ isOffset }) => isOffset).map(({ expression }) => expression);
  if (option !== undefined) offsets.push('node' in option ? option.source.text : null);
  return offsets;
}

export function* frameOfTable(
  check: Check,
  formula: string,
  table: Table<RawColumn>,
  options: FrameOptions,
  spec: FrameSpec,
  rules: ColumnRules = columnRules(check, options),
  known?: ReadonlyMap<string, Facts>,
): Steps<ModelFrame> {
  keepInstancesAlive();
  const missing = checkMissing(check, options);
  rules.numeric.requireAmong(check, () => table.names());
  const source = new FormulaText(check, 'formula', formula);
  const needsResponse = spec.response === 'required';
  const terms = (spec.terms ?? (needsResponse ? termsWithResponse : termsOf))(source, table);
  const numbers = predictorsOf(terms);
  const { groups: ownGroups = [], clusters = [] } = spec;
  const inputs = readFrameInputs(check, table, options, terms, numbers, spec.isAsync, [...ownGroups, ...clusters]);
  const { runner } = inputs.data;
  const scope = new LearningScope(inputs.data, rules, known);
  const evaluated = yield* evaluateAll(source, scope, inputs, { terms, predictors: numbers, needsResponse }, spec);
  const roles = yield* assignRoles(scope, Object.assign(evaluated, { allowsMatrixOffset: spec.allowsMatrixOffset }));
  if (table.rows === 0) throw noRowsError(check);

  const gathered = yield* gatherRows(inputs.data, roles, missing !== 'fail');
  const { dataRows, omitted, response, weights, offset } = gathered;
  if (dataRows?.length === 0)
    throw nothingKeptError(check, yield* countGaps(runner, roles), omitted.length, scope.texts);
  const predictors = yield* predictorsIn(runner, evaluated, gathered);
  const { layout, warnings } = learnLayout(check, terms, predictors, inputs.contrasts);
  const schema: Schema = {
    formula: terms.formula,
    names: layout.names,
    assign: layout.assign,
    termLabels: layout.termLabels,
    hasIntercept: layout.hasIntercept,
    variables: layout.variables,
    terms: layout.terms,
    offsets: offsetExpressions(terms, inputs.offset),
    ...(ownGroups.length > 0 && { groups: groupExpressions(inputs.groups.slice(0, ownGroups.length)) }),
    inputs: [...scope.inputs.values()],
    learned: storeFacts(scope.learned),
    texts: scope.texts.readings(),
    ...scope.dates.memory(),
  };
  for (const { number, levels } of predictors) {
    if (levels === undefined) continue;
    const { label } = terms.variables[number];
    warnings.push(...levelWarnings(label, evaluated.values[number], levels, inputs.contrasts[number] !== undefined));
  }
  const design = yield* finiteDesign(check, schema, schema.termLabels, gathered);
  warnings.unshift(...scope.texts.warnings());
  const groupings: Grouping[] = [];
  for (const group of roles.groups) groupings.push(yield* groupsOf(runner, group, dataRows));
  const isNoted = needsResponse && known === undefined && !areInputsInDesign(schema, terms, numbers);
  const optionOffset = inputs.offset && roles.offsets.at(-1)?.value;
  const grid = isNoted ? yield* noteInputs(scope, schema, terms, optionOffset, dataRows) : undefined;
  const groups = groupings.splice(0, ownGroups.length);
  return {
    schema,
    design,
    response,
    weights,
    offset,
    dataRows,
    dataRowCount: table.rows,
    omitted,
    missing,
    groups,
    clusters: groupings,
    grid,
    warnings,
  };
}
