import type { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { readSchema, type Schema } from '../../../formula/schema.js';
import { columnMajor } from '../../../matrix/storage.js';
import type { Root } from '../estimates.js';
import type { ModelKind, ModelParts } from '../kind.js';
import { readCovariance } from './covariance.js';
import { COUNTS, FORMAT, readNumbers, VERSION } from './format.js';
import { readMargins } from './margins.js';
import { openSaved } from './open.js';
import { readVector } from './vectors.js';

/** Version 1 has neither a compact form nor a diagonal. */
function readRoot(model: JsonField, version: number, { assign }: Schema, size: number, rank: number): Root | undefined {
  if (version > 1 && model.get('compact').choice([false, true])) return undefined;
  const field = model.get('diagonal');
  const isEmpty = version === 1 || (Array.isArray(field.value) && field.value.length === 0);
  const diagonal = isEmpty ? new Float64Array() : readVector(field, size);
  // `rowLengths` assumes that a row is nonzero in at most one absorbed column, so they must all be of one term.
  const owners = new Set(assign.filter((_, j) => diagonal[j] > 0));
  if (owners.size > 1 || !diagonal.every((value) => value >= 0 && Number.isFinite(value)))
    throw field.mismatch('positive for the columns of one term, and otherwise 0');
  const cols = rank - diagonal.filter((value) => value !== 0).length;
  if (cols < 0) throw field.mismatch(`0 but for at most ${rank} elements`);
  return { dense: columnMajor(readVector(model.get('root'), size * cols), size, cols), diagonal };
}

/** @param kinds Those that a saved model may be of. */
export function readModel(check: Check, json: unknown, kinds: readonly ModelKind[]): ModelParts {
  const model = openSaved(check, json, 'a saved model', FORMAT, VERSION);
  const version = model.get('version').number();
  const name = model.get('kind').choice(kinds.map(({ name }) => name));
  const kind = kinds.find((known) => known.name === name) as ModelKind;
  const schema = readSchema(check, model.get('schema').value, version);
  const names = model.get('names').isAbsent ? schema.names : model.get('names').list((item) => item.text());
  const rank = model.get('rank').integer(0, names.length);
  const [nobs, dfResidual, omitted] = COUNTS.map((count) => model.get(count).integer(0, Number.MAX_SAFE_INTEGER));
  const root = readRoot(model, version, schema, names.length, rank);
  const se = readVector(model.get('se'), names.length);
  if (se.some((value) => value < 0)) throw model.get('se').mismatch('standard errors, none of them negative');
  const covariance = model.get('covariance');
  const estimates = kind.codec.read(model, {
    call: model.get('call').text(),
    schema,
    names,
    hasOffset: model.get('hasOffset').choice([false, true]),
    coefficients: readVector(model.get('coefficients'), names.length),
    se,
    root,
    robust: covariance.isAbsent ? undefined : readCovariance(covariance, names.length, root),
    rank,
    nobs,
    dfResidual,
    omitted,
    ...readNumbers(model, ['deviance']),
    warnings: model.get('warnings').list((item) => item.text()),
  });
  const quartiles = readVector(model.get('residualQuartiles'), 5);
  const digest = { weighted: model.get('weighted').choice([false, true]), residuals: { quartiles } };
  return { kind, estimates, can: { quartiles: () => digest, ...readMargins(model, estimates) } };
}
