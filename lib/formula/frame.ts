import type { Check, Unchecked } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { usedLevels } from '../data/levels.js';
import { asTable, type Table } from '../data/table.js';
import type { Matrix } from '../matrix/matrix.js';
import { asVector } from '../matrix/vectors.js';
import { readContrasts } from './contrasts.js';
import { Evaluator } from './evaluate.js';
import { designFaultError, fillDesign, gatherFinite } from './fill.js';
import { learnLayout, predictorsOf } from './layout.js';
import { storeFacts } from './learned.js';
import { completeRows, type Labelled, listedRows, requireRowCount, rowsWhere } from './rows.js';
import type { Layout, Schema } from './schema.js';
import { LearningScope, type Scope } from './scope.js';
import { quoteName } from './syntax/deparse.js';
import { parseExpression } from './syntax/parse.js';
import { excerpt, Source } from './syntax/source.js';
import type { Terms, Variable } from './terms.js';
import { termsOf } from './terms-cache.js';
import { describeType, isNumbers, lookUp, type Numbers, positionsIn, type Value, widthOf } from './values.js';

export interface Response {
  /** Deparsed, such as 'log(Volume)'. */
  readonly name: string;
  readonly kind: 'numeric' | 'logical' | 'factor' | 'matrix';
  /** One column, or more for cbind. A factor gives its codes from 0, after unused levels go. */
  readonly values: Matrix;
}

/** A model's numbers. Every array is its own copy, which the caller's later writes cannot reach. */
export interface ModelFrame {
  readonly schema: Schema;
  /** Column-major and finite. It has at least one row, but may have no columns. */
  readonly x: Matrix;
  readonly response: Response | undefined;
  /** Finite and not negative. */
  readonly weights: Float64Array | undefined;
  /** The sum of the offset() terms and the option. */
  readonly offset: Float64Array | undefined;
  /** The data's row for each row of x; undefined where that is 0, 1, 2, … */
  readonly dataRows: Int32Array | undefined;
  /** Ascending positions, among the rows after subset, that were dropped for missing values. */
  readonly omitted: Int32Array;
  readonly missing: 'omit' | 'exclude' | 'fail';
}

/** Weights or an offset, over all the data's rows. */
interface RowNumbers extends Labelled<Numbers> {
  /** Undefined where it was given as a vector. */
  readonly expression: string | undefined;
}

const MISSING_POLICIES = ['omit', 'exclude', 'fail'] as const;

export type FrameOptions = Unchecked<'contrasts' | 'missing' | 'subset' | 'weights' | 'offset'>;

export function checkFormula(check: Check, formula: unknown): string {
  if (typeof formula === 'string') return formula;
  throw check.mismatch('ERR_TYPE', 'formula', "a string such as 'y ~ x'", formula);
}

export function checkMissing(check: Check, options: FrameOptions): ModelFrame['missing'] {
  return check.choice('missing', options.missing, MISSING_POLICIES) ?? 'omit';
}

export function termsWithResponse(source: Source, table: Table): Terms {
  const terms = termsOf(source, table);
  if (terms.hasResponse) return terms;
  const start = source.text.indexOf('~');
  throw source.fault({ start, end: start + 1 }, "expected a response before '~', as in y ~ x");
}

/** An option's text is a column's name, or else an expression. */
export function optionExpression(text: string, table: Table): string {
  return text !== '' && table.column(text) !== undefined ? quoteName(text) : text;
}

function evaluateOption(check: Check, what: string, text: string, table: Table, scope: Scope): [Value, string] {
  const expression = optionExpression(text, table);
  const source = new Source(check, what, expression);
  return [new Evaluator(source, scope).variable(parseExpression(source)), expression];
}

export function requireOneColumn(check: Check, label: string, value: Value): Numbers {
  if (isNumbers(value) && widthOf(value) === 1) return value;
  const got = isNumbers(value) ? 'a matrix' : describeType(value.type);
  throw check.error('ERR_DATA', `expected ${excerpt(label)} to be one number for each row; got ${got}`);
}

function readRowNumbers(check: Check, label: string, option: unknown, table: Table, scope: Scope): RowNumbers {
  if (typeof option === 'string') {
    const [value, expression] = evaluateOption(check, label, option, table, scope);
    return { label, value: requireOneColumn(check, label, value), expression };
  }
  const values = asVector(check, label, option);
  requireRowCount(check, label, values.length, table.rows);
  return { label, value: { type: 'numeric', values, perRow: true }, expression: undefined };
}

function readSubset(check: Check, subset: unknown, table: Table, scope: Scope): Int32Array {
  if (typeof subset !== 'string') return listedRows(check, subset, table.rows);
  return rowsWhereTrue(check, evaluateOption(check, 'subset', subset, table, scope)[0]);
}

