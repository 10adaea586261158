import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { asRawTable, type Data } from '../../../data/table.js';
import { criticalValue, logTwoTails } from '../../../distributions/index.js';
import { DataColumns } from '../../../formula/data-columns.js';
import { countOf, heldAt, labelsOf } from '../../../formula/grid/held-scope.js';
import { type InputUse, inputUses, isOptionOffset } from '../../../formula/grid/input-uses.js';
import { inputValue, summariseInput, type TypicalValues } from '../../../formula/grid/typical-values.js';
import { constant } from '../../../formula/lazy/columns.js';
import { memoryOf, requireOffsetExpressions } from '../../../formula/new-rows.js';
import { RecallingScope } from '../../../formula/recalling-scope.js';
import type { Schema } from '../../../formula/schema.js';
import type { Scope } from '../../../formula/scope.js';
import { isNumbers } from '../../../formula/values.js';
import { newLayout } from '../../../matrix/storage.js';
import { type Call, type Heavy, heavySteps } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { printable } from '../../../print/index.js';
import { formatSlopes } from '../../../print/margins.js';
import { type CovarianceInForce, covarianceOf } from '../../core/covariance/in-force.js';
import { type ModelParts, partsOf } from '../../core/estimated-model.js';
import type { AnyModel } from '../../core/model.js';
import { checkLevel } from '../../core/wald.js';
import { listSome } from '../../core/wording.js';
import { FittedRegression } from '../fitted-regression.js';
import type { TestTable } from '../table.js';
import { type Average, AveragedRows } from './averaged-rows.js';
import { findInputs, groupingInputs, knownValues } from './axes.js';
import { estimabilityOf, isRankDeficient, requireLink, standardErrors } from './linear-functions.js';
import type { Slope, SlopesOptions } from './results.js';
import { sampleOf } from './sample.js';

const OPTIONS = ['vcov', 'variables', 'level'] as const;
/** The shares of a call's progress at which its sample is ready, and its slopes are. */
const [SAMPLED, AVERAGED] = [0.15, 0.98];

/**
 * Slopes that depend on absorbed effects get no tests. Errors that took the effects as known would change with a
 * predictor's origin.
 */
const UNTESTED = Object.fromEntries(
  ['stdError', 'statistic', 'pValue', 'lower', 'upper'].map((name) => [name, Number.NaN]),
);

interface Effect extends Average {
  readonly term: string;
  readonly contrast: string;
}

/** By code unit, as marginaleffects sorts its rows. */
function compareCodeUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function wantedInputs(check: Check, { kind, estimates: { schema } }: ModelParts, given: unknown): InputUse[] {
  // An absorbed effect's column is an input too, but has no coefficient.
  const uses = new Map(
    [...inputUses(check, schema)].filter(([, use]) => use.variables.length + use.offsets.length > 0),
  );
  // Where such a column is in a term too, as in y ~ x:firm | firm, that term holds only a part of its effect.
  const absorbed = kind.absorbedPredictor ? groupingInputs(check, schema) : new Set();
  const isInFormula = ({ variables, offsets }: InputUse): boolean =>
    variables.length > 0 || offsets.some((k) => !isOptionOffset(schema.offsets[k]));
  if (given === undefined)
    return [...uses.values()]
      .filter((use) => use.width === undefined && isInFormula(use) && !absorbed.has(use.name))
      .sort((a, b) => compareCodeUnits(a.name, b.name));
  const wanted = findInputs(check, 'variables', given, schema, uses);
  const effect = wanted.find(({ name }) => absorbed.has(name));
  if (effect !== undefined)
    throw check.error(
      'ERR_VALUE',
      `expected variables that make no fixed effect, since a slope would leave that effect out; got ${describe(effect.name)}. Fit its effect as a factor instead`,
    );
  const matrix = wanted.find(({ width }) => width !== undefined);
  if (matrix === undefined) return wanted;
  throw check.error(
    'ERR_VALUE',
    `expected variables with one value for each row; got the matrix ${describe(matrix.name)}`,
  );
}

/** As marginaleffects, it compares the levels of text, of logical values, of 0 and 1, and of numbers in factor(). */
function isCategorical({ isLabel }: InputUse, { numbers, levels }: TypicalValues): boolean {
  return levels !== undefined || isLabel || (numbers?.length === 2 && numbers[0] === 0 && numbers[1] === 1);
}

