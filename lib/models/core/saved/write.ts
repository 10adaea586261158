import type { Check } from '../../../checks/check.js';
import { type StoredNumber, storeNumber } from '../../../checks/json-field.js';
import { inThisRealm } from '../../../native/realm.js';
import { requireHeap } from '../../../native/room.js';
import type { Estimates, QuartileDigest } from '../estimates.js';
import type { ModelKind } from '../kind.js';
import { COUNTS, FORMAT, VERSION, writeNumbers } from './format.js';

/** A loop, since `Array.from` is several times slower, and a root may have a cell for each pair of coefficients. */
function storeNumbers(check: Check, values: ArrayLike<number>, length: number = values.length): StoredNumber[] {
  requireHeap(check, 'the saved model', length * Float64Array.BYTES_PER_ELEMENT);
  const stored = new Array<StoredNumber>(length);
  for (let i = 0; i < length; i++) stored[i] = storeNumber(values[i]);
  return stored;
}

/** Shares nothing with the model. Estimates without a root give the compact form. */
export function writeModel(check: Check, kind: ModelKind, estimates: Estimates, digest: QuartileDigest): unknown {
  const { call, schema, names, hasOffset, coefficients, se, rank, root, warnings } = estimates;
  return {
    format: FORMAT,
    version: VERSION,
    kind: kind.name,
    compact: root === undefined,
    call,
    schema: inThisRealm(structuredClone(schema)),
    ...(names !== schema.names && { names: [...names] }),
    hasOffset,
    coefficients: storeNumbers(check, coefficients),
    se: storeNumbers(check, se),
    rank,
    ...(root && {
      root: storeNumbers(check, root.dense.data, root.dense.rows * root.dense.cols),
      diagonal: storeNumbers(check, root.diagonal),
    }),
    ...writeNumbers(estimates, [...COUNTS, 'deviance']),
    ...kind.codec.write(estimates),
    weighted: digest.weighted,
    residualQuartiles: storeNumbers(check, digest.residuals.quartiles),
    warnings: [...warnings],
  };
}
