import type { Check } from '../../../checks/check.js';
import { inThisRealm } from '../../../native/realm.js';
import type { Estimates } from '../estimates.js';
import type { Capabilities, ModelKind } from '../kind.js';
import { writeCovariance } from './covariance.js';
import { COUNTS, FORMAT, VERSION, writeNumbers } from './format.js';
import { writeMargins } from './margins.js';
import { storeNumbers } from './vectors.js';

/** The saved form, which shares no array with the model. Estimates without a root give the compact form. */
export function writeModel(check: Check, kind: ModelKind, estimates: Estimates, can: Capabilities): unknown {
  const digest = can.quartiles();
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
      ...writeMargins(check, estimates, can),
    }),
    ...(estimates.robust && { covariance: writeCovariance(check, estimates.robust, root) }),
    ...writeNumbers(estimates, [...COUNTS, 'deviance']),
    ...kind.codec.write(estimates),
    weighted: digest.weighted,
    residualQuartiles: storeNumbers(check, digest.residuals.quartiles),
    warnings: [...warnings],
  };
}