function* effectsOf(
  averaged: AveragedRows,
  scope: Scope,
  schema: Schema,
  use: InputUse,
  typical: TypicalValues,
  warnings: string[],
): Steps<Effect[]> {
  const { runner } = scope;
  const { name: term } = use;
  const actual = yield* inputValue(scope, schema, use);
  if (isNumbers(actual) && !isCategorical(use, typical)) {
    const { hasSteps, ...slope } = yield* averaged.slope(use, actual);
    if (hasSteps)
      warnings.push(`${term} also acts through steps, such as a comparison or cut(), whose jumps its slope leaves out`);
    return [{ term, contrast: 'dY/dX', ...slope }];
  }
  const count = countOf(use, typical);
  if (count === 0)
    throw runner.check.error(
      'ERR_TOO_LARGE',
      `expected variables to leave out ${describe(term)}, which has too many distinct values to compare`,
    );
  const memory = memoryOf(runner.check, schema);
  const labels = labelsOf(runner, use, memory, typical);
  const [first, ...others] = yield* averaged.meansAt(
    use,
    actual,
    labels.map((_, k) => heldAt(use, memory, typical, constant(k))),
  );
  const effects = others.map(({ value, gradient, moved }, k) => ({
    term,
    moved,
    contrast: `${labels[k + 1]} - ${labels[0]}`,
    value: value - first.value,
    gradient: gradient.map((own, j) => own - first.gradient[j]),
  }));
  return effects.sort((a, b) => compareCodeUnits(a.contrast, b.contrast));
}

/** By the delta method. */
function* testEffects(
  check: Check,
  { estimates, can }: ModelParts,
  covariance: CovarianceInForce,
  effects: readonly Effect[],
  df: number,
  level: number,
): Steps<Slope[]> {
  const l = newLayout(check, effects.length, estimates.names.length);
  for (const [i, { gradient }] of effects.entries())
    for (const [j, cell] of gradient.entries()) l.data[i + j * l.rows] = cell;
  const errors = yield* standardErrors(covariance, l);
  const isEstimable = estimabilityOf(
    l,
    isRankDeficient(estimates) ? can.nullSpace && (yield* can.nullSpace(check)) : undefined,
  );
  // Without a null space, a slope is taken as not estimable if its predictor enters any aliased column.
  const isAliased = (effect: Effect): boolean =>
    can.nullSpace === undefined && effect.moved.some((j) => Number.isNaN(estimates.coefficients[j]));
  const critical = criticalValue(1 - level, df);
  return effects.map((effect, i) => {
    const { term, contrast, value } = effect;
    const [estimate, stdError] = isEstimable(i) && !isAliased(effect) ? [value, errors[i]] : [Number.NaN, Number.NaN];
    const statistic = estimate / stdError;
    const pValue = Math.exp(logTwoTails(statistic, df));
    return {
      term,
      contrast,
      estimate,
      stdError,
      statistic,
      pValue,
      lower: estimate - critical * stdError,
      upper: estimate + critical * stdError,
    };
  });
}

/** R averages over the fitted rows unless it is given others, so the data of the fit can give other numbers here. */
function unfittedWarnings(model: unknown, { kind, can }: ModelParts, given: number, averaged: number): string[] {
  const frame = FittedRegression.fitOf(model)?.rows.frame ?? (kind.randomEffects && can.frame);
  if (frame?.dataRowCount !== given || averaged <= frame.design.rows) return [];
  return [
    `the averages are over ${averaged} rows, though the model was fitted to ${frame.design.rows}; to leave out those with a missing response or outside its subset, as R's avg_slopes does by default, pass only the fitted rows`,
  ];
}

