import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { pchisq } from '../distributions/index.js';
import { asVector, type VectorLike } from '../matrix/vectors.js';
import { type Counts, readCounts, refuseFormula, SMALL_COUNT, SMALL_COUNTS_WARNING, sum } from './counts.js';
import { type TestResult, testResult } from './test-result.js';
import { requireSameLength, type Values } from './values.js';

/** The options of `chisqTest`. */
export interface ChisqTestOptions {
  /** Whether a 2 × 2 table gets Yates' continuity correction; true by default. */
  correct?: boolean | undefined;
  /** For a vector of counts: the expected proportion of each. The proportions add up to 1, and are equal by default. */
  p?: VectorLike | undefined;
}

interface Expectation {
  readonly method: string;
  readonly observed: readonly Float64Array[];
  expected(row: number, column: number): number;
  readonly correction: number;
  readonly df: number;
}

function givenShares(check: Check, counts: Float64Array, option: unknown): Expectation {
  const size = counts.length;
  if (size < 2) throw check.error('ERR_SHAPE', 'expected at least 2 counts; got 1');
  const p = option === undefined ? new Float64Array(size).fill(1 / size) : asVector(check, 'p', option);
  requireSameLength(check, 'counts and p', counts, p);
  const bad = p.findIndex((share) => !(share >= 0));
  if (bad >= 0) throw check.mismatch('ERR_VALUE', `p[${bad}]`, 'at least 0', p[bad]);
  if (Math.abs(sum(p) - 1) > Math.sqrt(Number.EPSILON))
    throw check.error('ERR_VALUE', `expected p to add up to 1; got ${sum(p)}`);
  const total = sum(counts);
  const method = 'Chi-squared test for given probabilities';
  return { method, observed: [counts], expected: (_, j) => total * p[j], correction: 0, df: size - 1 };
}

function independence(rows: readonly Float64Array[], correct: boolean): Expectation {
  const rowTotals = Float64Array.from(rows, sum);
  const columnTotals = rows[0].map((_, j) => rows.reduce((total, row) => total + row[j], 0));
  const total = sum(rowTotals);
  const expected = (i: number, j: number): number => (rowTotals[i] * columnTotals[j]) / total;
  const df = (rows.length - 1) * (columnTotals.length - 1);
  // All four cells of a 2 × 2 table are equally far from their expectations.
  const correction = correct && df === 1 ? Math.min(0.5, Math.abs(rows[0][0] - expected(0, 0))) : 0;
  const method = `Pearson's Chi-squared test${correction > 0 ? " with Yates' continuity correction" : ''}`;
  return { method, observed: rows, expected, correction, df };
}

/**
 * Pearson's chi-squared test, as R's `chisq.test`. For a table, it tests independence. For a vector, or a table of one
 * row or column, it tests the counts against the proportions `p`.
 * @example
 * chisqTest([[16, 9], [5, 11]]).pValue; // 0.08431
 * chisqTest([5040, 4960], { p: [0.5, 0.5] }).pValue; // 0.4237
 */
export function chisqTest(counts: Counts | Values, options?: ChisqTestOptions | undefined): TestResult {
  refuseExtra('chisqTest', 2, arguments);
  const check = new Check('chisqTest', 'counts');
  refuseFormula(check, counts);
  const given = check.options(options, ['correct', 'p']);
  const correct = check.flag('correct', given.correct) ?? true;
  const { rows, dataName, summedOutcome, warnings } = readCounts(check, counts);
  if (rows.every((row) => sum(row) === 0)) throw check.error('ERR_DATA', 'expected a count above 0; got only zeros');
  const isVector = rows.length === 1 || rows[0].length === 1;
  if (!isVector && given.p !== undefined)
    throw check.error(
      'ERR_VALUE',
      `expected p only with a vector of counts; got a ${rows.length} × ${rows[0].length} table`,
    );
  // Warn, since this formula looks like a t test's, but takes no account of the groups' sizes.
  if (isVector && summedOutcome !== undefined && given.p === undefined)
    warnings.push(
      `this compares the totals of ${summedOutcome}, not its rates; to compare rates, use the formula '~ ${dataName} + ${summedOutcome}'`,
    );
  const { method, observed, expected, correction, df } = isVector
    ? givenShares(check, rows.length === 1 ? rows[0] : Float64Array.from(rows, ([count]) => count), given.p)
    : independence(rows, correct);

  let [statistic, least] = [0, Number.POSITIVE_INFINITY];
  for (const [i, row] of observed.entries()) {
    for (let j = 0; j < row.length; j++) {
      const mean = expected(i, j);
      statistic += (Math.abs(row[j] - mean) - correction) ** 2 / mean;
      least = Math.min(least, mean);
    }
  }
  // A correction below 0.5 equals the whole departure, so what is left of the statistic is rounding error.
  if (correction > 0 && correction < 0.5) statistic = 0;
  if (least < SMALL_COUNT) warnings.push(SMALL_COUNTS_WARNING);
  if (Number.isNaN(statistic) && least === 0)
    warnings.push('a level with no counts has none expected, so the statistic is not defined; leave that level out');
  return testResult({
    method,
    dataName,
    statistic: ['X-squared', statistic],
    parameters: [['df', df]],
    pValue: pchisq(statistic, df, { lowerTail: false }),
    warnings,
  });
}
