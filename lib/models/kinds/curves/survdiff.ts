import type { Data } from '../../../data/table.js';
import { logChiSquareTail } from '../../../distributions/index.js';
import type { FormulaOptions } from '../../../formula/model-matrix.js';
import { excerpt } from '../../../formula/syntax/source.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { newLayout } from '../../../matrix/storage.js';
import { type Call, type Heavy, heavySteps } from '../../../native/heavy.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { formatLogRank } from '../../../print/survival-curves.js';
import { describeOptions } from '../../core/define-model.js';
import { listSome } from '../../core/wording.js';
import { reportOf } from '../../inference/table.js';
import type { Test } from '../../inference/test.js';
import { readSurvivalInput, type SurvivalInput, survivalFrameOf } from '../../survival/frame.js';
import { inOrder, requireEvents, sortByTime } from '../../survival/order.js';
import { factorRequest, nameGroups, takeGroupVariables } from './groups.js';

/** The options of `survdiff`. */
export interface SurvdiffOptions extends FormulaOptions {
  /**
   * Each event has the weight S^rho, where S is the survival of all the groups together just before. The default, 0, is
   * the log-rank test, and 1 is Peto and Peto's, which stresses early differences.
   */
  rho?: number | undefined;
}

/** One group of a log-rank test. Its events are weighted where `rho` is not 0. */
export interface LogRankGroup {
  /** R's name for the group, such as 'plan=pro'. */
  readonly name: string;
  /** Its value of each variable. */
  readonly levels: Readonly<Record<string, string>>;
  /** How many rows it has. */
  readonly nobs: number;
  /** The group's observed number of events. */
  readonly observed: number;
  /** The group's expected number of events if all the groups had the same hazard. */
  readonly expected: number;
}

/** What `survdiff` gives: a chi-squared test, which prints as R's does. */
export interface LogRankTest extends Test {
  /** The groups, in R's order. */
  groups: LogRankGroup[];
  /** The covariance of the groups' observed minus expected events. */
  variance: Matrix;
}

/** The variance has a cell for each pair of groups. */
export const MAX_TESTED_GROUPS = 2000;

const OPTIONS = ['contrasts', 'missing', 'numeric', 'subset', 'timeZone', 'rho'] as const;

function refuseCoxParts({ source, parts: { response, cluster } }: SurvivalInput): void {
  if (response.start !== undefined)
    throw source.fault(
      response.start,
      "expected Surv(time, event). For intervals, use the score test in coxph's summary",
    );
  if (cluster !== undefined)
    throw source.fault(cluster, "expected no cluster(). For clusters, use the Wald test in coxph's summary");
}

function rankWarnings(groups: readonly LogRankGroup[], df: number): string[] {
  if (df === 0)
    return [
      'no two groups are at risk together at an event that some outlive, within any stratum, so nothing was tested',
    ];
  const idle = groups.filter(({ expected }) => expected === 0).map(({ name }) => name);
  const warnings =
    idle.length > 0 ? [`no event is expected for ${listSome(idle, '; ')}, which the test therefore leaves out`] : [];
  if (df < groups.length - idle.length - 1)
    warnings.push('some groups are never at risk together within a stratum, so the test has fewer degrees of freedom');
  return warnings;
}

function* test(
  { check, options, isAsync }: Call<(typeof OPTIONS)[number]>,
  formula: unknown,
  data: unknown,
): Steps<LogRankTest> {
  const rho = options.rho === undefined ? 0 : check.number('rho', options.rho);
  if (!Number.isFinite(rho)) throw check.mismatch('ERR_VALUE', 'rho', 'a finite number', rho);
  const [variables, input] = takeGroupVariables(readSurvivalInput(check, formula, data));
  const { source } = input;
  refuseCoxParts(input);
  if (variables.length === 0) {
    const right = { start: source.text.indexOf('~'), end: source.text.length };
    throw source.fault(right, 'expected groups to compare, as in Surv(time, event) ~ plan');
  }
  const optionsText = `${describeOptions({ subset: options.subset })}${rho === 0 ? '' : `, rho = ${rho}`}`;
  const requests = variables.map(({ node }) => factorRequest(source, node));
  const spec = { response: 'required', isAsync, groups: requests } as const;
  const frame = yield* part(0, 0.3, survivalFrameOf(input, { ...options, contrasts: undefined }, spec));
  const naming = nameGroups(check, variables, frame.groups.slice(-variables.length), MAX_TESTED_GROUPS);
  const { codes, count, list } = yield* part(0.3, 0.35, naming);
  if (count === 1)
    throw check.error('ERR_DATA', `expected at least two groups to compare; got only ${excerpt(list[0].name)}`);

  const sorted = yield* part(0.35, 0.7, sortByTime(check, frame));
  requireEvents(check, sorted);
  const sortedCodes = yield* part(0.7, 0.75, inOrder(check, codes, sorted.order));
  const [counts, variance] = [newLayout(check, count, 3), newMatrix(check, count, count)];
  const summing = kernel('logRank', [sorted.stop, sorted.event, sortedCodes, sorted.ends, rho, counts, variance]);
  const { statistic, df } = yield* part(0.75, 1, summing);
  if (!Number.isFinite(statistic))
    throw check.error('ERR_NOT_FINITE', `expected a rho nearer to 0; got ${rho}, whose weights overflow`);

  const groups = list.map((group, g): LogRankGroup => {
    const [nobs, observed, expected] = [0, 1, 2].map((j) => counts.data[j * count + g]);
    return { ...group, nobs, observed, expected };
  });
  const fields = { statistic, df, pValue: df > 0 ? Math.exp(logChiSquareTail(statistic, df)) : 1, groups, variance };
  const report = {
    ...fields,
    call: `survdiff(formula = ${frame.schema.formula}${optionsText})`,
    omitted: frame.omitted.length,
    variances: groups.map((_, g) => variance.data[g * (count + 1)]),
  };
  return reportOf(fields, { warnings: [] }, [...frame.warnings, ...rankWarnings(groups, df)], () =>
    formatLogRank(report),
  );
}

/**
 * The log-rank test of whether groups have the same survival curve, as `survival::survdiff`. With `strata(g)` in the
 * formula, rows are compared only within each value of g.
 * @example
 * const accounts = { days: [30, 45, 90, 120, 200, 210], left: [1, 1, 1, 1, 0, 1], plan: ['a', 'a', 'b', 'a', 'b', 'b'] };
 * survdiff('Surv(days, left) ~ plan', accounts).pValue;
 */
export const survdiff: Heavy<[formula: string, data: Data], SurvdiffOptions, LogRankTest> = heavySteps(
  { name: 'survdiff', operands: ['formula', 'data'], subject: 'the groups', options: OPTIONS },
  test,
) as unknown as typeof survdiff;
