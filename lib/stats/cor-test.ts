import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { scratchNumbers } from '../data/scratch.js';
import { pnorm, pt, qnorm } from '../distributions/index.js';
import { columnMajor } from '../matrix/storage.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import type { TestReport } from '../print/htest.js';
import { MAX_EXACT_VALUES } from './limits.js';
import { spearmanTail } from './spearman.js';
import {
  type Hypothesis,
  intervalOf,
  pValueOf,
  readHypothesis,
  stateAlternative,
  symmetricPValue,
  TEST_OPTIONS,
  type TestOptions,
  type TestResult,
  testResult,
  tooLargeForExact,
} from './test-result.js';
import { finiteMoments, readValues, requireSameLength, type Values } from './values.js';

/** The options of `corTest`. */
export interface CorTestOptions extends TestOptions {
  /** The kind of correlation; 'pearson' by default. */
  method?: 'pearson' | 'spearman' | 'kendall' | undefined;
  /**
   * Whether to compute an exact p-value, for a rank correlation without ties. By default, Kendall's p-value is exact
   * under 50 pairs. Spearman's is exact under 10 pairs, and comes from an Edgeworth series up to 1,290.
   */
  exact?: boolean | undefined;
}

const MAX_EDGEWORTH_PAIRS = 1290;
const TIES_WARNING = 'Cannot compute exact p-value with ties';

/** The complete pairs, as a matrix and as its two columns. */
interface Pairs extends Hypothesis {
  readonly both: Strided;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly n: number;
  readonly exact: boolean | undefined;
  readonly warnings: string[];
}

type Findings = Pick<TestReport, 'statistic' | 'parameters' | 'pValue' | 'interval'> & { readonly estimate: number };

function correlation(check: Check, both: Strided): number {
  const out = columnMajor(scratchNumbers(check, 4), 2, 2);
  run(check, 'associate', both, 'pearson', 'everything', out);
  return out.data[1];
}

function tStatistic(r: number, n: number): number {
  return (Math.sqrt(n - 2) * r) / Math.sqrt((1 - r) * (1 + r));
}

function pearson(check: Check, pairs: Pairs): Findings {
  const { n, alternative } = pairs;
  const r = correlation(check, pairs.both);
  if (Number.isNaN(r)) for (const name of ['x', 'y'] as const) finiteMoments(check, name, pairs[name]);
  const t = tStatistic(r, n);
  const fisherLimit = (side: number, alpha: number): number =>
    Math.tanh(Math.atanh(r) - (side * qnorm(alpha)) / Math.sqrt(n - 3));
  return {
    estimate: r,
    statistic: ['t', t],
    parameters: [['df', n - 2]],
    pValue: pValueOf(alternative, (lowerTail) => pt(t, n - 2, { lowerTail })),
    interval: n > 3 ? intervalOf(pairs, [-1, 1], fisherLimit) : undefined,
  };
}

function spearman(check: Check, { x, y, n, alternative, exact = true, warnings }: Pairs): Findings {
  const ranks = scratchNumbers(check, n, 2);
  const ties = [x, y].map((values, j) => run(check, 'rankValues', values, ranks.subarray(j * n, (j + 1) * n)).pairs);
  const hasTies = ties[0] + ties[1] > 0;
  const rho = correlation(check, columnMajor(ranks, n, 2));
  const most = (n ** 3 - n) / 3;
  const s = hasTies ? (most * (1 - rho)) / 2 : Math.round((most * (1 - rho)) / 2);
  if (Number.isNaN(rho)) return { estimate: rho, statistic: ['S', rho], pValue: rho };
  if (exact && hasTies) warnings.push(TIES_WARNING);
  const t = tStatistic(rho, n);
  const pValue =
    exact && !hasTies && n <= MAX_EDGEWORTH_PAIRS
      ? symmetricPValue(alternative, most - s, most, (q) => spearmanTail(q, n))
      : pValueOf(alternative, (lowerTail) => (n > 2 ? pt(t, n - 2, { lowerTail }) : Number.NaN));
  return { estimate: rho, statistic: ['S', s], pValue };
}

