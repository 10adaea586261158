import type { Check } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import type { GroupRequest } from '../../../formula/groups.js';
import { type Call, type Heavy, heavySteps } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { BAND_SCALES } from '../../../native/survival-kernels.js';
import { readChoice, waysOf } from '../../core/covariance/choice.js';
import { describeOptions, MODEL_OPTIONS } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import { checkLevel } from '../../core/wald.js';
import { listSome } from '../../core/wording.js';
import { readSurvivalInput, survivalFrameOf } from '../../survival/frame.js';
import { Curves } from './curves.js';
import { fitCurves } from './fit.js';
import { factorRequest, nameGroups, takeGroupVariables } from './groups.js';
import type { SurvivalCurve, SurvivalCurves } from './model.js';

/**
 * The options of `survfit`. Integer `weights` count as repeated rows, and other weights give robust standard errors, as
 * in R. `vcov` overrides that: 'classical' is Greenwood's variance, and 'HC0' or one way of clustering is the robust
 * one.
 */
export interface SurvfitOptions extends Omit<ModelOptions, 'offset'> {
  /** The confidence level of the intervals; 0.95 by default. */
  level?: number | undefined;
  /** The scale on which an interval is symmetric; 'log' by default. R calls it `conf.type`. */
  confType?: 'log' | 'log-log' | 'plain' | 'logit' | 'arcsin' | undefined;
}

export const MAX_CURVES = 100_000;

const OPTIONS = [...MODEL_OPTIONS, 'level', 'confType'] as const;

function readVariance(check: Check, option: unknown): { isRobust: boolean | undefined; ways: readonly GroupRequest[] } {
  const choice = readChoice(check, 'vcov', option);
  const ways = waysOf(choice);
  if (typeof choice !== 'object') return { isRobust: choice && false, ways };
  if (choice.type === 'HC0' || ways.length === 1) return { isRobust: true, ways };
  const got = ways.length > 1 ? `${ways.length} ways` : choice.type;
  throw check.error('ERR_VALUE', `expected vcov to be 'classical', 'HC0' or one way of clustering; got ${got}`);
}

/** A curve that is 0 stays 0, whatever becomes of the rows that enter later. */
function endsEarly({ survival, atRisk }: SurvivalCurve): boolean {
  return survival.at(-2) === 0 && (atRisk.at(-1) as number) > 0;
}

function curveWarnings(curves: readonly SurvivalCurve[]): string[] {
  if (curves.every(({ totalEvents }) => totalEvents === 0))
    return ['there are no events, so survival is 1 at every time. An event is 1 of 0 and 1, 2 of 1 and 2, or true'];
  const names = curves.filter(endsEarly).map(({ name }) => name);
  if (names.length === 0) return [];
  const which = names[0] === '' ? 'the curve' : `the curve of ${listSome(names, '; ')}`;
  return [
    `${which} falls to 0 before some rows have entered, and so ignores them. ` +
      'Start at a later time, when more are at risk, with pmax() on the starts and a subset',
  ];
}

function* fit(
  { check, options, isAsync }: Call<(typeof OPTIONS)[number]>,
  formula: unknown,
  data: unknown,
): Steps<Curves> {
  const level = checkLevel(check, options.level);
  const scale = check.choice('confType', options.confType, BAND_SCALES) ?? 'log';
  const { isRobust, ways } = readVariance(check, options.vcov);
  if (options.offset !== undefined) throw check.error('ERR_VALUE', 'expected no offset, which only coxph takes');
  const [terms, { source, table, parts }] = takeGroupVariables(readSurvivalInput(check, formula, data));
  if (parts.cluster !== undefined && isRobust !== undefined)
    throw source.fault(parts.cluster, 'expected cluster() or the option vcov, since each chooses the standard errors');
  const optionsText =
    describeOptions(options) +
    (level === 0.95 ? '' : `, conf.int = ${level}`) +
    (scale === 'log' ? '' : `, conf.type = "${scale}"`);

  const variables = [...terms, ...parts.strata].sort((a, b) => a.node.start - b.node.start);
  const groups = variables.map(({ node }) => factorRequest(source, node));
  const framing = survivalFrameOf(
    { source, table, parts: { ...parts, strata: [] } },
    { ...options, contrasts: undefined },
    { response: 'required', isAsync, groups, clusters: ways },
  );
  const frame = yield* part(0, 0.3, framing);
  const named =
    groups.length > 0 ? yield* part(0.3, 0.35, nameGroups(check, variables, frame.groups, MAX_CURVES)) : undefined;
  const warnings = [...frame.warnings];
  const settings = { level, scale, isRobust, cluster: frame.cluster ?? frame.clusters.at(0) };
  const curves = yield* part(0.35, 1, fitCurves(check, frame, named, settings, warnings));
  return new Curves({
    formula: frame.schema.formula,
    call: `survfit(formula = ${frame.schema.formula}${optionsText})`,
    level,
    omitted: frame.omitted.length,
    warnings: [...warnings, ...curveWarnings(curves)],
    curves,
  });
}

/**
 * Kaplan–Meier curves, as `survival::survfit`: one for each combination of the variables on the right side, or a single
 * curve for '~ 1'. The response is `Surv(time, event)` or `Surv(start, stop, event)`. `event` is coded as 0 and 1, as 1
 * and 2, or as false and true, where the second value means that the event happened.
 * @example
 * const accounts = { days: [30, 45, 90, 120, 200, 210], left: [1, 0, 1, 1, 0, 1] };
 * survfit('Surv(days, left) ~ 1', accounts).curves[0].median; // 120
 */
export const survfit: Heavy<[formula: string, data: Data], SurvfitOptions, SurvivalCurves> = heavySteps(
  { name: 'survfit', operands: ['formula', 'data'], subject: 'the curves', options: OPTIONS },
  fit,
) as unknown as typeof survfit;
