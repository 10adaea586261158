import type { Check } from '../checks/check.js';
import { requireExact } from '../data/long-integers.js';
import { asRawTable, type RawColumn, type Table } from '../data/table.js';
import { checkZone } from '../dates/zone.js';
import { type Design, designOf } from '../design/design.js';
import type { Steps } from '../native/steps.js';
import { asCategories } from './categories.js';
import { DataColumns } from './data-columns.js';
import { variableTargets } from './design-rows.js';
import { Evaluator } from './evaluate.js';
import { type Grouping, groupsOf, requireOneValue } from './groups.js';
import type { Runner } from './lazy/runner.js';
import { loadFacts } from './learned.js';
import { type UnseenPolicy, underFittedLevels } from './operands.js';
import { Outputs } from './outputs.js';
import { type Memory, RecallingScope } from './recalling-scope.js';
import { type Labelled, splitByGaps } from './rows.js';
import type { Schema, SchemaVariable } from './schema.js';
import type { Scope } from './scope.js';
import { parseExpression } from './syntax/parse.js';
import { excerpt, FormulaText } from './syntax/source.js';
import { bareNames, childrenOf, type Node } from './syntax/tree.js';
import { readAsNumbers } from './text-numbers.js';
import { type Numbers, type Value, widthOf } from './values.js';

/** Its arrays are copies. */
export interface NewRows {
  readonly design: Design;
  readonly offset: Float64Array | undefined;
  /** Only where the schema has groups. */
  readonly grouped?: GroupedRows;
}

/** The new rows in which none of the schema's groups is missing. */
export interface GroupedRows {
  /** Undefined where that is all of them. */
  readonly rows: Int32Array | undefined;
  readonly groups: readonly Grouping[];
}

export interface NewRowOptions {
  /** Whether the caller's arrays must be copied before the first step. */
  readonly isAsync: boolean;
  /** 'error' by default. */
  readonly unseen?: UnseenPolicy;
  readonly allowsMatrixOffset?: boolean | undefined;
}

const compiledSchemas = new WeakMap<Schema, Memory>();

function sourceOf(check: Check, expression: string): FormulaText {
  return new FormulaText(check, "the model's formula", expression);
}

const CONVERSIONS: ReadonlySet<string> = new Set(['as.numeric', 'as.double', 'as.integer']);

/** The names in `node`, except those that stand directly within as.numeric() or a similar conversion. */
function unconvertedNames(node: Node): string[] {
  if (node.kind === 'name') return [node.name];
  const children = childrenOf(node);
  const isConversion = node.kind === 'call' && CONVERSIONS.has(node.name) && children[0]?.kind === 'name';
  return isConversion ? [] : children.flatMap(unconvertedNames);
}

export function memoryOf(check: Check, schema: Schema): Memory {
  const known = compiledSchemas.get(schema);
  if (known !== undefined) return known;
  const expressions = [
    ...schema.offsets,
    ...(schema.groups ?? []),
    ...schema.variables.map(({ expression }) => expression),
  ];
  const trees = new Map(
    expressions.filter((text) => text !== null).map((text) => [text, parseExpression(sourceOf(check, text))]),
  );
  const compiled: Memory = {
    trees,
    unconverted: new Set([...trees.values()].flatMap(unconvertedNames)),
    inputs: new Map(schema.inputs.map((input) => [input.name, input])),
    learned: loadFacts(schema.learned),
    texts: schema.texts,
    zone: checkZone(check, schema.timeZone),
    dateTexts: schema.dateTexts ?? [],
  };
  compiledSchemas.set(schema, compiled);
  return compiled;
}

function requireFittedShape(check: Check, { expression, levels, width = 1 }: SchemaVariable, value: Value): void {
  if ((value.type === 'numeric') === (levels === undefined) && widthOf(value) === width) return;
  throw check.error(
    'ERR_DATA',
    `expected ${excerpt(expression)} to have the type and width that the model was fitted with`,
  );
}