export function rowsWhereTrue(check: Check, value: Value): Int32Array {
  // A column of nulls has no type of its own.
  if (value.type === 'logical' || (value.type === 'numeric' && value.values.every(Number.isNaN)))
    return rowsWhere(requireOneColumn(check, 'subset', value).values);
  throw check.error('ERR_DATA', `expected subset to give TRUE or FALSE for each row; got ${describeType(value.type)}`);
}

export function gatherResponse(
  check: Check,
  { node, label }: Variable,
  value: Value,
  rows: Int32Array | undefined,
): Response {
  const name = node.kind === 'name' ? node.name : label;
  if (isNumbers(value))
    return { name, kind: widthOf(value) > 1 ? 'matrix' : value.type, values: gatherFinite(check, label, value, rows) };
  const codes = lookUp(value, positionsIn(usedLevels(value, rows), value.levels), 'numeric');
  return { name, kind: 'factor', values: gatherFinite(check, label, codes, rows) };
}

export function gatherWeights(
  check: Check,
  { label, value }: Labelled<Numbers>,
  rows: Int32Array | undefined,
): Float64Array {
  const weights = gatherFinite(check, label, value, rows).data;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0)
      throw check.error(
        'ERR_VALUE',
        `expected weights not to be negative; got ${weights[i]} in ${rowName(check, rows?.[i] ?? i)} of data`,
      );
  }
  return weights;
}

export function gatherOffset(
  check: Check,
  offsets: readonly Labelled<Numbers>[],
  rows: Int32Array | undefined,
): Float64Array | undefined {
  let total: Float64Array | undefined;
  for (const { label, value } of offsets) {
    const part = gatherFinite(check, label, value, rows).data;
    if (total !== undefined) for (let i = 0; i < part.length; i++) part[i] += total[i];
    total = part;
  }
  return total;
}

function finiteDesign(
  check: Check,
  layout: Layout,
  values: readonly Value[],
  dataRows: number,
  rows: Int32Array | undefined,
): Matrix {
  const { x, fault } = fillDesign(check, layout, values, dataRows, rows);
  if (fault === undefined) return x;
  throw designFaultError(check, layout.termLabels, fault);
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
  response: 'required' | 'ignored',
): ModelFrame {
  const text = checkFormula(check, formula);
  const table = asTable(check, 'data', data);
  return frameOfTable(check, text, table, new LearningScope(table), options, response);
}

export function frameOfTable(
  check: Check,
  formula: string,
  table: Table,
  scope: LearningScope,
  options: FrameOptions,
  response: 'required' | 'ignored',
): ModelFrame {
  const missing = checkMissing(check, options);
  const source = new Source(check, 'formula', formula);
  const terms = response === 'required' ? termsWithResponse(source, table) : termsOf(source, table);
  const predictors = predictorsOf(terms);
  const offsets: RowNumbers[] = [];
  let next = 0;
  const variables = terms.variables.map(({ node, label, expression, isOffset }, number): Labelled => {
    const isPredictor = predictors[next] === number;
    if (isPredictor) next++;
    const value = new Evaluator(source, isPredictor || isOffset ? scope : scope.aside).variable(node);
    if (isOffset) offsets.push({ label, value: requireOneColumn(check, label, value), expression });
    return { label, value };
  });
  const values = variables.map(({ value }) => value);
  const contrasts = readContrasts(check, options.contrasts, terms.variables, values);
  const weights =
    options.weights === undefined ? undefined : readRowNumbers(check, 'weights', options.weights, table, scope.aside);
  if (weights !== undefined) variables.push(weights);
  if (options.offset !== undefined) {
    const offset = readRowNumbers(check, 'offset', options.offset, table, scope);
    offsets.push(offset);
    variables.push(offset);
  }

  const selected = options.subset === undefined ? undefined : readSubset(check, options.subset, table, scope.aside);
  const { dataRows, omitted } = completeRows(check, variables, table.rows, selected, missing !== 'fail');
  const layout = learnLayout(check, terms, predictors, values, dataRows, contrasts);
  const schema: Schema = {
    formula: terms.formula,
    names: layout.names,
    assign: layout.assign,
    termLabels: layout.termLabels,
    hasIntercept: layout.hasIntercept,
    variables: layout.variables,
    terms: layout.terms,
    offsets: offsets.map(({ expression }) => expression ?? null),
    inputs: [...scope.inputs.values()],
    learned: storeFacts(scope.learned),
  };
  return {
    schema,
    response: response === 'required' ? gatherResponse(check, terms.variables[0], values[0], dataRows) : undefined,
    weights: weights && gatherWeights(check, weights, dataRows),
    offset: gatherOffset(check, offsets, dataRows),
    x: finiteDesign(
      check,
      layout,
      predictors.map((number) => values[number]),
      table.rows,
      dataRows,
    ),
    dataRows,
    omitted,
    missing,
  };
}
