import { Check } from '../../checks/check.js';
import { type StoredNumber, storeNumber } from '../../checks/json-field.js';
import { requireHeap } from '../../native/room.js';
import type { GeneralizedEstimates, LinearEstimates, QuartileDigest } from '../estimates.js';
import { COUNTS, FORMAT, GENERALIZED_NUMBERS, LINEAR_NUMBERS, VERSION } from './format.js';

function numbersOf<Name extends string>(source: Readonly<Record<Name, number>>, names: readonly Name[]): object {
  return Object.fromEntries(names.map((name) => [name, storeNumber(source[name])]));
}

/** A loop, since `Array.from` is several times slower, and a root has a cell for each pair of coefficients. */
function storeNumbers(values: ArrayLike<number>): StoredNumber[] {
  requireHeap(new Check('toJSON'), 'the saved model', values.length * Float64Array.BYTES_PER_ELEMENT);
  const stored = new Array<StoredNumber>(values.length);
  for (let i = 0; i < values.length; i++) stored[i] = storeNumber(values[i]);
  return stored;
}

/** Shares nothing with the model. */
export function writeModel(
  estimates: LinearEstimates | GeneralizedEstimates,
  { weighted, residuals }: QuartileDigest,
): unknown {
  const { kind, call, schema, hasOffset, coefficients, se, root, warnings } = estimates;
  return {
    format: FORMAT,
    version: VERSION,
    kind,
    call,
    schema: structuredClone(schema),
    hasOffset,
    coefficients: storeNumbers(coefficients),
    se: storeNumbers(se),
    rank: root.cols,
    root: storeNumbers(root.toFloat64Array()),
    ...numbersOf(estimates, COUNTS),
    ...(kind === 'lm'
      ? numbersOf(estimates, LINEAR_NUMBERS)
      : { family: estimates.family, link: estimates.link, ...numbersOf(estimates, GENERALIZED_NUMBERS) }),
    weighted,
    residualQuartiles: storeNumbers(residuals.quartiles),
    warnings: [...warnings],
  };
}
