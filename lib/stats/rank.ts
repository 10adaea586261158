import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { scratchNumbers } from '../data/scratch.js';
import { allocate } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { readCertainValues, type Values } from './values.js';

/**
 * Each value's rank, from 1, as R's `rank` with `na.last = 'keep'`: ties get their mean rank, and a missing value NaN.
 * @example
 * rank([30, 10, 30, null]); // Float64Array [2.5, 1, 2.5, NaN]
 */
export function rank(x: Values): Float64Array {
  refuseExtra('rank', 1, arguments);
  const check = new Check('rank', 'x');
  const values = readCertainValues(check, 'x', x);
  const ranks = allocate(check, values.length, 1);
  run(check, 'rankValues', values, ranks);
  return ranks;
}

/** @internal */
export interface RankSums {
  readonly sizes: Float64Array;
  readonly sums: Float64Array;
  /** Σ (t³ − t) over the lengths of the runs of ties. */
  readonly ties: number;
}

/**
 * Ranks the values that are not missing together, and adds up the ranks of each of `count` groups.
 * @internal
 */
export function rankSums(check: Check, values: Float64Array, groups: Int32Array, count: number): RankSums {
  const [sizes, sums] = [scratchNumbers(check, count), scratchNumbers(check, count)];
  const { pairs, triples } = run(check, 'sumRanks', values, groups, sizes, sums);
  return { sizes, sums, ties: triples + 3 * pairs };
}
