import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { pchisq, pnorm, qnorm } from '../distributions/index.js';
import { asVector, isArrayLike, type VectorLike } from '../matrix/vectors.js';
import type { NamedNumber, TestReport } from '../print/htest.js';
import { SMALL_COUNT, SMALL_COUNTS_WARNING } from './counts.js';
import {
  type Hypothesis,
  intervalOf,
  readHypothesis,
  readShare,
  stateAlternative,
  TEST_OPTIONS,
  type TestOptions,
  type TestResult,
  testResult,
} from './test-result.js';
import { type Numeric, readMixedValues, readNumeric, requireSameLength, type Values } from './values.js';

/** The options of `propTest`. */
export interface PropTestOptions extends TestOptions {
  /**
   * The probability of success under the null hypothesis, or one for each group. By default it is 0.5 for one group,
   * and several groups are tested for equality.
   */
  p?: number | VectorLike | undefined;
  /** Whether one or two groups get Yates' continuity correction; true by default. */
  correct?: boolean | undefined;
}

const MAX_LISTED = 20;

interface Group {
  readonly x: number;
  readonly n: number;
  /** Under the null hypothesis, where that is given. */
  readonly p: number | undefined;
}

/** As a call in R would spell them. */
function spell(values: Float64Array): string {
  if (values.length === 1) return String(values[0]);
  return `c(${values.subarray(0, MAX_LISTED).join(', ')}${values.length > MAX_LISTED ? ', ...' : ''})`;
}

function readGroups(
  check: Check,
  successes: unknown,
  trials: unknown,
  p: unknown,
  warnings: string[],
): [Group[], string] {
  const read = (what: string, given: unknown): Float64Array =>
    isArrayLike(given)
      ? readMixedValues(check, what, given, warnings)
      : Float64Array.of(readNumeric(check, what, given));
  const [xs, ns] = [read('successes', successes), read('trials', trials)];
  requireSameLength(check, 'successes and trials', xs, ns);
  const given = p === undefined && xs.length === 1 ? 0.5 : p;
  let ps: Float64Array | undefined;
  if (given !== undefined) {
    ps = isArrayLike(given) ? asVector(check, 'p', given) : xs.map(() => check.number('p', given));
    requireSameLength(check, 'successes and p', xs, ps);
  }
  const all = Array.from(xs, (x, i) => ({ x, n: ns[i], p: ps && readShare(check, 'p', ps[i]) }));
  const groups = all.filter(({ x, n }) => !Number.isNaN(x) && !Number.isNaN(n));
  // Without `p`, the groups are compared with one another, so two must be left.
  const least = ps === undefined ? 2 : 1;
  if (groups.length < least)
    throw check.error(
      'ERR_DATA',
      `expected at least ${least} of the groups to have no missing count; got ${groups.length}`,
    );
  for (const { x, n } of groups) {
    if (!(n > 0 && Number.isFinite(n))) throw check.mismatch('ERR_VALUE', 'trials', 'finite and above 0', n);
    if (x < 0 || x > n) throw check.mismatch('ERR_VALUE', 'successes', `from 0 to the ${n} trials`, x);
  }
  if (groups.some(({ x }) => x > 0 && x < 1) && groups.every(({ x }) => x <= 1))
    warnings.push('successes look like rates, but were taken as counts; multiply rates by the trials');
  const nulls = ps ? `, null ${ps.length === 1 ? 'probability' : 'probabilities'} ${spell(ps)}` : '';
  return [groups, `${spell(xs)} out of ${spell(ns)}${nulls}`];
}

interface Comparison extends Pick<TestReport, 'interval' | 'nullValues'> {
  readonly title: string;
  readonly correction: number;
  /** The sign of the departure from the null hypothesis, where it has one. */
  readonly direction?: number;
}

/** With Wilson's interval. */
function oneProportion({ x, n, p = 0.5 }: Group, yates: number, hypothesis: Hypothesis): Comparison {
  const correction = Math.min(yates, Math.abs(x - n * p));
  const limit = (side: number, alpha: number): number => {
    const z = -qnorm(alpha);
    const shifted = x / n + (side * correction) / n;
    if (side < 0 ? shifted <= 0 : shifted >= 1) return Number(side > 0);
    const pull = (z * z) / (2 * n);
    const found = (shifted + pull + side * z * Math.sqrt((shifted * (1 - shifted) + pull / 2) / n)) / (1 + 2 * pull);
    return Math.min(1, Math.max(0, found));
  };
  return {
    title: 'proportions test',
    correction,
    direction: Math.sign(x / n - p),
    interval: intervalOf(hypothesis, [0, 1], limit),
  };
}

