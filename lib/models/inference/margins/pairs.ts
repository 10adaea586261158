// Every pair of a family of means, with tests and intervals that allow for how many there are.
import type { Check } from '../../../checks/check.js';
import { criticalValue, logTwoTails, ptukey, qtukey } from '../../../distributions/index.js';
import { newLayout } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { CovarianceInForce } from '../../core/covariance/in-force.js';
import type { ModelParts, NullSpace } from '../../core/kind.js';
import { estimabilityOf, timesVector } from './linear-functions.js';
import type { MeanFunctions } from './mean-functions.js';
import type { Contrast } from './results.js';

export const ADJUSTMENTS = ['tukey', 'bonferroni', 'none'] as const;
export type Adjustment = (typeof ADJUSTMENTS)[number];

const MAX_PAIRS = 500_000;

/** Mean `first` less the later mean `second`; NaN where that is not estimable. */
export interface Difference {
  readonly first: number;
  readonly second: number;
  readonly estimate: number;
  readonly stdError: number;
  /** Where each test has degrees of freedom of its own. */
  readonly df?: number;
}

export function requireFewPairs(check: Check, means: number, families: number = 1): void {
  const pairs = (families * means * (means - 1)) / 2;
  if (pairs > MAX_PAIRS) throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_PAIRS} pairs; got ${pairs}`);
}

/** In R's order: the first mean with each later one, then the second. */
export function eachPair(
  count: number,
  difference: (first: number, second: number) => [estimate: number, stdError: number],
): Difference[] {
  const pairs: Difference[] = [];
  for (let first = 0; first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      const [estimate, stdError] = difference(first, second);
      pairs.push({ first, second, estimate, stdError });
    }
  }
  return pairs;
}

/** The rows of L minus a common row, so that what the means share does not cost their differences any precision. */
function centred(check: Check, { data, rows, cols }: Strided, start: number, count: number): Strided {
  const l = newLayout(check, count, cols);
  for (let j = 0; j < cols; j++) {
    const column = data.subarray(j * rows + start, j * rows + start + count);
    const origin = column.find(Number.isFinite) ?? 0;
    for (let i = 0; i < count; i++) l.data[i + j * count] = column[i] - origin;
  }
  return l;
}

/** The pairwise differences among the `count` means from `start` on, which are numbered from 0 in the result. */
export function* differencesOf(
  check: Check,
  { kind, estimates }: ModelParts,
  covariance: CovarianceInForce,
  nullSpace: NullSpace | undefined,
  { l: all, offsets }: MeanFunctions,
  start: number,
  count: number,
): Steps<Difference[]> {
  const l = centred(check, all, start, count);
  const values = timesVector(l, covariance.estimates.coefficients).map((value, i) => value + offsets[start + i]);
  const isEstimable = estimabilityOf(l, nullSpace);
  const { data: v } = yield* covariance.transform(l);
  const pairs = eachPair(count, (a, b) => {
    if (!isEstimable(a, b)) return [Number.NaN, Number.NaN];
    return [values[a] - values[b], Math.sqrt(v[a * (count + 1)] + v[b * (count + 1)] - 2 * v[a + b * count])];
  });
  if (kind.satterthwaite === undefined) return pairs;
  const dfAt = yield* kind.satterthwaite.ofRows(check, estimates, l);
  return pairs.map((pair) => ({ ...pair, df: dfAt(pair.first, pair.second) }));
}

/** As in emmeans, only the estimable pairs count, so a family may have a fractional number of means. */
export function familySize(differences: readonly Difference[], adjust: Adjustment): number {
  const tests = Math.max(1, differences.filter(({ estimate }) => !Number.isNaN(estimate)).length);
  return adjust === 'tukey' ? (1 + Math.sqrt(1 + 8 * tests)) / 2 : tests;
}

/** @param size For Tukey's method the number of means, and for Bonferroni's the number of tests. */
export function testDifferences(
  differences: readonly Difference[],
  adjust: Adjustment,
  size: number,
  df: number,
  level: number,
): Omit<Contrast, 'contrast'>[] {
  if (differences[0]?.df !== undefined)
    return differences.flatMap(({ df: own = df, ...difference }) =>
      testDifferences([difference], adjust, size, own, level),
    );
  const statistics = Float64Array.from(differences, ({ estimate, stdError }) => estimate / stdError);
  // The range of two means is their difference, for which the t distribution is more accurate.
  const isRange = adjust === 'tukey' && size > 2;
  // As in R, the studentised range needs 2 degrees of freedom.
  const rangeDf = df >= 2 ? df : Number.NaN;
  const tests = adjust === 'bonferroni' ? size : 1;
  const pValues = isRange
    ? ptukey(
        statistics.map((t) => Math.SQRT2 * Math.abs(t)),
        size,
        rangeDf,
        { lowerTail: false },
      )
    : statistics.map((t) => Math.min(1, tests * Math.exp(logTwoTails(t, df))));
  const critical = isRange ? qtukey(level, size, rangeDf) / Math.SQRT2 : criticalValue((1 - level) / tests, df);
  return differences.map(({ estimate, stdError }, k) => ({
    estimate,
    stdError,
    df: Number.isNaN(estimate) ? Number.NaN : df,
    statistic: statistics[k],
    pValue: pValues[k],
    lower: estimate - critical * stdError,
    upper: estimate + critical * stdError,
  }));
}
