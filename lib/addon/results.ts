import type { Check } from '../checks/check.js';
import { matrixOf } from '../matrix/matrix.js';
import { columnMajor } from '../matrix/storage.js';
import { fieldsOf, type ResultType } from './signature.js';

/** A flattened result; or a C++ failure, as a word for its kind followed by its text; or an error from allocating. */
export type Outcome = unknown[] | string | Error;

/** Matches the text of an assertion that two sizes are equal. */
const ABOUT_SHAPE = /(rows|cols|size)(\(\))?\s*==|==\s*[\w.>()-]*(rows|cols|size)\(\)/i;

function errorOf(check: Check, failure: string): Error {
  const space = failure.indexOf(' ');
  const text = failure.slice(space + 1);
  switch (failure.slice(0, space)) {
    case 'assertion':
      return check.error(ABOUT_SHAPE.test(text) ? 'ERR_SHAPE' : 'ERR_VALUE', `an Eigen assertion failed: ${text}`);
    case 'memory':
      return check.error('ERR_TOO_LARGE', 'could not allocate the memory that it needs');
    default:
      return check.error('ERR_VALUE', text);
  }
}

function assemble(check: Check, type: ResultType, next: () => unknown): unknown {
  switch (type.kind) {
    case 'void':
      return undefined;
    case 'boolean':
      return next() !== 0;
    case 'object':
      return Object.fromEntries(fieldsOf(type).map(([name, field]) => [name, assemble(check, field, next)]));
    case 'matrix':
    case 'vector': {
      const [data, rows, cols] = [next() as Float64Array, next(), next()];
      if (type.kind === 'vector') return data;
      return matrixOf(columnMajor(data, check.size("a result's rows", rows), check.size("a result's columns", cols)));
    }
    default:
      return next();
  }
}

/** Returns the call's result, or throws its failure. */
export function resultOf(check: Check, type: ResultType, outcome: Outcome): unknown {
  if (typeof outcome === 'string') throw errorOf(check, outcome);
  if (!Array.isArray(outcome)) throw outcome;
  let position = 0;
  return assemble(check, type, () => outcome[position++]);
}
