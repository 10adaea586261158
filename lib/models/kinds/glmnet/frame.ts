// The rows that a path is fitted to, from a formula and data or from a matrix and a response.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { rowName } from '../../../data/chunk-check.js';
import { asRawTable } from '../../../data/table.js';
import { buildFrame, frameOfTable, type ModelFrame } from '../../../formula/frame.js';
import { requireCells } from '../../../matrix/shapes.js';
import { isArrayLike } from '../../../matrix/vectors.js';
import type { Steps } from '../../../native/steps.js';
import { type PathColumns, readColumns, selectRows, withoutIntercept } from './columns.js';
import type { Predictors } from './estimates.js';
import type { PathOptions } from './settings.js';

export interface PathFrame {
  /** The model frame. For a matrix, it has only the response, the weights and the offset. */
  readonly rows: ModelFrame;
  readonly x: PathColumns;
  readonly predictors: Predictors;
  /** The first two arguments, as R would print them in a call. */
  readonly operandsText: string;
}

const FORMULA_OPTIONS = ['contrasts', 'numeric', 'timeZone'] as const;

function* frameOfFormula(
  check: Check,
  formula: string,
  data: unknown,
  options: PathOptions,
  isAsync: boolean,
): Steps<PathFrame> {
  if (options.names !== undefined)
    throw check.error('ERR_VALUE', 'expected names only with a matrix, since a formula names its own columns');
  const rows = yield* buildFrame(check, formula, data, options, { response: 'required', isAsync });
  const { schema } = rows;
  const x = withoutIntercept(rows.design);
  if (x.cols === 0) throw check.error('ERR_FORMULA', `expected the formula to have a predictor; got ${schema.formula}`);
  const predictors = { cols: x.cols, schema, names: undefined };
  return { rows, x, predictors, operandsText: `formula = ${schema.formula}` };
}

function readNames(check: Check, value: unknown, cols: number): string[] {
  if (!Array.isArray(value)) throw check.mismatch('ERR_TYPE', 'names', 'an array of strings', value);
  if (value.length !== cols)
    throw check.error(
      'ERR_SHAPE',
      `expected names to have length ${cols}, one for each column of x; got ${value.length}`,
    );
  const names = new Set<string>();
  for (let j = 0; j < cols; j++) {
    const name: unknown = value[j];
    if (typeof name !== 'string' || name === '') throw check.mismatch('ERR_TYPE', `names[${j}]`, 'a name', name);
    if (names.has(name)) throw check.error('ERR_VALUE', `expected distinct names; got ${describe(name)} twice`);
    names.add(name);
  }
  return [...names];
}

/** Whether `y` is an object of columns, which belongs with a formula and not with a matrix. */
function isTable(y: object): boolean {
  return Object.getPrototypeOf(y) === Object.prototype && Object.values(y).every(isArrayLike);
}

/** As in R, a matrix's rows are not dropped unasked. */
function requireComplete(check: Check, { omitted }: ModelFrame, { subset, weights, offset }: PathOptions): void {
  if (omitted.length === 0) return;
  const checked = ['y', weights !== undefined && 'weights', offset !== undefined && 'offset'].filter(Boolean);
  const place = `${rowName(check, omitted[0])}${subset === undefined ? '' : ' of the subset'}`;
  throw check.error(
    'ERR_NOT_FINITE',
    `expected no missing value in ${checked.join(' or ')}; got one in ${place}. With missing: 'omit', such rows are left out`,
  );
}

/** The response goes through the formula `y ~ 1`, so that it and the options mean what they do for any formula. */
function* frameOfMatrix(
  check: Check,
  matrix: unknown,
  y: unknown,
  options: PathOptions,
  isAsync: boolean,
): Steps<PathFrame> {
  const whole = readColumns(check, 'x', matrix, isAsync, 'a formula, a Matrix, an array of rows or a SparseMatrix');
  requireCells(check, 'x', whole);
  const misplaced = FORMULA_OPTIONS.find((name) => options[name] !== undefined);
  if (misplaced) throw check.error('ERR_VALUE', `expected ${misplaced} only with a formula; got it with a matrix`);
  const names = options.names === undefined ? undefined : readNames(check, options.names, whole.cols);
  if (typeof y !== 'object' || y === null || isTable(y))
    throw check.mismatch('ERR_TYPE', 'y', 'an array, a value for each row of x', y);
  const table = asRawTable(check, 'the arguments', { y });
  if (table.rows !== whole.rows)
    throw check.error('ERR_SHAPE', `expected y to have length ${whole.rows}, one for each row of x; got ${table.rows}`);
  const given = { ...options };
  const rows = yield* frameOfTable(check, 'y ~ 1', table, given, { response: 'required', isAsync });
  if (given.missing === undefined) requireComplete(check, rows, given);
  const x = rows.dataRows === undefined ? whole : yield* selectRows(check, whole, rows.dataRows);
  return { rows, x, predictors: { cols: x.cols, schema: undefined, names }, operandsText: 'x = x, y = y' };
}

export function pathFrame(
  check: Check,
  first: unknown,
  second: unknown,
  options: PathOptions,
  isAsync: boolean,
): Steps<PathFrame> {
  return typeof first === 'string'
    ? frameOfFormula(check, first, second, options, isAsync)
    : frameOfMatrix(check, first, second, options, isAsync);
}
