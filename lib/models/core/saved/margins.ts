// What a saved model keeps for marginal means and slopes, beside its covariance.
import type { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { readGrid, writeGrid } from '../../../formula/grid/saved-grid.js';
import { atOnce, runSteps } from '../../../native/steps.js';
import type { Estimates } from '../estimates.js';
import type { Capabilities } from '../kind.js';
import { readVector, storeNumbers } from './vectors.js';

type Margins = Pick<Capabilities, 'grid' | 'nullSpace'>;

export function writeMargins(check: Check, { schema }: Estimates, can: Margins): object {
  const nullSpace = can.nullSpace && runSteps(check, can.nullSpace(check));
  return {
    ...(can.grid && { grid: writeGrid(runSteps(check, can.grid(check)), schema) }),
    ...(nullSpace && {
      nullSpace: { direction: storeNumbers(check, nullSpace.direction), units: storeNumbers(check, nullSpace.units) },
    }),
  };
}

export function readMargins(model: JsonField, { schema, names }: Estimates): Margins {
  const [gridField, nullField] = [model.get('grid'), model.get('nullSpace')];
  const grid = gridField.isAbsent ? undefined : readGrid(gridField, schema);
  const vector = (name: string): Float64Array => readVector(nullField.get(name), names.length);
  const nullSpace = nullField.isAbsent ? undefined : { direction: vector('direction'), units: vector('units') };
  return { grid: grid && (() => atOnce(() => grid)), nullSpace: nullSpace && (() => atOnce(() => nullSpace)) };
}
