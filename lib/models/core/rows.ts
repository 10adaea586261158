import { Check } from '../../checks/check.js';
import type { ModelFrame } from '../../formula/frame.js';
import { run } from '../../native/call.js';
import type { Residuals } from '../../print/index.js';

// Vectors with one element for each row of a model frame.

/** A copy for the caller; under `missing: 'exclude'`, with `filler` in the places of the rows that were left out. */
export function padded(
  { missing, omitted }: Pick<ModelFrame, 'missing' | 'omitted'>,
  values: Float64Array,
  filler: number = Number.NaN,
): Float64Array {
  if (missing !== 'exclude' || omitted.length === 0) return values.slice();
  const result = new Float64Array(values.length + omitted.length);
  for (let i = 0, skipped = 0; i < result.length; i++) {
    const isOmitted = skipped < omitted.length && omitted[skipped] === i;
    result[i] = isOmitted ? filler : values[i - skipped];
    if (isOmitted) skipped++;
  }
  return result;
}

/** `f(i)` for each i below `length`; several times quicker than a typed array's `map`. */
export function tabulate(length: number, f: (i: number) => number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = f(i);
  return result;
}

export function dataRow({ dataRows }: Pick<ModelFrame, 'dataRows'>, i: number): number {
  return dataRows === undefined ? i : dataRows[i];
}

export function quartilesOf(values: Float64Array): { quartiles: Float64Array } {
  const quartiles = new Float64Array(5);
  run(new Check('summary'), 'fiveQuantiles', values.slice(), quartiles);
  return { quartiles };
}

/** Labelled as R labels rows, from 1. */
export function listOf(frame: ModelFrame, values: Float64Array): Residuals {
  return { values, labels: Array.from(values, (_, i) => String(dataRow(frame, i) + 1)) };
}