function twoProportions([a, b]: readonly Group[], yates: number, hypothesis: Hypothesis): Comparison {
  const difference = a.x / a.n - b.x / b.n;
  const spacing = 1 / a.n + 1 / b.n;
  const correction = Math.min(yates, Math.abs(difference) / spacing);
  const se = Math.sqrt([a, b].reduce((total, { x, n }) => total + ((x / n) * (1 - x / n)) / n, 0));
  const limit = (side: number, alpha: number): number =>
    Math.min(1, Math.max(-1, difference + side * (correction * spacing - qnorm(alpha) * se)));
  return {
    title: 'test for equality of proportions',
    correction,
    direction: Math.sign(difference),
    interval: intervalOf(hypothesis, [-1, 1], limit),
  };
}

function compare(groups: readonly Group[], correct: boolean, hypothesis: Hypothesis): Comparison {
  const yates = correct && groups.length <= 2 ? 0.5 : 0;
  if (groups.length === 1) return oneProportion(groups[0], yates, hypothesis);
  if (groups[0].p !== undefined) {
    const nullValues = groups.map(({ p }, i): NamedNumber => [`prop ${i + 1}`, p as number]);
    return { title: 'test for given proportions', correction: yates, nullValues };
  }
  return groups.length === 2
    ? twoProportions(groups, yates, hypothesis)
    : { title: 'test for equality of proportions', correction: 0 };
}

/**
 * The chi-squared test of one proportion, or that several are equal, as R's `prop.test`. With two groups, the interval
 * is for the first proportion minus the second.
 * @example
 * propTest([214, 260], [2000, 2100]).confInt; // [-0.03684, 0.003223]
 */
export function propTest(
  successes: Numeric | Values,
  trials: Numeric | Values,
  options?: PropTestOptions | undefined,
): TestResult {
  refuseExtra('propTest', 3, arguments);
  const check = new Check('propTest', 'successes');
  const given = check.options(options, [...TEST_OPTIONS, 'p', 'correct']);
  const hypothesis = readHypothesis(check, given);
  const warnings: string[] = [];
  const [groups, dataName] = readGroups(check, successes, trials, given.p, warnings);
  const { title, correction, direction, ...findings } = compare(
    groups,
    check.flag('correct', given.correct) ?? true,
    hypothesis,
  );

  const total = (key: 'x' | 'n'): number => groups.reduce((sum, group) => sum + group[key], 0);
  const pooled = total('x') / total('n');
  let [statistic, least] = [0, Number.POSITIVE_INFINITY];
  for (const { x, n, p = pooled } of groups) {
    statistic += (Math.abs(x - n * p) - correction) ** 2 / (n * p * (1 - p));
    least = Math.min(least, n * p, n * (1 - p));
  }
  // A correction below 0.5 equals the whole departure, so what is left of the statistic is rounding error.
  if (correction > 0 && correction < 0.5) statistic = 0;
  if (least < SMALL_COUNT) warnings.push(SMALL_COUNTS_WARNING);
  const alternative = direction === undefined ? 'two.sided' : hypothesis.alternative;
  if (alternative !== hypothesis.alternative)
    warnings.push('the test is two-sided, since only one proportion or the difference of two has a direction');
  const [{ p }] = groups;
  const df = groups.length - (p === undefined ? 1 : 0);
  const isOne = groups.length === 1;
  return testResult({
    ...findings,
    method: `${groups.length}-sample ${title} ${correction > 0 ? 'with' : 'without'} continuity correction`,
    dataName,
    statistic: ['X-squared', statistic],
    parameters: [['df', df]],
    pValue:
      alternative === 'two.sided'
        ? pchisq(statistic, df, { lowerTail: false })
        : pnorm((direction as number) * Math.sqrt(statistic), { lowerTail: alternative === 'less' }),
    alternative: isOne ? stateAlternative(alternative, 'p', p as number) : alternative,
    estimates: groups.map(({ x, n }, i) => [isOne ? 'p' : `prop ${i + 1}`, x / n]),
    warnings,
  });
}
