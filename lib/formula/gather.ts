// Copies a model's response, weights and offset from the rows that are kept.
import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { usedLevels } from '../data/levels.js';
import type { Matrix } from '../matrix/matrix.js';
import { gatherFinite } from './fill.js';
import type { Labelled } from './rows.js';
import type { Variable } from './terms.js';
import { isNumbers, lookUp, type Numbers, positionsIn, type Value, widthOf } from './values.js';

export interface Response {
  /** Deparsed, such as 'log(Volume)'. */
  readonly name: string;
  readonly kind: 'numeric' | 'logical' | 'factor' | 'matrix';
  /** One column, or more for cbind. A factor gives its codes from 0, after unused levels go. */
  readonly values: Matrix;
}

export function gatherResponse(
  check: Check,
  { node, label }: Variable,
  value: Value,
  rows: Int32Array | undefined,
): Response {
  const name = node.kind === 'name' ? node.name : label;
  if (isNumbers(value))
    return { name, kind: widthOf(value) > 1 ? 'matrix' : value.type, values: gatherFinite(check, label, value, rows) };
  const codes = lookUp(value, positionsIn(usedLevels(value, rows), value.levels), 'numeric');
  return { name, kind: 'factor', values: gatherFinite(check, label, codes, rows) };
}

export function gatherWeights(
  check: Check,
  { label, value }: Labelled<Numbers>,
  rows: Int32Array | undefined,
): Float64Array {
  const weights = gatherFinite(check, label, value, rows).data;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0)
      throw check.error(
        'ERR_VALUE',
        `expected weights not to be negative; got ${weights[i]} in ${rowName(check, rows?.[i] ?? i)} of data`,
      );
  }
  return weights;
}

export function gatherOffset(
  check: Check,
  offsets: readonly Labelled<Numbers>[],
  rows: Int32Array | undefined,
): Float64Array | undefined {
  let total: Float64Array | undefined;
  for (const { label, value } of offsets) {
    const part = gatherFinite(check, label, value, rows).data;
    if (total !== undefined) for (let i = 0; i < part.length; i++) part[i] += total[i];
    total = part;
  }
  return total;
}
