import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { dbinom, pbinom, qbeta } from '../distributions/index.js';
import { exactPValue, type Unimodal } from './discrete.js';
import {
  intervalOf,
  readHypothesis,
  stateAlternative,
  TEST_OPTIONS,
  type TestOptions,
  type TestResult,
  testResult,
} from './test-result.js';
import { type Numeric, readCount } from './values.js';

/** The options of `binomTest`. */
export interface BinomTestOptions extends TestOptions {
  /** The probability of success under the null hypothesis; 0.5 by default. */
  p?: number | undefined;
}

/**
 * The exact test of one proportion, with Clopper and Pearson's interval, as R's `binom.test`.
 * @example
 * binomTest(14, 90, { p: 0.3 }).pValue; // 0.002542
 */
export function binomTest(successes: Numeric, trials: Numeric, options?: BinomTestOptions | undefined): TestResult {
  refuseExtra('binomTest', 3, arguments);
  const check = new Check('binomTest', 'successes');
  const given = check.options(options, [...TEST_OPTIONS, 'p']);
  const hypothesis = readHypothesis(check, given);
  const p = given.p === undefined ? 0.5 : check.number('p', given.p);
  if (!(p >= 0 && p <= 1)) throw check.mismatch('ERR_VALUE', 'p', 'from 0 to 1', p);
  const [x, n] = [readCount(check, 'successes', successes, 0), readCount(check, 'trials', trials, 1)];
  if (x > n) throw check.mismatch('ERR_VALUE', 'successes', `at most the ${n} trials`, x);

  const binomial: Unimodal = {
    least: 0,
    mode: Math.min(n, Math.floor((n + 1) * p)),
    most: n,
    logDensity: (k) => dbinom(k, n, p, { log: true }),
    tail: (k, lowerTail) => pbinom(k, n, p, { lowerTail }),
  };
  const limit = (side: number, alpha: number): number => {
    if (side < 0) return x === 0 ? 0 : qbeta(alpha, x, n - x + 1);
    return x === n ? 1 : qbeta(alpha, x + 1, n - x, { lowerTail: false });
  };
  return testResult({
    method: 'Exact binomial test',
    dataName: `${x} and ${n}`,
    statistic: ['number of successes', x],
    parameters: [['number of trials', n]],
    pValue: exactPValue(binomial, x, hypothesis.alternative),
    alternative: stateAlternative(hypothesis.alternative, 'probability of success', p),
    interval: intervalOf(hypothesis, [0, 1], limit),
    estimates: [['probability of success', x / n]],
  });
}
