import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { pt, qt } from '../distributions/index.js';
import { isArrayLike } from '../matrix/vectors.js';
import type { NamedNumber } from '../print/htest.js';
import { intervalOf, pValueOf, readFinite, stateAlternative, testResult } from './test-result.js';
import {
  type NamedSample,
  pairedDifferences,
  type Samples,
  type TwoSampleTest,
  twoSampleTest,
  valuesOf,
} from './two-samples.js';
import {
  finiteMoments,
  type Moments,
  type Numeric,
  readCount,
  readNumeric,
  tooFewValues,
  type Values,
} from './values.js';

/** A sample's values, or its summary `{ n, mean, sd }`, as from SQL's `count`, `avg` and `stddev_samp`. */
export type Sample = Values | { n: Numeric; mean: Numeric | null; sd: Numeric | null };

/** The options of `tTest`. */
export interface TTestOptions {
  /** The mean, or the difference of the means, under the null hypothesis; 0 by default. */
  mu?: number | undefined;
  /** Whether the samples are paired, in which case the differences x − y are tested. */
  paired?: boolean | undefined;
  /** Pools the two variances, in place of Welch's approximation. */
  varEqual?: boolean | undefined;
}

interface Contrast {
  readonly method: string;
  readonly quantity: string;
  readonly estimates: readonly NamedNumber[];
  /** The estimate minus `mu`. */
  estimateMinus(mu: number): number;
  readonly se: number;
  readonly df: number;
}

function isSummary(given: unknown): given is Record<'n' | 'mean' | 'sd', unknown> {
  return (
    typeof given === 'object' &&
    given !== null &&
    !isArrayLike(given) &&
    (describe(given) === 'an object' || 'mean' in given)
  );
}

function summaryMoments(check: Check, what: string, given: Record<'n' | 'mean' | 'sd', unknown>): Moments {
  const n = readCount(check, `${what}.n`, given.n, 1);
  const center = readNumeric(check, `${what}.mean`, given.mean);
  // SQL gives null for the standard deviation of one row.
  const sd = n === 1 ? 0 : readNumeric(check, `${what}.sd`, given.sd);
  const squares = sd * sd * (n - 1);
  if (sd >= 0 && Number.isFinite(squares)) return { n, center, rest: 0, squares };
  throw check.mismatch('ERR_VALUE', `${what}.sd`, 'at least 0, with a finite square', given.sd);
}

function sampleMoments(check: Check, samples: Samples, sample: NamedSample, least: number): Moments {
  const { what, given } = sample;
  const moments = isSummary(given)
    ? summaryMoments(check, what, given)
    : finiteMoments(check, what, valuesOf(check, samples, sample));
  if (moments.n < least) throw tooFewValues(check, what, least, moments.n);
  return moments;
}

function oneMean(check: Check, samples: Samples, paired: boolean): Contrast {
  if (paired && (isSummary(samples.x.given) || isSummary(samples.y?.given)))
    throw check.error(
      'ERR_VALUE',
      'expected values for paired; got a summary. Give the summary of the differences as one sample',
    );
  const sample = paired ? { what: 'x - y', given: pairedDifferences(check, samples) } : samples.x;
  const { n, center, rest, squares } = sampleMoments(check, samples, sample, 2);
  return {
    method: paired ? 'Paired t-test' : 'One Sample t-test',
    quantity: paired ? 'mean difference' : 'mean',
    estimates: [[paired ? 'mean difference' : 'mean of x', center + rest]],
    estimateMinus: (mu) => center - mu + rest,
    se: Math.sqrt(squares / (n - 1) / n),
    df: n - 1,
  };
}

function welch(x: Moments, y: Moments): { se: number; df: number } {
  const [ofX, ofY] = [x, y].map(({ n, squares }) => squares / (n - 1) / n);
  const total = ofX + ofY;
  return { se: Math.sqrt(total), df: 1 / ((ofX / total) ** 2 / (x.n - 1) + (ofY / total) ** 2 / (y.n - 1)) };
}

function pooled(check: Check, x: Moments, y: Moments): { se: number; df: number } {
  const df = x.n + y.n - 2;
  if (df < 1) throw tooFewValues(check, 'the two samples together', 3, x.n + y.n);
  return { se: Math.sqrt(((x.squares + y.squares) / df) * (1 / x.n + 1 / y.n)), df };
}

function twoMeans(check: Check, samples: Samples, second: NamedSample, varEqual: boolean): Contrast {
  const [x, y] = [samples.x, second].map((sample) => sampleMoments(check, samples, sample, varEqual ? 1 : 2));
  const { groups } = samples;
  const names = groups?.map((level) => `mean in group ${level}`) ?? ['mean of x', 'mean of y'];
  return {
    method: `${varEqual ? '' : 'Welch '}Two Sample t-test`,
    quantity: `difference in means${groups ? ` between group ${groups[0]} and group ${groups[1]}` : ''}`,
    estimates: [x, y].map(({ center, rest }, k) => [names[k], center + rest]),
    estimateMinus: (mu) => x.center - y.center - mu + (x.rest - y.rest),
    ...(varEqual ? pooled(check, x, y) : welch(x, y)),
  };
}

/**
 * Student's and Welch's tests of means, as R's `t.test`. The interval is for the first mean minus the second.
 * @throws `ERR_DATA` where the values are too few, or nearly constant.
 * @example
 * tTest('breaks ~ wool', warpbreaks).pValue; // 0.1098
 * tTest({ n: 2000, mean: 10.2, sd: 4.1 }, { n: '2100', mean: '10.6', sd: '4.3' }).confInt; // [-0.657, -0.143]
 */
export const tTest: TwoSampleTest<Sample, TTestOptions> = twoSampleTest(
  'tTest',
  ['mu', 'paired', 'varEqual'],
  (check, { samples, options, hypothesis }) => {
    const mu = options.mu === undefined ? 0 : readFinite(check, 'mu', options.mu);
    const paired = check.flag('paired', options.paired) ?? false;
    const varEqual = check.flag('varEqual', options.varEqual) ?? false;
    const { method, quantity, estimates, estimateMinus, se, df } =
      paired || samples.y === undefined
        ? oneMean(check, samples, paired)
        : twoMeans(check, samples, samples.y, varEqual);
    if (estimates.some(([, mean]) => se <= 10 * Number.EPSILON * Math.abs(mean)))
      throw check.error('ERR_DATA', 'expected values that vary; the data are essentially constant');
    const t = estimateMinus(mu) / se;
    const { alternative } = hypothesis;
    return testResult(
      {
        method,
        dataName: samples.dataName,
        statistic: ['t', t],
        parameters: [['df', df]],
        pValue: pValueOf(alternative, (lowerTail) => pt(t, df, { lowerTail })),
        alternative: stateAlternative(alternative, quantity, mu),
        interval: intervalOf(
          hypothesis,
          [-Infinity, Infinity],
          (side, alpha) => estimateMinus(0) - side * qt(alpha, df) * se,
        ),
        estimates,
        warnings: samples.warnings,
      },
      samples.groups,
    );
  },
);
