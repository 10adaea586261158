import { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { refuseExtra, refusingExtra } from '../../../checks/extra-arguments.js';
import { criticalValue } from '../../../distributions/index.js';
import { labelsOf } from '../../../formula/grid/held-scope.js';
import { type InputUse, inputUses, isOptionOffset } from '../../../formula/grid/input-uses.js';
import type { Grid } from '../../../formula/grid/typical-values.js';
import { Runner } from '../../../formula/lazy/runner.js';
import { memoryOf } from '../../../formula/new-rows.js';
import type { Schema } from '../../../formula/schema.js';
import { runSteps, type Steps } from '../../../native/steps.js';
import { printable } from '../../../print/index.js';
import { formatMeans, formatPairs, type LabelColumn, type MeansNotes } from '../../../print/margins.js';
import { requireRoot } from '../../core/covariance/factored.js';
import { type CovarianceInForce, covarianceOf } from '../../core/covariance/in-force.js';
import { partsOf } from '../../core/estimated-model.js';
import type { ModelParts, NullSpace } from '../../core/kind.js';
import type { AnyModel } from '../../core/model.js';
import { checkLevel } from '../../core/wald.js';
import { listSome } from '../../core/wording.js';
import { type Axis, findInputs, groupingInputs, referenceAxes } from './axes.js';
import {
  estimabilityOf,
  ownDegreesOfFreedom,
  requireLink,
  requireNullSpace,
  standardErrors,
  timesVector,
} from './linear-functions.js';
import { cellCount, interactionWarnings, type MeanFunctions, meanFunctions, positionsOf } from './mean-functions.js';
import { ADJUSTMENTS, differencesOf, familySize, requireFewPairs, testDifferences } from './pairs.js';
import { type Interval, linkScale, responseScale, undo } from './response-scale.js';
import type { MarginalMeans, MeansOptions } from './results.js';

const OPTIONS = ['vcov', 'level', 'type', 'by', 'at', 'offset'] as const;

/** An axis whose values the rows are named for. */
interface Factor extends Axis, LabelColumn {
  readonly labels: readonly string[];
}

/** The inputs of the table of means, and of the table of their pairs. */
interface Means {
  readonly parts: ModelParts;
  readonly covariance: CovarianceInForce;
  readonly df: number;
  readonly nullSpace: NullSpace | undefined;
  readonly functions: MeanFunctions;
  readonly factors: readonly Factor[];
  readonly by: readonly Factor[];
  readonly notes: MeansNotes;
}

function levelsAt(factors: readonly Factor[], cell: number): Record<string, string> {
  return Object.fromEntries(
    positionsOf(factors, cell).map((position, a) => [factors[a].name, factors[a].labels[position]]),
  );
}

/** As emmeans names them: numbers follow their factor's name, and names that hold an operator get brackets. */
function cellNames(factors: readonly Factor[]): string[] {
  const prefixes = factors.map(({ name, labels }) =>
    labels.every((label) => label.trim() !== '' && Number.isFinite(Number(label))) ? name : '',
  );
  return Array.from({ length: cellCount(factors) }, (_, cell) => {
    const name = positionsOf(factors, cell)
      .map((position, a) => prefixes[a] + factors[a].labels[position])
      .join(' ');
    return /[-+*/]/.test(name) ? `(${name})` : name;
  });
}

function pairsOf(
  { parts, covariance, df, nullSpace, functions, factors, by, notes }: Means,
  given: unknown,
): ReturnType<MarginalMeans['pairs']> {
  const check = new Check('pairs');
  const adjust = check.choice('adjust', check.options(given, ['adjust']).adjust, ADJUSTMENTS) ?? 'tukey';
  const [count, families] = [cellCount(factors), cellCount(by)];
  if (count < 2)
    throw check.error(
      'ERR_VALUE',
      'expected at least 2 means to compare; got 1. For a number, give values with the option at',
    );
  requireFewPairs(check, count, families);
  const names = cellNames(factors);
  const sizes: number[] = [];
  const rows = Array.from({ length: families }, (_, family) => {
    const differences = runSteps(
      check,
      differencesOf(check, parts, covariance, nullSpace, functions, family * count, count),
    );
    sizes.push(familySize(differences, adjust));
    return testDifferences(differences, adjust, sizes[family], df, notes.level).map((row, k) => ({
      contrast: `${names[differences[k].first]} - ${names[differences[k].second]}`,
      ...(by.length > 0 && { levels: levelsAt(by, family) }),
      ...row,
    }));
  }).flat();
  const warnings = [...notes.warnings];
  return printable({ rows, warnings }, () => formatPairs(rows, by, notes, count > 2 ? adjust : 'none', sizes));
}

/** Which of the schema's offsets follow the grid, and the constant that the option adds, as in emmeans. */
function offsetsOf(
  check: Check,
  { offsets }: Schema,
  grid: Grid | undefined,
  given: unknown,
): { kept: number[]; constant: number } {
  if (given !== undefined) {
    if (!Number.isFinite(check.number('offset', given))) throw check.mismatch('ERR_VALUE', 'offset', 'finite', given);
    return { kept: [], constant: given as number };
  }
  const constant = offsets.some(isOptionOffset) ? grid?.offset : 0;
  if (constant === undefined)
    throw check.error(
      'ERR_VALUE',
      'expected the option offset, since this model was streamed, or saved without the mean of its own',
    );
  return { kept: [...offsets.keys()].filter((k) => !isOptionOffset(offsets[k])), constant };
}

/** Where a factor is cut from a number, R averages over that number's distinct values, which few users expect. */
function bandWarnings(axes: readonly Axis[], chosen: ReadonlySet<InputUse>): string[] {
  const names = axes
    .filter(({ use, values, count }) => values.numbers && count > 2 && !use.isLabel && !chosen.has(use))
    .map(({ use }) => use.name);
  if (names.length === 0) return [];
  return [
    `a factor is computed from ${listSome(names)}, whose distinct values get equal weights; for equal weights on its levels, make it a column of the data`,
  ];
}

/** A Cox model's strata differ by their baseline hazards, which no coefficient holds. R compares them all the same. */
function strataWarnings(
  check: Check,
  { kind, estimates: { schema } }: ModelParts,
  compared: readonly InputUse[],
): string[] {
  if (!kind.isRelative) return [];
  const inStrata = groupingInputs(check, schema);
  const names = compared.map(({ name }) => name).filter((name) => inStrata.has(name));
  if (names.length === 0) return [];
  return [
    `each stratum of ${listSome(names)} has its own baseline hazard, which these means leave out, so they cannot be compared between strata`,
  ];
}

function estimabilityWarnings(rows: readonly { estimate: number }[]): string[] {
  const count = rows.filter(({ estimate }) => Number.isNaN(estimate)).length;
  if (count === 0) return [];
  return [
    `the data do not determine ${count} of the ${rows.length} means, as where a combination of levels has no rows or one factor is nested in another; the option at can restrict the levels`,
  ];
}

function* marginalMeans(check: Check, model: unknown, givenFactors: unknown, given: unknown): Steps<MarginalMeans> {
  const parts = partsOf(check, model);
  const { kind, estimates, can } = parts;
  const { schema } = estimates;
  const options = check.options(given, OPTIONS);
  const level = checkLevel(check, options.level);
  const isResponse = check.choice('type', options.type, ['link', 'response']) === 'response';
  const link = requireLink(check, parts);
  if (kind.absorbedPredictor)
    throw check.error(
      'ERR_VALUE',
      `expected a model without absorbed effects, since a mean's error depends on theirs; got a model of kind '${kind.name}'`,
    );
  const uses = inputUses(check, schema);
  const named = findInputs(check, 'factors', givenFactors, schema, uses);
  const namedBy = findInputs(check, 'by', options.by ?? [], schema, uses);
  const twice = namedBy.find((use) => named.includes(use));
  if (twice)
    throw check.error(
      'ERR_VALUE',
      `expected by to name other predictors than factors does; got ${describe(twice.name)} in both`,
    );
  const matrix = [...named, ...namedBy].find(({ width }) => width !== undefined);
  if (matrix)
    throw check.error(
      'ERR_VALUE',
      `expected factors with one value for each row; got the matrix ${describe(matrix.name)}`,
    );

  // Refuse a compact model now, before a later error advises options that would not help it.
  requireRoot(check, estimates);
  const covariance = yield* covarianceOf(check, parts, options.vcov);
  const grid = can.grid && (yield* can.grid(check));
  const offsets = offsetsOf(check, schema, grid, options.offset);
  const needed = new Map(
    [...uses].filter(
      ([, use]) =>
        use.variables.length > 0 ||
        use.offsets.some((k) => offsets.kept.includes(k)) ||
        named.includes(use) ||
        namedBy.includes(use),
    ),
  );
  const { axes: byUse, chosen } = referenceAxes(check, schema, needed, grid, options.at);
  const axes = [...byUse.values()];
  const focal = [...named, ...namedBy].map((use) => byUse.get(use) as Axis);
  const functions = yield* meanFunctions(check, estimates, axes, focal, offsets.kept);
  const nullSpace = yield* requireNullSpace(check, parts);

  const { scale, expression } = responseScale(check, schema);
  const scales = [linkScale(check, link), scale].filter((found) => found !== undefined);
  const df = kind.meansDf?.(estimates) ?? covariance.df;
  const ownDf = yield* ownDegreesOfFreedom(check, parts, functions.l);
  const sharedCritical = criticalValue(1 - level, df);
  const isEstimable = estimabilityOf(functions.l, nullSpace);
  const errors = yield* standardErrors(covariance, functions.l);
  const all = focal.map(
    (axis): Factor => ({
      ...axis,
      name: axis.use.name,
      type: axis.use.type,
      labels: labelsOf(new Runner(check, 1), axis.use, memoryOf(check, schema), axis.values),
    }),
  );
  const rows = Array.from(timesVector(functions.l, estimates.coefficients), (value, i) => {
    const mean = value + functions.offsets[i] + offsets.constant;
    const [estimate, stdError] = isEstimable(i) && Number.isFinite(mean) ? [mean, errors[i]] : [Number.NaN, Number.NaN];
    const critical = ownDf ? criticalValue(1 - level, ownDf[i]) : sharedCritical;
    let interval: Interval = {
      estimate,
      stdError,
      lower: estimate - critical * stdError,
      upper: estimate + critical * stdError,
    };
    if (isResponse) for (const step of scales) interval = undo(step, interval);
    const { lower, upper } = interval;
    return {
      levels: levelsAt(all, i),
      estimate: interval.estimate,
      stdError: interval.stdError,
      df: Number.isNaN(estimate) ? Number.NaN : (ownDf?.[i] ?? df),
      lower,
      upper,
    };
  });

  const warnings = [
    ...covariance.warnings,
    ...interactionWarnings(schema, axes, focal, ({ use }) => chosen.has(use)),
    ...bandWarnings(axes, chosen),
    ...strataWarnings(check, parts, named),
    ...estimabilityWarnings(rows),
  ];
  if (isResponse && expression !== undefined && link === 'identity')
    warnings.push(`the means are of ${expression}, which is not transformed back`);
  const notes: MeansNotes = {
    level,
    averaged: axes.filter((axis) => axis.count > 1 && !focal.includes(axis)).map(({ use }) => use.name),
    scale: scales
      .map(({ name }) => name)
      .reduce<string | undefined>((inner, outer) => (inner ? `${outer}[${inner}]` : outer), undefined),
    covariance: covariance.description,
    hasOwnDf: ownDf !== undefined,
    warnings,
  };
  const [factors, by] = [all.slice(0, named.length), all.slice(named.length)];
  const means: Means = { parts, covariance, df, nullSpace, functions, factors, by, notes };
  const pairs = refusingExtra('pairs', (pairsOptions: unknown) => pairsOf(means, pairsOptions));
  const heading = isResponse && scales.length > 0 ? (kind.meanName?.(estimates) ?? 'response') : undefined;
  return printable({ rows, pairs, warnings }, () => formatMeans(rows, factors, by, notes, heading));
}

/**
 * Estimated marginal means, as R's `emmeans::emmeans`: the model's mean at each level of `factors`, averaged with equal
 * weights over the other factors, and with numbers held at their means. A mean that is not estimable is NaN.
 * @param factors Columns of the data. An empty array gives the overall mean.
 * @throws `ERR_VALUE` for a kind of model that has no single linear predictor.
 * @example
 * const data = { y: [1, 3, 4, 6, 8, 9], dose: ['a', 'a', 'b', 'b', 'c', 'c'] };
 * emmeans(lm('y ~ dose', data), 'dose').pairs().rows[0].contrast; // 'a - b'
 */
export function emmeans(model: AnyModel, factors: string | readonly string[], options?: MeansOptions): MarginalMeans {
  refuseExtra('emmeans', 3, arguments);
  const check = new Check('emmeans', 'the reference grid');
  return runSteps(check, marginalMeans(check, model, factors, options));
}
