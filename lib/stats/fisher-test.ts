import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { dhyper, phyper } from '../distributions/index.js';
import { formatNumber } from '../print/numbers.js';
import { round } from '../print/rounding.js';
import { type Counts, readCounts, refuseFormula } from './counts.js';
import { exactPValue, type Unimodal } from './discrete.js';
import { MAX_FISHER_COUNT } from './limits.js';
import { findRoot } from './root.js';
import {
  intervalOf,
  readHypothesis,
  stateAlternative,
  TEST_OPTIONS,
  type TestOptions,
  type TestResult,
  testResult,
} from './test-result.js';

/** The tolerance of R's search for an odds ratio below 1, or for the reciprocal of one above 1. */
const R_TOLERANCE = Number.EPSILON ** 0.25;
/** If that search's relative error is above this, a warning gives the precise value. */
const MAX_SILENT_ERROR = 0.01;
/** Probabilities below this share of the largest are left out of sums. */
const NEGLIGIBLE = 1e-30;

/** A table by its first cell, the totals of its two columns, and that of its first row. */
interface Margins {
  readonly x: number;
  readonly m: number;
  readonly n: number;
  readonly k: number;
  readonly least: number;
  readonly most: number;
}

/** P(X = i + 1) / P(X = i) at an odds ratio of 1. It falls as i grows. */
function ratioAfter({ m, n, k }: Margins, i: number): number {
  return ((m - i) * (k - i)) / ((i + 1) * (n - k + i + 1));
}

function modeAt(table: Margins, odds: number): number {
  let [low, high] = [table.least, table.most];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (odds * ratioAfter(table, middle) > 1) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The mean of g(X) at this odds ratio. It walks out from the mode, so a million rows take a few thousand steps. */
function expectation(table: Margins, odds: number, g: (i: number) => number): number {
  const mode = modeAt(table, odds);
  let [total, weighted] = [1, g(mode)];
  for (let i = mode, weight = 1; i < table.most && weight > NEGLIGIBLE; ) {
    weight *= odds * ratioAfter(table, i++);
    total += weight;
    weighted += weight * g(i);
  }
  for (let i = mode, weight = 1; i > table.least && weight > NEGLIGIBLE; ) {
    weight /= odds * ratioAfter(table, --i);
    total += weight;
    weighted += weight * g(i);
  }
  return weighted / total;
}

/**
 * The odds ratio at which the mean of g(X), which rises with it, is `target`. It stops where R does, to give R's
 * digits.
 */
function solveOdds(table: Margins, g: (i: number) => number, target: number, what: string, warnings: string[]): number {
  const excess = (odds: number): number => expectation(table, odds, g) - target;
  const atOne = excess(1);
  if (atOne === 0) return 1;
  const search = (tolerance: number, nearZero: number): number =>
    atOne > 0 ? findRoot(excess, 0, 1, tolerance) : 1 / findRoot((t) => excess(1 / t), nearZero, 1, tolerance);
  const found = search(R_TOLERANCE, Number.EPSILON);
  const isClose = excess(found * (1 - MAX_SILENT_ERROR)) < 0 && excess(found * (1 + MAX_SILENT_ERROR)) > 0;
  if (!isClose)
    warnings.push(
      `the ${what} is R's, whose search stops early; more precisely it is ${formatNumber(search(0, 0), 7)}`,
    );
  return found;
}

function readMargins(check: Check, rows: readonly Float64Array[], warnings: string[]): Margins {
  if (rows.length !== 2 || rows[0].length !== 2)
    throw check.error(
      'ERR_SHAPE',
      `expected counts to be 2 × 2; got ${rows.length} × ${rows[0].length}. chisqTest takes a table of any size`,
    );
  const given = [...rows[0], ...rows[1]];
  const cells = given.map((count) => round(count, 0));
  const largest = Math.max(...cells);
  if (largest > MAX_FISHER_COUNT)
    throw check.mismatch('ERR_TOO_LARGE', 'each count', `at most ${MAX_FISHER_COUNT}`, largest);
  if (cells.some((count, i) => Math.abs(count - given[i]) > 1e-7))
    warnings.push('counts have been rounded to integers');
  const [a, b, c, d] = cells;
  return { x: a, m: a + c, n: b + d, k: a + b, least: Math.max(0, a - d), most: a + Math.min(b, c) };
}

/**
 * Fisher's exact test of a 2 × 2 table, as R's `fisher.test`. The estimate is the conditional maximum likelihood odds
 * ratio, which for the rows [a, b] and [c, d] is near ad / bc.
 * @example
 * fisherTest([[16, 9], [5, 11]]).pValue; // 0.05785
 */
export function fisherTest(counts: Counts, options?: TestOptions | undefined): TestResult {
  refuseExtra('fisherTest', 2, arguments);
  const check = new Check('fisherTest', 'counts');
  refuseFormula(check, counts);
  const hypothesis = readHypothesis(check, check.options(options, TEST_OPTIONS));
  const { rows, dataName, warnings } = readCounts(check, counts);
  const table = readMargins(check, rows, warnings);
  const { x, m, n, k, least, most } = table;
  const hypergeometric: Unimodal = {
    least,
    mode: modeAt(table, 1),
    most,
    logDensity: (i) => dhyper(i, m, n, k, { log: true }),
    tail: (i, lowerTail) => phyper(i, m, n, k, { lowerTail }),
  };
  const atEnd = x === least ? 0 : Number.POSITIVE_INFINITY;
  const estimate = x === least || x === most ? atEnd : solveOdds(table, (i) => i - x, 0, 'estimate', warnings);
  const limit = (side: number, alpha: number): number => {
    if (side < 0) return x === least ? 0 : solveOdds(table, (i) => Number(i >= x), alpha, 'lower limit', warnings);
    return x === most
      ? Number.POSITIVE_INFINITY
      : solveOdds(table, (i) => -Number(i <= x), -alpha, 'upper limit', warnings);
  };
  return testResult({
    method: "Fisher's Exact Test for Count Data",
    dataName,
    pValue: least === most ? 1 : exactPValue(hypergeometric, x, hypothesis.alternative),
    alternative: stateAlternative(hypothesis.alternative, 'odds ratio', 1),
    interval: intervalOf(hypothesis, [0, Number.POSITIVE_INFINITY], limit),
    estimates: [['odds ratio', estimate]],
    warnings,
  });
}
