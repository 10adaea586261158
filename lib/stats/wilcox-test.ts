import type { Check } from '../checks/check.js';
import { scratchCodes, scratchNumbers } from '../data/scratch.js';
import { pnorm } from '../distributions/index.js';
import { run } from '../native/call.js';
import { MAX_EXACT_VALUES, MAX_RANK_SUM_PAIRS } from './limits.js';
import { rankSums } from './rank.js';
import {
  type Alternative,
  pValueOf,
  readFinite,
  stateAlternative,
  symmetricPValue,
  testResult,
  tooLargeForExact,
} from './test-result.js';
import {
  type NamedSample,
  pairedDifferences,
  type Samples,
  type TwoSampleTest,
  twoSampleTest,
  valuesOf,
} from './two-samples.js';
import { tooFewValues, type Values } from './values.js';

/** The options of `wilcoxTest`. */
export interface WilcoxTestOptions {
  /** The location, or the shift from y to x, under the null hypothesis; 0 by default. */
  mu?: number | undefined;
  /** Whether the samples are paired, in which case the differences x − y are tested. */
  paired?: boolean | undefined;
  /**
   * Whether to compute an exact p-value. By default it is exact where each sample has under 50 values. With ties or
   * zeroes it is never exact.
   */
  exact?: boolean | undefined;
  /** Whether the normal approximation has a continuity correction; true by default. */
  correct?: boolean | undefined;
}

const SMALL_SAMPLE = 50;

/** Under the null hypothesis it is symmetric, from 0 to `most`. */
interface RankStatistic {
  readonly test: string;
  readonly symbol: string;
  readonly value: number;
  readonly most: number;
  readonly variance: number;
  readonly isSmall: boolean;
  /** What rules out the exact distribution. */
  readonly obstacles: readonly string[];
  lowerTail(q: number): number;
}

function signedRank(check: Check, what: string, values: Float64Array, mu: number): RankStatistic {
  const [distances, signs] = [scratchNumbers(check, values.length), scratchCodes(check, values.length)];
  let zeroes = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] - mu;
    if (value === 0) zeroes++;
    distances[i] = value === 0 ? Number.NaN : Math.abs(value);
    signs[i] = Number(value > 0);
  }
  const { sizes, sums, ties } = rankSums(check, distances, signs, 2);
  const n = sizes[0] + sizes[1];
  if (n + zeroes === 0) throw tooFewValues(check, what, 1, 0);
  return {
    test: 'signed rank',
    symbol: 'V',
    value: sums[1],
    most: (n * (n + 1)) / 2,
    variance: (n * (n + 1) * (2 * n + 1)) / 24 - ties / 48,
    isSmall: n < SMALL_SAMPLE,
    obstacles: [...(ties > 0 ? ['ties'] : []), ...(zeroes > 0 ? ['zeroes'] : [])],
    lowerTail(q) {
      if (n > MAX_EXACT_VALUES) throw tooLargeForExact(check, `at most ${MAX_EXACT_VALUES} values`, n);
      return run(check, 'signedRankTail', q, n);
    },
  };
}

function rankSum(check: Check, samples: Samples, second: NamedSample, mu: number): RankStatistic {
  const [x, y] = [valuesOf(check, samples, samples.x), valuesOf(check, samples, second)];
  const both = scratchNumbers(check, x.length + y.length);
  both.set(x);
  both.set(y, x.length);
  if (mu !== 0) for (let i = 0; i < x.length; i++) both[i] -= mu;
  const { sizes, sums, ties } = rankSums(check, both, scratchCodes(check, both.length).fill(1, x.length), 2);
  const [m, n] = sizes;
  if (m === 0 || n === 0) throw tooFewValues(check, (m === 0 ? samples.x : second).what, 1, 0);
  return {
    test: 'rank sum',
    symbol: 'W',
    value: sums[0] - (m * (m + 1)) / 2,
    most: m * n,
    variance: ((m * n) / 12) * (m + n + 1 - ties / ((m + n) * (m + n - 1))),
    isSmall: m < SMALL_SAMPLE && n < SMALL_SAMPLE,
    obstacles: ties > 0 ? ['ties'] : [],
    lowerTail(q) {
      if (m * n > MAX_RANK_SUM_PAIRS)
        throw tooLargeForExact(check, `sizes whose product is at most ${MAX_RANK_SUM_PAIRS}`, m * n);
      return run(check, 'rankSumTail', q, m, n);
    },
  };
}

function approximatePValue(
  { value, most, variance }: RankStatistic,
  alternative: Alternative,
  correct: boolean,
): number {
  const gap = value - most / 2;
  const direction = { 'two.sided': Math.sign(gap), less: -1, greater: 1 }[alternative];
  const z = (gap - (correct ? direction / 2 : 0)) / Math.sqrt(Math.max(0, variance));
  return pValueOf(alternative, (lowerTail) => pnorm(z, { lowerTail }));
}

/**
 * Wilcoxon's signed-rank test of one sample or of pairs, and the rank-sum (Mann–Whitney) test of two samples, as R's
 * `wilcox.test`.
 * @throws `ERR_TOO_LARGE` where `exact` is true and the samples exceed the limit for an exact test.
 * @example
 * wilcoxTest([1.1, 2.3, 3.4], [2.9, 4.2, 5.7, 6.1]).pValue; // 0.1143
 */
export const wilcoxTest: TwoSampleTest<Values, WilcoxTestOptions> = twoSampleTest(
  'wilcoxTest',
  ['mu', 'paired', 'exact', 'correct'],
  (check, { samples, options, hypothesis }) => {
    const mu = options.mu === undefined ? 0 : readFinite(check, 'mu', options.mu);
    const paired = check.flag('paired', options.paired) ?? false;
    const exact = check.flag('exact', options.exact);
    const correct = check.flag('correct', options.correct) ?? true;
    const { x, y, dataName, warnings } = samples;
    let statistic: RankStatistic;
    if (paired) statistic = signedRank(check, 'x - y', pairedDifferences(check, samples), mu);
    else if (y === undefined) statistic = signedRank(check, x.what, valuesOf(check, samples, x), mu);
    else statistic = rankSum(check, samples, y, mu);

    const { test, symbol, value, most, obstacles, lowerTail } = statistic;
    const wantsExact = exact ?? statistic.isSmall;
    const isExact = wantsExact && obstacles.length === 0;
    if (wantsExact) warnings.push(...obstacles.map((obstacle) => `cannot compute exact p-value with ${obstacle}`));
    const { alternative } = hypothesis;
    const approximate = correct ? 'test with continuity correction' : 'test';
    return testResult(
      {
        method: `Wilcoxon ${test} ${isExact ? 'exact test' : approximate}`,
        dataName,
        statistic: [symbol, value],
        pValue: isExact
          ? symmetricPValue(alternative, value, most, lowerTail)
          : approximatePValue(statistic, alternative, correct),
        alternative: stateAlternative(alternative, y === undefined ? 'location' : 'location shift', mu),
        warnings,
      },
      samples.groups,
    );
  },
);
