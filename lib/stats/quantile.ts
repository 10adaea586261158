import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { scratchCodes, scratchNumbers } from '../data/scratch.js';
import { asVector, type VectorLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import { countPresent, readCertainValues, type Values } from './values.js';

/** The options of `quantile`. */
export interface QuantileOptions {
  /**
   * Which of Hyndman and Fan's nine definitions of a quantile to use; 7 by default, as in R and SQL's
   * `percentile_cont`.
   */
  type?: number | undefined;
  /** Leaves out missing values, which are otherwise an error. */
  skipMissing?: boolean | undefined;
}

/** The plotting positions (k − a) / (n + 1 − a − b) of the types 4 to 9. */
const POSITIONS = [
  [0, 1],
  [0.5, 0.5],
  [0, 0],
  [1, 1],
  [1 / 3, 1 / 3],
  [3 / 8, 3 / 8],
];
/** As in R, a position this near to a whole number is taken for it. */
const FUZZ = 4 * Number.EPSILON;
/** As in R, a probability may be this far outside 0 to 1, as one from a sum of steps is. */
const SLACK = 100 * Number.EPSILON;

/** The rank, from 1, at or below the quantile, and the weight of the next one. */
function locate(n: number, p: number, type: number): [rank: number, weight: number] {
  if (type <= 3) {
    const position = type === 3 ? n * p - 0.5 : n * p;
    const rank = Math.floor(position * (1 + FUZZ));
    if (type === 3 ? position !== rank : position > rank) return [rank, 1];
    return [rank, [0, 0.5, Math.abs(rank % 2)][type - 1]];
  }
  const [a, b] = POSITIONS[type - 4];
  const position = a + p * (n + 1 - a - b);
  const fuzz = type === 7 ? 0 : FUZZ;
  const rank = Math.floor(position * (1 + fuzz));
  return [rank, position - rank < fuzz ? 0 : position - rank];
}

/**
 * Finds quantiles by selection, without a full sort. `n` is the number of values that are not missing.
 * @internal
 */
export function quantilesOf(
  check: Check,
  values: Float64Array,
  n: number,
  probs: Float64Array,
  type: number,
): Float64Array {
  if (n === 0) return probs.map(() => Number.NaN);
  const within = (rank: number): number => Math.min(n, Math.max(1, rank)) - 1;
  const places = Array.from(probs, (p) => (Number.isNaN(p) ? undefined : locate(n, Math.min(1, Math.max(0, p)), type)));
  const wanted = new Set(places.flatMap((place) => (place ? [within(place[0]), within(place[0] + 1)] : [])));
  const [ranks, found] = [scratchCodes(check, wanted.size), scratchNumbers(check, wanted.size)];
  ranks.set([...wanted]);
  run(check, 'selectRanks', values, ranks.sort(), found);
  const byRank = new Map(Array.from(ranks, (rank, k) => [rank, found[k]]));
  return Float64Array.from(places, (place) => {
    if (place === undefined) return Number.NaN;
    const [rank, weight] = place;
    const [below, above] = [rank, rank + 1].map((k) => byRank.get(within(k)) as number);
    if (weight === 0 || below === above) return below;
    return weight === 1 ? above : (1 - weight) * below + weight * above;
  });
}

/**
 * Sample quantiles, as R's `quantile`, in time proportional to the length of x.
 * @throws `ERR_DATA` for a missing value, unless `skipMissing`, and for text such as '1,200' that could be either of
 *   two numbers.
 * @example
 * quantile([1, 2, 3, 4, 10], [0.5, 0.9]); // Float64Array [3, 7.6]
 */
export function quantile(x: Values, probs: VectorLike, options?: QuantileOptions | undefined): Float64Array;
/** One quantile. */
export function quantile(x: Values, probs: number, options?: QuantileOptions | undefined): number;
export function quantile(x: Values, probs: VectorLike | number, options?: QuantileOptions): Float64Array | number {
  refuseExtra('quantile', 3, arguments);
  const check = new Check('quantile', 'x');
  const given = check.options(options, ['type', 'skipMissing']);
  const type = given.type === undefined ? 7 : check.integer('type', given.type, 1, 9);
  const skipMissing = check.flag('skipMissing', given.skipMissing) ?? false;
  const shares = typeof probs === 'number' ? Float64Array.of(probs) : asVector(check, 'probs', probs);
  const outside = shares.find((p) => p < -SLACK || p > 1 + SLACK);
  if (outside !== undefined) throw check.mismatch('ERR_VALUE', 'probs', 'from 0 to 1', outside);
  const values = readCertainValues(check, 'x', x);
  const n = countPresent(values);
  if (n < values.length && !skipMissing) {
    const place = `x[${values.findIndex(Number.isNaN)}]`;
    throw check.error(
      'ERR_DATA',
      `expected x to have no missing value; ${place} is missing. skipMissing leaves such values out`,
    );
  }
  const found = quantilesOf(check, values, n, shares, type);
  return typeof probs === 'number' ? found[0] : found;
}