function* groupRows(
  runner: Runner,
  expressions: readonly string[],
  valueFor: (text: string) => Value,
): Steps<GroupedRows> {
  const variables: Labelled[] = [];
  for (const label of expressions) variables.push({ label, value: yield* runner.evaluate(() => valueFor(label)) });
  for (const variable of variables) requireOneValue(runner.check, variable);
  const { dataRows: rows } = yield* splitByGaps(runner, { variables, selected: undefined });
  const groups: Grouping[] = [];
  for (const variable of variables) groups.push(yield* groupsOf(runner, variable, rows));
  return { rows, groups };
}

function evaluate(scope: Scope, { trees }: Memory, expression: string): Value {
  return new Evaluator(sourceOf(scope.runner.check, expression), scope).variable(trees.get(expression) as Node);
}

export function* recallOffset(
  scope: Scope,
  memory: Memory,
  expression: string,
  allowsMatrix: boolean = false,
): Steps<Numbers> {
  const { runner } = scope;
  const part = yield* runner.evaluate(() => readAsNumbers(scope, evaluate(scope, memory, expression)));
  if (part !== undefined && (allowsMatrix || widthOf(part) === 1)) return part;
  throw runner.check.error('ERR_DATA', `expected ${excerpt(expression)} to be one number for each row`);
}

/** Numbers, or categories under the levels that the model was fitted with. */
export function* recallVariable(scope: Scope, memory: Memory, variable: SchemaVariable): Steps<Value> {
  const { runner } = scope;
  const { expression, levels } = variable;
  const value = yield* runner.evaluate(() => evaluate(scope, memory, expression));
  if (value.type === 'numeric') requireExact(runner.check, value.long);
  requireFittedShape(runner.check, variable, value);
  if (levels === undefined) return value;
  return yield* underFittedLevels(runner, expression, asCategories(runner, value), levels, scope.unseen);
}

/** Leaves out an offset that was given as a vector. */
export function* applySchema(
  check: Check,
  schema: Schema,
  table: Table<RawColumn>,
  { isAsync, unseen = 'error', allowsMatrixOffset }: NewRowOptions,
): Steps<NewRows> {
  const memory = memoryOf(check, schema);
  const data = new DataColumns(check, table, isAsync);
  if (isAsync) {
    const numeric = schema.variables.filter(({ levels }) => levels === undefined);
    data.copy(bareNames(numeric.map(({ expression }) => memory.trees.get(expression) as Node)), memory.inputs.keys());
  }
  const scope = new RecallingScope(data, memory, unseen);
  const offsets: Numbers[] = [];
  for (const expression of schema.offsets)
    if (expression !== null) offsets.push(yield* recallOffset(scope, memory, expression, allowsMatrixOffset));
  const values: Value[] = [];
  for (const variable of schema.variables) values.push(yield* recallVariable(scope, memory, variable));
  const outputs = new Outputs(data);
  const design = designOf(schema, variableTargets(outputs, values));
  const offset = outputs.sum(offsets);
  yield* outputs.write(false);
  if (schema.groups === undefined) return { design, offset };
  return {
    design,
    offset,
    grouped: yield* groupRows(data.runner, schema.groups, (text) => evaluate(scope, memory, text)),
  };
}

export function requireOffsetExpressions(check: Check, { offsets }: Schema): void {
  if (!offsets.includes(null)) return;
  throw check.error(
    'ERR_VALUE',
    "the model's offset was given as a vector, which says nothing of new rows; fit it with offset() in the formula, or with a column's name as the option",
  );
}

/** One row for each row of `data`, with NaN in the columns of a missing predictor. The response is not needed. */
export function designForNewRows(check: Check, schema: Schema, data: unknown, options: NewRowOptions): Steps<NewRows> {
  requireOffsetExpressions(check, schema);
  return applySchema(check, schema, asRawTable(check, 'data', data), options);
}
