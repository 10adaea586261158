import type { Check } from '../../../checks/check.js';
import { findInSlices } from '../../../data/slices.js';
import { asRawTable } from '../../../data/table.js';
import { designOfMatrix } from '../../../design/design.js';
import { applySchema } from '../../../formula/new-rows.js';
import { UNSEEN_POLICIES, type UnseenPolicy } from '../../../formula/operands.js';
import type { Schema } from '../../../formula/schema.js';
import { quoteName } from '../../../formula/syntax/deparse.js';
import { isMatrix } from '../../../matrix/matrix.js';
import { allocate } from '../../../matrix/storage.js';
import { asVector } from '../../../matrix/vectors.js';
import { type BothForms, type Call, heavySteps } from '../../../native/heavy.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { isArrayOfRows } from '../../core/prediction.js';
import { DEFAULT_LINKS } from '../../reweighting/families.js';
import { addProduct, addTo, isSparseMatrix, type PathColumns, readColumns, withoutIntercept } from './columns.js';
import { coefficientsAt, columnNames, type PathEstimates } from './estimates.js';

const OPTIONS = ['lambda', 'type', 'unseen', 'offset'] as const;

interface NewColumns {
  readonly x: PathColumns;
  /** The part of the offset that the model's expressions compute from the data. */
  readonly offset: Float64Array | undefined;
}

const matrixSchemas = new WeakMap<PathEstimates, Schema>();

/** How the path reads a table. One that was fitted to a matrix looks for its columns by name. */
export function schemaOfPath(check: Check, path: PathEstimates): Schema {
  const known = path.schema ?? matrixSchemas.get(path);
  if (known !== undefined) return known;
  const names = columnNames(check, path);
  const termLabels = names.map(quoteName);
  const schema: Schema = {
    formula: 'y ~ . - 1',
    names,
    assign: names.map((_, j) => j + 1),
    termLabels,
    hasIntercept: false,
    variables: termLabels.map((expression) => ({ expression, width: 1 })),
    terms: names.map((_, variable) => [{ variable }]),
    offsets: [],
    inputs: names.map((name) => ({ name, type: 'numeric' })),
    learned: [],
    texts: [],
  };
  matrixSchemas.set(path, schema);
  return schema;
}

/** The columns as they are, or those of `modelMatrix` after its intercept. */
function* columnsOfMatrix(check: Check, { cols, schema }: PathEstimates, x: PathColumns): Steps<PathColumns> {
  if (x.cols === cols) return x;
  if (x.cols === cols + 1 && schema?.hasIntercept && !('sparse' in x)) {
    const [cells] = x.arrays;
    const isNotOne = (_: unknown, i: number): boolean => cells.data[cells.offset + i * cells.rowStride] !== 1;
    if ((yield* findInSlices({ length: x.rows }, isNotOne)) < 0)
      return designOfMatrix({ ...cells, cols, offset: cells.offset + cells.colStride });
  }
  const wanted = `${cols} columns, one for each coefficient after the intercept`;
  throw check.error('ERR_SHAPE', `expected a matrix to have ${wanted}; got ${x.cols}`);
}

function isMatrixForm(data: unknown): boolean {
  return isMatrix(data) || isSparseMatrix(data) || isArrayOfRows(data);
}

function* newColumns(
  { check, isAsync }: Call<string>,
  path: PathEstimates,
  data: unknown,
  unseen: UnseenPolicy | undefined,
): Steps<NewColumns> {
  if (isMatrixForm(data))
    return { x: yield* columnsOfMatrix(check, path, readColumns(check, 'data', data, isAsync)), offset: undefined };
  const table = asRawTable(check, 'data', data);
  const { design, offset } = yield* applySchema(check, schemaOfPath(check, path), table, { isAsync, unseen });
  return { x: withoutIntercept(design), offset };
}

/** A copy of the option, which is needed exactly where the data cannot give the whole offset. */
function givenOffset(check: Check, path: PathEstimates, data: unknown, option: unknown): Float64Array | undefined {
  const hasExpressions = path.schema?.offsets.some((expression) => expression !== null) ?? false;
  const isNeeded = path.hasOffsetVector || (hasExpressions && isMatrixForm(data));
  if (isNeeded === (option !== undefined)) return isNeeded ? asVector(check, 'offset', option).slice() : undefined;
  if (isNeeded)
    throw check.error('ERR_VALUE', 'expected the option offset, a number for each row, since the path has an offset');
  const reason = hasExpressions ? 'the path reads its offset from the data' : 'the path was fitted without one';
  throw check.error('ERR_VALUE', `expected no option offset, since ${reason}`);
}

/** @param lambdaOf Reads the option `lambda`. */
export function predictorOf(
  path: PathEstimates,
  lambdaOf: (check: Check, value: unknown) => number,
): BothForms<Float64Array> {
  return heavySteps({ name: 'predict', operands: ['data'], options: OPTIONS }, function* (call, data) {
    const { check, options } = call;
    if (data === undefined) throw check.error('ERR_VALUE', 'expected data, since a path keeps no rows of its own');
    const lambda = lambdaOf(check, options.lambda);
    const type = check.choice('type', options.type, ['link', 'response']);
    const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
    const given = givenOffset(check, path, data, options.offset);
    const { x, offset } = yield* part(0, 0.6, newColumns(call, path, data, unseen));
    if (given !== undefined && given.length !== x.rows)
      throw check.error(
        'ERR_SHAPE',
        `expected offset to have length ${x.rows}, one for each row of data; got ${given.length}`,
      );
    const coefficients = coefficientsAt(check, path, lambda);
    const start = allocate(check, x.rows, 1).fill(coefficients[0]);
    for (const values of [offset, given]) if (values !== undefined) yield* addTo(start, values);
    const values = yield* part(0.6, 0.9, addProduct(check, x, coefficients.subarray(1), start));
    if (type === 'response') yield* kernel('invertLink', [DEFAULT_LINKS[path.family], values]);
    return values;
  });
}
