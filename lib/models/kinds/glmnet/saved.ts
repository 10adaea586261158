// The saved forms of a path and of its cross-validation, which docs/saved-models.md describes.
import { Check, MAX_SIZE } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { readSchema } from '../../../formula/schema.js';
import { inThisRealm } from '../../../native/realm.js';
import { FORMAT, readCompact, VERSION } from '../../core/saved/format.js';
import { readFinite, readVector, storeNumbers } from '../../core/saved/vectors.js';
import { MAX_LAMBDAS, PATH_FAMILIES, type PathEstimates, type Predictors, type Solutions } from './estimates.js';
import { chosenPositions, measuresOf, type Validation } from './measures.js';

/** A path is always compact, but takes the option that every model takes. */
function checkOptions(options: unknown): Check {
  const check = new Check('toJSON');
  readCompact(check, options);
  return check;
}

export function writePath(path: PathEstimates, options?: unknown): object {
  const check = checkOptions(options);
  const { call, family, alpha, cols, schema, names, hasOffsetVector, nullDeviance, nobs } = path;
  const lists = ['lambda', 'devRatio', 'intercepts', 'starts', 'columns', 'values'] as const;
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'glmnet',
    call,
    family,
    alpha,
    ...(schema ? { schema: inThisRealm(structuredClone(schema)) } : { cols }),
    ...(names && { names: [...names] }),
    hasOffsetVector,
    nullDeviance,
    nobs,
    ...Object.fromEntries(lists.map((name) => [name, storeNumbers(check, path[name])])),
    warnings: [...path.warnings],
  };
}

export function writeValidation(path: PathEstimates, validation: Validation, options: unknown): object {
  const check = checkOptions(options);
  const { call, measure, folds, error, errorSe, warnings } = validation;
  const { min, oneSe } = chosenPositions(validation);
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'cvGlmnet',
    call,
    measure,
    folds,
    lambda: storeNumbers(check, path.lambda),
    error: storeNumbers(check, error),
    errorSe: storeNumbers(check, errorSe),
    lambdaMin: path.lambda[min],
    lambda1se: path.lambda[oneSe],
    path: writePath(path),
    warnings: [...warnings],
  };
}

function readIndices(field: JsonField, length: number, most: number): Int32Array {
  const values = readVector(field, length);
  if (values.every((value) => Number.isInteger(value) && value >= 0 && value <= most)) return Int32Array.from(values);
  throw field.mismatch(`integers from 0 to ${most}`);
}

function readPredictors(json: JsonField): Predictors {
  if (!json.get('schema').isAbsent) {
    const schema = readSchema(json.check, json.get('schema').value, VERSION);
    return { cols: schema.names.length - Number(schema.hasIntercept), schema, names: undefined };
  }
  const cols = json.get('cols').integer(1, MAX_SIZE - 1);
  const field = json.get('names');
  const names = field.isAbsent ? undefined : field.list((item) => item.text(), cols);
  if (names && (new Set(names).size !== cols || names.includes(''))) throw field.mismatch(`${cols} distinct names`);
  return { cols, schema: undefined, names };
}

function readSolutions(json: JsonField, cols: number): Solutions {
  const lambda = Float64Array.from(json.get('lambda').list((item) => item.number(), MAX_LAMBDAS));
  const count = lambda.length;
  if (!(lambda[count - 1] >= 0) || lambda.some((value, k) => value > lambda[k - 1]))
    throw json.get('lambda').mismatch('one or more descending numbers, none of them negative');
  const starts = readIndices(json.get('starts'), count + 1, MAX_SIZE);
  if (starts[0] !== 0 || starts.some((start, k) => start < starts[k - 1]))
    throw json.get('starts').mismatch('ascending from 0');
  const columns = readIndices(json.get('columns'), starts[count], cols - 1);
  for (let k = 0; k < count; k++)
    for (let entry = starts[k] + 1; entry < starts[k + 1]; entry++)
      if (columns[entry] <= columns[entry - 1]) throw json.get('columns').mismatch('ascending within each lambda');
  const values = readFinite(json.get('values'), starts[count]);
  return { lambda, intercepts: readFinite(json.get('intercepts'), count), starts, columns, values };
}

export function readPath(json: JsonField): PathEstimates {
  json.get('kind').choice(['glmnet']);
  const predictors = readPredictors(json);
  const solutions = readSolutions(json, predictors.cols);
  const alpha = json.get('alpha').number();
  if (alpha < 0 || alpha > 1) throw json.get('alpha').mismatch('from 0 to 1');
  const hasVector = predictors.schema?.offsets.includes(null);
  return {
    ...predictors,
    ...solutions,
    call: json.get('call').text(),
    family: json.get('family').choice(PATH_FAMILIES),
    alpha,
    hasOffsetVector: json.get('hasOffsetVector').choice(hasVector === undefined ? [false, true] : [hasVector]),
    devRatio: readFinite(json.get('devRatio'), solutions.lambda.length),
    nullDeviance: json.get('nullDeviance').number(),
    nobs: json.get('nobs').integer(1, MAX_SIZE),
    warnings: json.get('warnings').list((item) => item.text()),
  };
}

/** `lambda`, `lambdaMin` and `lambda1se` are written for other programs, and follow from the rest. */
export function readValidation(json: JsonField, { lambda, family }: PathEstimates): Validation {
  const [error, errorSe] = ['error', 'errorSe'].map((name) => {
    const values = readVector(json.get(name), lambda.length);
    if (!values.every((value) => value >= 0)) throw json.get(name).mismatch('numbers, none of them negative');
    return values;
  });
  return {
    call: json.get('call').text(),
    measure: json.get('measure').choice(measuresOf(family)),
    folds: json.get('folds').integer(2, MAX_SIZE),
    error,
    errorSe,
    warnings: json.get('warnings').list((item) => item.text()),
  };
}
