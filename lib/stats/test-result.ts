// What every test takes and gives.

import type { Check, Unchecked } from '../checks/check.js';
import { formatTest, type TestReport } from '../print/htest.js';
import { FULL_DIGITS, formatNumber } from '../print/numbers.js';
import { printable } from '../print/printable.js';

export const ALTERNATIVES = ['two.sided', 'less', 'greater'] as const;
export type Alternative = (typeof ALTERNATIVES)[number];

/** The options that most tests take. */
export interface TestOptions {
  /** The alternative hypothesis; 'two.sided' by default. With two samples, 'less' means that the first is smaller. */
  alternative?: 'two.sided' | 'less' | 'greater' | undefined;
  /** The confidence level, for tests that have an interval; 0.95 by default. */
  level?: number | undefined;
}

/** Plain data that prints as R's `htest` does. A field that R's result lacks is absent. */
export interface TestResult {
  /** R's name for the test, which says whether it was exact or corrected. */
  method: string;
  /** The test statistic, such as t or W. Fisher's test has none. */
  statistic?: number;
  /** The degrees of freedom. */
  df?: number;
  /** The p-value. It is NaN where the statistic is not defined, as where every value is tied. */
  pValue: number;
  /** The estimated mean, proportion or correlation: one number, or one for each sample. */
  estimate?: number[];
  /**
   * The confidence interval. With two samples, it is for the first minus the second. One limit of a one-sided interval
   * may be infinite.
   */
  confInt?: [number, number];
  /** Only from a formula with groups: their levels, in the order in which they were compared. */
  groups?: string[];
  /** R's warnings, such as those about ties or small expected counts, and any warning about ambiguous numeric text. */
  warnings: string[];
}

export const TEST_OPTIONS = ['alternative', 'level'] as const;

export interface Hypothesis {
  readonly alternative: Alternative;
  readonly level: number;
}

/** A number strictly between 0 and 1. */
export function readShare(check: Check, what: string, value: unknown): number {
  const share = check.number(what, value);
  if (share > 0 && share < 1) return share;
  throw check.mismatch('ERR_VALUE', what, 'between 0 and 1', value);
}

export function readFinite(check: Check, what: string, value: unknown): number {
  if (Number.isFinite(check.number(what, value))) return value as number;
  throw check.mismatch('ERR_NOT_FINITE', what, 'finite', value);
}

export function readHypothesis(
  check: Check,
  { alternative, level = 0.95 }: Unchecked<'alternative' | 'level'>,
): Hypothesis {
  return {
    alternative: check.choice('alternative', alternative, ALTERNATIVES) ?? 'two.sided',
    level: readShare(check, 'level', level),
  };
}

const RELATIONS = { 'two.sided': 'not equal to', less: 'less than', greater: 'greater than' };

/** Such as 'true mean is less than 0'. */
export function stateAlternative(alternative: Alternative, quantity: string, value: number): string {
  return `true ${quantity} is ${RELATIONS[alternative]} ${formatNumber(value, FULL_DIGITS)}`;
}

/** @param tail The chance of a statistic at most as great as the one found, or else at least as great. */
export function pValueOf(alternative: Alternative, tail: (lowerTail: boolean) => number): number {
  if (alternative !== 'two.sided') return tail(alternative === 'less');
  return Math.min(1, 2 * Math.min(tail(true), tail(false)));
}

/** `pValueOf` for a statistic that is symmetric from 0 to `most`, with one call of `lowerTail`. */
export function symmetricPValue(
  alternative: Alternative,
  value: number,
  most: number,
  lowerTail: (q: number) => number,
): number {
  if (alternative === 'two.sided') return Math.min(1, 2 * lowerTail(Math.min(value, most - value)));
  return lowerTail(alternative === 'less' ? value : most - value);
}

/** @param limit The lower (−1) or upper (1) limit that leaves out the share `alpha` on its side. */
export function intervalOf(
  { alternative, level }: Hypothesis,
  [least, most]: readonly [number, number],
  limit: (side: -1 | 1, alpha: number) => number,
): NonNullable<TestReport['interval']> {
  const alpha = alternative === 'two.sided' ? (1 - level) / 2 : 1 - level;
  return {
    level,
    limits: [alternative === 'less' ? least : limit(-1, alpha), alternative === 'greater' ? most : limit(1, alpha)],
  };
}

/** For the option `exact`, on more values than can be counted in about a second. */
export function tooLargeForExact(check: Check, wanted: string, got: number): Error {
  return check.error(
    'ERR_TOO_LARGE',
    `expected ${wanted} for an exact p-value; got ${got}. Leave out the option exact: at this size the approximation is close`,
  );
}

export function testResult(report: TestReport, groups?: readonly string[]): TestResult {
  const { method, statistic, parameters, pValue, estimates, interval, warnings = [] } = report;
  const df = parameters?.find(([name]) => name === 'df');
  const result: TestResult = {
    method,
    ...(statistic && { statistic: statistic[1] }),
    ...(df && { df: df[1] }),
    pValue,
    ...(estimates && { estimate: estimates.map(([, value]) => value) }),
    ...(interval && { confInt: [...interval.limits] }),
    ...(groups && { groups: [...groups] }),
    warnings: [...warnings],
  };
  return printable(result, () => formatTest(report));
}