function kendall(check: Check, { x, y, n, alternative, exact = n < 50, warnings }: Pairs): Findings {
  const { score, xPairs, xTriples, yPairs, yTriples } = run(check, 'countConcordance', x, y);
  const [pairs, triples] = [n * (n - 1), n * (n - 1) * (n - 2)];
  const tau = (2 * score) / Math.sqrt((pairs - xPairs) * (pairs - yPairs));
  if (Number.isNaN(tau)) return { estimate: tau, statistic: ['T', tau], pValue: tau };
  if (exact && xPairs + yPairs === 0) {
    if (n > MAX_EXACT_VALUES) throw tooLargeForExact(check, `at most ${MAX_EXACT_VALUES} pairs`, n);
    const concordant = (score + pairs / 2) / 2;
    const pValue = symmetricPValue(alternative, concordant, pairs / 2, (q) => run(check, 'kendallTail', q, n));
    return { estimate: tau, statistic: ['T', concordant], pValue };
  }
  if (exact) warnings.push(TIES_WARNING);
  // Kendall's variance under ties, factored so that its terms do not cancel.
  const variance =
    ((triples - xTriples) * (triples - yTriples)) / (9 * triples) + ((pairs - xPairs) * (pairs - yPairs)) / (2 * pairs);
  const z = score / Math.sqrt(variance);
  return { estimate: tau, statistic: ['z', z], pValue: pValueOf(alternative, (lowerTail) => pnorm(z, { lowerTail })) };
}

const METHODS = {
  pearson: { test: pearson, least: 3, title: "Pearson's product-moment correlation", symbol: 'cor' },
  spearman: { test: spearman, least: 2, title: "Spearman's rank correlation rho", symbol: 'rho' },
  kendall: { test: kendall, least: 2, title: "Kendall's rank correlation tau", symbol: 'tau' },
};

/**
 * Tests that two variables are not correlated, as R's `cor.test`. A pair with a missing value is left out.
 * @throws `ERR_TOO_LARGE` where Kendall's test is to be exact on more than 1,000 pairs.
 * @example
 * corTest(mtcars.mpg, mtcars.wt).estimate; // [-0.8677]
 */
export function corTest(x: Values, y: Values, options?: CorTestOptions | undefined): TestResult {
  refuseExtra('corTest', 3, arguments);
  const check = new Check('corTest', 'x');
  const given = check.options(options, [...TEST_OPTIONS, 'method', 'exact']);
  const hypothesis = readHypothesis(check, given);
  const method = check.choice('method', given.method, ['pearson', 'spearman', 'kendall']) ?? 'pearson';
  const exact = check.flag('exact', given.exact);
  const warnings: string[] = [];
  const [first, second] = [readValues(check, 'x', x, warnings), readValues(check, 'y', y, warnings)];
  requireSameLength(check, 'x and y', first, second);

  const room = columnMajor(scratchNumbers(check, first.length, 2), first.length, 2);
  const n = first.length && run(check, 'completePairs', first, second, room);
  const { test, least, title, symbol } = METHODS[method];
  if (n < least) throw check.error('ERR_DATA', `expected at least ${least} pairs with no missing value; got ${n}`);
  const columns = { x: room.data.subarray(0, n), y: room.data.subarray(room.rows, room.rows + n) };
  const { estimate, ...findings } = test(check, {
    ...hypothesis,
    ...columns,
    both: { ...room, rows: n },
    n,
    exact,
    warnings,
  });
  if (Number.isNaN(estimate)) warnings.push('the standard deviation is zero');
  return testResult({
    ...findings,
    method: title,
    dataName: 'x and y',
    alternative: stateAlternative(hypothesis.alternative, method === 'pearson' ? 'correlation' : symbol, 0),
    estimates: [[symbol, estimate]],
    missingText: Number.isNaN(estimate) ? 'NA' : 'NaN',
    warnings,
  });
}
