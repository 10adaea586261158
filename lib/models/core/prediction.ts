import type { Check } from '../../checks/check.js';
import { designOfMatrix } from '../../design/design.js';
import { designForNewRows, type NewRowOptions, type NewRows } from '../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../formula/operands.js';
import { isMatrix } from '../../matrix/matrix.js';
import { asMatrix } from '../../matrix/operands.js';
import { allocate, isShared } from '../../matrix/storage.js';
import { isArrayLike } from '../../matrix/vectors.js';
import type { Call } from '../../native/heavy.js';
import { kernel, part, type Steps } from '../../native/steps.js';
import type { Estimates } from './estimates.js';
import type { ModelKind } from './kind.js';

/** `interval` is listed only so that its error can point to `predictInterval`. */
export const PREDICT_OPTIONS = ['type', 'unseen', 'interval'] as const;

/** An array of rows of numbers, as opposed to one of row objects, which may well have a field called `length`. */
export function isArrayOfRows(data: unknown): boolean {
  return Array.isArray(data) && isArrayLike(data[0]) && Object.prototype.toString.call(data[0]) !== '[object Object]';
}

/** New rows, given as data or as a model matrix. */
export function* newRowsOf(
  check: Check,
  { schema, hasOffset }: Estimates,
  data: unknown,
  { isAsync, unseen, allowsMatrixOffset }: Omit<NewRowOptions, 'unseen'> & { readonly unseen: unknown },
): Steps<NewRows> {
  const options = { isAsync, allowsMatrixOffset, unseen: check.choice('unseen', unseen, UNSEEN_POLICIES) };
  if (!isMatrix(data) && !isArrayOfRows(data)) return yield* designForNewRows(check, schema, data, options);
  const x = asMatrix(check, 'data', data);
  if (hasOffset)
    throw check.error('ERR_VALUE', 'expected data with named columns, since the model has an offset; got a matrix');
  if (x.cols !== schema.names.length)
    throw check.error(
      'ERR_SHAPE',
      `expected a model matrix to have ${schema.names.length} columns, one for each coefficient; got ${x.cols}`,
    );
  return { design: designOfMatrix(isAsync && x === data && !isShared(x) ? x.clone() : x), offset: undefined };
}

/** An aliased coefficient counts as 0. */
export function* linearPredictor(
  check: Check,
  { coefficients }: Pick<Estimates, 'coefficients'>,
  { design, offset }: NewRows,
): Steps<Float64Array> {
  const known = coefficients.includes(Number.NaN) ? coefficients.map((value) => value || 0) : coefficients;
  const values = allocate(check, design.rows, 1);
  yield* kernel('linearPredictor', [...design.arrays, known, offset, values]);
  return values;
}

/** @param ofFittedRows Gives a copy of the fitted rows' linear predictor, for a call without data. */
export function* predict(
  { check, options, isAsync }: Call<(typeof PREDICT_OPTIONS)[number]>,
  kind: ModelKind,
  estimates: Estimates,
  data: unknown,
  ofFittedRows?: () => Float64Array,
): Steps<Float64Array> {
  if (options.interval !== undefined)
    throw check.error('ERR_VALUE', "unknown option 'interval'; a linear model's predictInterval takes it");
  const type = check.choice('type', options.type, ['link', 'response']);
  let values: Float64Array | undefined;
  if (data === undefined) {
    check.choice('unseen', options.unseen, UNSEEN_POLICIES);
    values = ofFittedRows?.();
  } else {
    const rows = yield* part(0, 0.6, newRowsOf(check, estimates, data, { isAsync, unseen: options.unseen }));
    values = yield* part(0.6, 0.9, linearPredictor(check, estimates, rows));
  }
  if (values === undefined)
    throw check.error('ERR_VALUE', 'expected data, since a saved or streamed model has no rows of its own');
  if (type === 'response' && kind.inverseLink) yield* kind.inverseLink(estimates, values);
  return values;
}
