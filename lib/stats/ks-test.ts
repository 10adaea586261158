import type { Check } from '../checks/check.js';
import { run } from '../native/call.js';
import { limitingTail, oneSidedTail, twoSidedTail } from './kolmogorov.js';
import { MAX_EXACT_VALUES, MAX_SMIRNOV_PAIRS } from './limits.js';
import { type Alternative, type TestOptions, type TestResult, testResult, tooLargeForExact } from './test-result.js';
import { type NamedSample, type Samples, type TwoSampleTest, twoSampleTest, valuesOf } from './two-samples.js';
import { countPresent, sortedValues, tooFewValues, type Values } from './values.js';

/** The options of `ksTest`. */
export interface KsTestOptions {
  /**
   * Whether to compute an exact p-value. By default it is exact for two samples whose sizes have a product under
   * 10,000, with or without ties, and for one sample of under 100 values without ties.
   */
  exact?: boolean | undefined;
}

/** `ksTest` also compares one sample with a continuous distribution function. */
export interface KsTest extends TwoSampleTest<Values, KsTestOptions> {
  (x: Values, y: (value: number) => number, options?: (TestOptions & KsTestOptions) | undefined): TestResult;
}

/** By how much rounding may make a distribution function fall. */
const CDF_ROUNDING = 1e-9;

interface Departure {
  readonly distance: number;
  /** The size of the one sample whose statistic would have the same limit. */
  readonly size: number;
  readonly exactTail: number | undefined;
}

function fromSample(
  check: Check,
  samples: Samples,
  second: NamedSample,
  alternative: Alternative,
  exact: boolean | undefined,
): Departure {
  const [[x, m], [y, n]] = [samples.x, second].map((sample) => {
    const values = valuesOf(check, samples, sample);
    const count = countPresent(values);
    if (count === 0) throw tooFewValues(check, sample.what, 1, 0);
    return [values, count] as const;
  });
  const isExact = exact ?? m * n < 10_000;
  if (isExact && m * n > MAX_SMIRNOV_PAIRS)
    throw tooLargeForExact(check, `sizes whose product is at most ${MAX_SMIRNOV_PAIRS}`, m * n);
  const { distance, hasTies, exactTail } = run(check, 'compareDistributions', x, y, alternative, isExact);
  if (hasTies && !isExact) samples.warnings.push('p-value will be approximate in the presence of ties');
  return { distance, size: (m * n) / (m + n), exactTail: isExact ? exactTail : undefined };
}

/**
 * The greatest distance between the sample's distribution function and `cdf`. Both ascend, so the ends of a run of
 * values bound the distance within it, and most runs of a large sample need no call of `cdf`.
 */
function greatestDistance(
  check: Check,
  sorted: Float64Array,
  cdf: (value: number) => unknown,
  alternative: Alternative,
): number {
  const n = sorted.length;
  const [countsAbove, countsBelow] = [alternative !== 'less', alternative !== 'greater'];
  const bound = (first: number, last: number, low: number, high: number): number =>
    Math.max(countsAbove ? (last + 1) / n - low : 0, countsBelow ? high - first / n : 0);
  let greatest = 0;
  // Search breadth first, so that a large distance is found early and prunes the rest.
  const stretches = [[0, n - 1, 0, 1]];
  for (const [first, last, low, high] of stretches) {
    if (first > last || bound(first, last, low, high) <= greatest) continue;
    const i = Math.floor((first + last) / 2);
    const p = cdf(sorted[i]);
    if (typeof p !== 'number' || !(p >= low - CDF_ROUNDING && p <= high + CDF_ROUNDING))
      throw check.mismatch(
        'ERR_VALUE',
        `y(${sorted[i]})`,
        'from 0 to 1 and ascending, as a distribution function is',
        p,
      );
    greatest = Math.max(greatest, bound(i, i, p, p));
    stretches.push([first, i - 1, low, p], [i + 1, last, p, high]);
  }
  return greatest;
}

function fromFunction(
  check: Check,
  samples: Samples,
  cdf: (value: number) => unknown,
  alternative: Alternative,
  exact: boolean | undefined,
): Departure {
  const sorted = sortedValues(check, valuesOf(check, samples, samples.x));
  const n = sorted.length;
  if (n === 0) throw tooFewValues(check, 'x', 1, 0);
  let hasTies = false;
  for (let i = 1; i < n && !hasTies; i++) hasTies = sorted[i] === sorted[i - 1];
  if (hasTies) samples.warnings.push('ties should not be present for the one-sample Kolmogorov-Smirnov test');
  const distance = greatestDistance(check, sorted, cdf, alternative);
  if (!(exact ?? (n < 100 && !hasTies))) return { distance, size: n, exactTail: undefined };
  if (n > MAX_EXACT_VALUES) throw tooLargeForExact(check, `at most ${MAX_EXACT_VALUES} values`, n);
  return { distance, size: n, exactTail: (alternative === 'two.sided' ? twoSidedTail : oneSidedTail)(distance, n) };
}

/**
 * The Kolmogorov–Smirnov test, as R's `ks.test`. The alternative 'less' is that the distribution function of x lies
 * below that of y, so that the values of x tend to be larger.
 * @throws `ERR_TOO_LARGE` where `exact` is true and the samples exceed the limit for an exact test.
 * @example
 * ksTest([1.1, 2.3, 3.4], [2.9, 4.2, 5.7, 6.1]).statistic; // 0.75
 * ksTest([0.1, -0.8, 1.3], (value) => pnorm(value)).statistic; // 0.2365
 */
export const ksTest: KsTest = twoSampleTest('ksTest', ['exact'], (check, { samples, options, hypothesis }) => {
  const exact = check.flag('exact', options.exact);
  const { alternative } = hypothesis;
  const { y } = samples;
  if (y === undefined)
    throw check.error(
      'ERR_TYPE',
      'expected a second sample or a distribution function to compare with; got one sample',
    );
  const cdf = typeof y.given === 'function' ? (y.given as (value: number) => unknown) : undefined;
  const { distance, size, exactTail } = cdf
    ? fromFunction(check, samples, cdf, alternative, exact)
    : fromSample(check, samples, y, alternative, exact);
  const isTwoSided = alternative === 'two.sided';
  const [first, second] = samples.groups ?? ['x', 'y'];
  const direction = `the CDF of ${first} lies ${alternative === 'less' ? 'below' : 'above'} ${cdf ? 'the null hypothesis' : `that of ${second}`}`;
  return testResult(
    {
      method: `${exactTail === undefined ? 'Asymptotic' : 'Exact'} ${cdf ? 'one' : 'two'}-sample Kolmogorov-Smirnov test`,
      dataName: cdf ? 'x' : samples.dataName,
      statistic: [{ 'two.sided': 'D', less: 'D^-', greater: 'D^+' }[alternative], distance],
      pValue:
        exactTail ?? (isTwoSided ? limitingTail(Math.sqrt(size) * distance) : Math.exp(-2 * size * distance ** 2)),
      alternative: isTwoSided ? 'two-sided' : direction,
      warnings: samples.warnings,
    },
    samples.groups,
  );
});