function* averageSlopes(
  { check, options, isAsync }: Call<(typeof OPTIONS)[number]>,
  model: unknown,
  given: unknown,
): Steps<TestTable<Slope>> {
  const parts = partsOf(check, model);
  const { kind, estimates, can } = parts;
  const { schema } = estimates;
  const link = requireLink(check, parts);
  if (kind.isRelative)
    throw check.error(
      'ERR_VALUE',
      `expected a model that predicts a mean; got a ${kind.name}, which predicts only ratios. Use tidy({ exponentiate: true }) or emmeans`,
    );
  const level = checkLevel(check, options.level);
  const wanted = wantedInputs(check, parts, options.variables);
  if (link !== 'identity') requireOffsetExpressions(check, schema);
  const memory = memoryOf(check, schema);
  const data = new DataColumns(check, asRawTable(check, 'data', given), isAsync);
  if (isAsync) data.copy([], memory.inputs.keys());
  const withEffects = kind.absorbedPredictor ?? kind.randomEffects?.predictor;
  const absorbing = link === 'identity' ? undefined : withEffects?.(check, estimates, given, isAsync);
  const absorbed = absorbing && part(0, SAMPLED / 2, absorbing, absorbing.next());
  const covariance = yield* part(0, 0, covarianceOf(check, parts, options.vcov));

  const scope = new RecallingScope(data, memory, 'error');
  const coefficients = estimates.coefficients.map((value) => value || 0);
  const predictor = link === 'identity' ? undefined : { coefficients, whole: absorbed && (yield* absorbed) };
  const sample = yield* part(SAMPLED / 2, SAMPLED, sampleOf(scope, data, schema, predictor));
  const warnings = [...covariance.warnings];
  const dropped = data.runner.rows - sample.design.rows;
  if (dropped > 0)
    warnings.push(
      `${dropped} of the ${data.runner.rows} rows have no prediction, as where a predictor is missing, and are left out of the averages`,
    );
  warnings.push(...unfittedWarnings(model, parts, data.runner.rows, sample.design.rows));
  const varying = kind.randomEffects
    ?.slopes(check, estimates)
    .filter((name) => wanted.some((use) => use.name === name));
  if (varying?.length)
    warnings.push(
      `only the fixed part of a slope counts, so these leave out the random slopes of ${listSome([...new Set(varying)])}`,
    );

  const averaged = new AveragedRows(check, estimates, link, coefficients, sample);
  const valuesOf = knownValues(schema, can.grid && (yield* part(SAMPLED, SAMPLED, can.grid(check))));
  const effects: Effect[][] = [];
  for (const [k, use] of wanted.entries()) {
    const [from, to] = [k, k + 1].map((done) => SAMPLED + ((AVERAGED - SAMPLED) * done) / wanted.length);
    const typical = valuesOf(use) ?? (yield* part(from, from, summariseInput(scope, schema, use, sample.rows)));
    effects.push(yield* part(from, to, effectsOf(averaged, scope, schema, use, typical, warnings)));
  }
  // marginaleffects uses z tests for every model. With few clusters those reject far too often, so clusters keep their
  // t.
  const df = covariance.df < kind.dispersionDf(estimates) ? covariance.df : Number.POSITIVE_INFINITY;
  const tested = yield* part(AVERAGED, 1, testEffects(check, parts, covariance, effects.flat(), df, level));
  const dependsOnEffects = absorbed !== undefined && (schema.groups?.length ?? 0) > 0;
  const rows = dependsOnEffects ? tested.map((row) => ({ ...row, ...UNTESTED })) : tested;
  if (dependsOnEffects)
    warnings.push(
      'no standard errors, since these slopes depend on the fixed effects, whose covariance is not known; test the coefficients, or fit the effects as factors with glm',
    );
  const unknown = [...new Set(rows.filter(({ estimate }) => Number.isNaN(estimate)).map(({ term }) => term))];
  if (unknown.length > 0)
    warnings.push(
      `not estimable, since the data do not determine the model at every row's changed values: ${listSome(unknown)}`,
    );
  return printable({ rows, warnings }, () =>
    formatSlopes({ rows, df, level, covariance: covariance.description, warnings }),
  );
}

/**
 * Average marginal effects on the response's scale, as R's `marginaleffects::avg_slopes`: for a number, the mean over the
 * rows of `data` of the response's derivative, 'dY/dX'; for a factor, the mean change from its first level, 'B - A'.
 * @throws `ERR_VALUE` for a kind of model that has no single linear predictor.
 * @example
 * const data = { y: [1, 4, 9, 16], x: [1, 2, 3, 4] };
 * avgSlopes(lm('y ~ I(x^2)', data), data).rows[0].estimate; // 5
 */
export const avgSlopes: Heavy<[model: AnyModel, data: Data], SlopesOptions, TestTable<Slope>> = heavySteps(
  { name: 'avgSlopes', operands: ['model', 'data'], subject: 'the model matrix', options: OPTIONS },
  averageSlopes,
);
