import { Check } from '../../checks/check.js';
import type { ModelFrame } from '../../formula/frame.js';
import { splitFormula } from '../../formula/rewrite.js';
import { FormulaText } from '../../formula/syntax/source.js';
import { runSteps } from '../../native/steps.js';
import { formatComparison, formatWaldComparison } from '../../print/anova.js';
import type { ComparisonReport, ComparisonTest, ModelComparison } from '../../print/index.js';
import type { LikelihoodComparison } from '../../print/mixed-tests.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import { EstimatedModel, type ModelParts, partsOf } from '../core/estimated-model.js';
import type { AnyModel } from '../core/model.js';
import { describeNonModel } from '../core/non-models.js';
import { FittedRegression } from './fitted-regression.js';
import { compareLikelihoods } from './likelihood-comparison.js';
import { type TestTable, tableOf } from './table.js';
import { chooseTest, isLinear, knownDispersionWarnings } from './term-tables.js';
import { jointWald, residualDfOf, singularWarning, testOf, waldDf } from './term-wald.js';
import { spelledOut } from './update.js';

export type { LikelihoodComparison, ModelComparison };

/** The options of `anova` for several models. */
export interface ComparisonOptions {
  /**
   * The test. By default it is F for linear models, and the likelihood ratio ('Chisq') for other models. A glm also
   * takes 'F'.
   */
  test?: 'Chisq' | 'F' | 'Wald' | undefined;
}

const check = new Check('anova');

interface Compared extends ModelParts {
  readonly frame: ModelFrame;
  /** The response; for a factor, its codes. */
  readonly y: ArrayLike<number>;
  readonly weights: Float64Array | undefined;
  readonly offset: Float64Array | undefined;
}

function describeKind({ kind, estimates }: ModelParts): string {
  return kind.comparison?.describe(estimates) ?? `a ${kind.name}`;
}

/** A model with random effects can be compared with the same kind of model without them. */
function describeFixedPart(parts: ModelParts): string {
  return parts.kind.randomEffects?.describeWithout(parts.estimates) ?? describeKind(parts);
}

function formulasOf(fits: readonly Compared[]): string[] {
  return fits.map(({ estimates }) => spelledOut(check, estimates.schema));
}

function incomparableError(parts: ModelParts): Error {
  const advice = parts.kind.hasWaldTerms
    ? ", which has only Wald tests, so test the larger one's further terms with linearHypothesis"
    : '';
  return check.error('ERR_VALUE', `expected models that can be compared; got ${describeKind(parts)}${advice}`);
}

function compared(model: unknown, k: number): Compared {
  if (model instanceof EstimatedModel) {
    const parts = partsOf(check, model, `model ${k + 1}`);
    const rows = FittedRegression.fitOf(model)?.rows;
    const frame = rows?.frame ?? parts.can.refit?.frame ?? parts.can.frame;
    const y = rows?.y ?? parts.can.y ?? frame?.response?.values.data;
    if (frame && y) return { ...parts, frame, y, weights: rows?.weights ?? frame.weights, offset: frame.offset };
    if (parts.kind.comparison === undefined) throw incomparableError(parts);
  }
  const got =
    model instanceof EstimatedModel ? 'a saved or streamed model, which has no rows' : describeNonModel(model);
  throw check.error('ERR_TYPE', `expected model ${k + 1} to be a fitted model, as lm and glm give; got ${got}`);
}

function requireComparable(first: Compared, fit: Compared, k: number): void {
  const refuse = (wanted: string, ofFirst: string | number, ofThis: string | number): Error =>
    check.error('ERR_DATA', `expected models ${wanted}; model 1 has ${ofFirst}, and model ${k + 1} has ${ofThis}`);
  if (describeFixedPart(fit) !== describeFixedPart(first)) {
    throw check.error(
      'ERR_VALUE',
      `expected models of one kind; model 1 is ${describeKind(first)}, and model ${k + 1} is ${describeKind(fit)}`,
    );
  }
  const rows = ({ frame: { design }, estimates }: Compared): string =>
    `${design.rows} rows${estimates.nobs < design.rows ? `, ${estimates.nobs} with weight` : ''}`;
  if (rows(fit) !== rows(first))
    throw refuse('fitted to the same rows, which missing values can change', rows(first), rows(fit));
  for (let i = 0; i < fit.y.length; i++)
    if (fit.y[i] !== first.y[i])
      throw refuse(`of one response, but in fitted row ${i % fit.frame.design.rows} they differ`, first.y[i], fit.y[i]);
}

function differIn(name: 'offset' | 'weights', one: Compared, other: Compared): boolean {
  const [a, b, absent] = [one[name], other[name], name === 'weights' ? 1 : 0];
  return (a ?? b)?.some((_, i) => (a?.[i] ?? absent) !== (b?.[i] ?? absent)) ?? false;
}

/** R compares models with different weights without any warning. */
function weightWarnings(fits: readonly Compared[]): string[] {
  const k = fits.findIndex((fit) => differIn('weights', fits[0], fit));
  return k < 0 ? [] : [`models 1 and ${k + 1} have different weights, so their fits cannot be compared`];
}

function formatAsItsKind(fits: readonly Compared[], report: ComparisonReport): string {
  const { comparison } = fits[0].kind;
  if (comparison?.format === undefined) return formatComparison(report);
  const sides = report.formulas.map((formula) => splitFormula(new FormulaText(check, 'formula', formula)));
  const sided = { ...report, response: sides[0].left, rightSides: sides.map(({ right }) => right[0]) };
  const models = fits.map(({ estimates }) => estimates);
  return comparison.format(sided, models) ?? formatComparison(report);
}

function devianceOf({ kind, estimates }: Compared): number {
  return kind.comparison?.deviance?.(estimates) ?? estimates.deviance;
}

/** A row of the table, with its test not yet filled in. */
function rowOf(before: Compared | undefined, after: Compared): ModelComparison {
  return {
    residualDf: residualDfOf(after),
    residualDeviance: devianceOf(after),
    df: before ? Math.round(residualDfOf(before) - residualDfOf(after)) : Number.NaN,
    deviance: before ? devianceOf(before) - devianceOf(after) : Number.NaN,
    statistic: Number.NaN,
    pValue: Number.NaN,
  };
}

function byDeviance(test: ComparisonTest, row: ModelComparison, { kind, estimates }: Compared): ModelComparison {
  const scaled = (row.deviance * Math.sign(row.df)) / kind.sigma(estimates) ** 2;
  // Where the larger model fits worse, the two are not nested.
  return scaled >= 0 ? { ...row, ...testOf(test, scaled, Math.abs(row.df), kind.dispersionDf(estimates)) } : row;
}

/** The coefficients that only the larger model has. Throws unless setting them to 0 gives the smaller model. */
function extraCoefficients(smaller: Compared, larger: Compared, pair: string): number[] {
  const estimated = ({ estimates }: Compared): number[] =>
    [...estimates.names.keys()].filter((j) => !Number.isNaN(estimates.coefficients[j]));
  const shared = new Set(estimated(smaller).map((j) => smaller.estimates.names[j]));
  const extra = estimated(larger).filter((j) => !shared.has(larger.estimates.names[j]));
  const isNested = extra.length === Math.round(residualDfOf(smaller) - residualDfOf(larger));
  if (
    isNested &&
    extra.length + shared.size === estimated(larger).length &&
    !differIn('offset', smaller, larger) &&
    !differIn('weights', smaller, larger)
  )
    return extra;
  throw check.error(
    'ERR_VALUE',
    `expected ${pair} to differ only in coefficients that one of them lacks, as a Wald test needs; state the restriction with linearHypothesis`,
  );
}

/** As lmtest's waldtest: each pair is tested with the covariance of its larger model. */
function waldComparison(
  fits: readonly Compared[],
  test: ComparisonTest,
  modelWarnings: string[],
): TestTable<ModelComparison> {
  const descriptions = new Set<string>();
  const doubts = new Set(fits.flatMap(({ estimates }) => estimates.robust?.warnings ?? []));
  const singular: string[] = [];
  const rows = fits.map((fit, k): ModelComparison => {
    const row = rowOf(fits[k - 1], fit);
    if (k === 0) return row;
    const [smaller, larger] = row.df < 0 ? [fit, fits[k - 1]] : [fits[k - 1], fit];
    const pair = `models ${k} and ${k + 1}`;
    const covariance = runSteps(check, covarianceOf(check, larger, undefined));
    if (covariance.description === undefined && fits.some(({ estimates }) => estimates.robust))
      throw check.error(
        'ERR_VALUE',
        `expected the larger of ${pair} to have a robust or clustered covariance, as another model has; fit them all with one vcov`,
      );
    if (covariance.description !== undefined) descriptions.add(covariance.description);
    const extra = extraCoefficients(smaller, larger, pair);
    const matrix = runSteps(check, covariance.matrix());
    const chiSquared = runSteps(check, jointWald(check, larger.estimates.coefficients, matrix, extra));
    if (Number.isNaN(chiSquared)) singular.push(pair);
    return { ...row, ...testOf(test, chiSquared, extra.length, waldDf(covariance)) };
  });
  return tableOf(rows, { warnings: modelWarnings }, [...doubts, ...singularWarning(singular)], () =>
    formatWaldComparison({ test, formulas: formulasOf(fits), rows }, [...descriptions]),
  );
}

/**
 * Compares nested models, smallest first, as R's `anova`: each is tested against the one before it, by F for linear
 * models and by the likelihood ratio for the rest. Models with a robust or clustered covariance get Wald tests with it.
 * Mixed models are fitted again by maximum likelihood, and put in order of their numbers of parameters.
 * Options may follow the models. For the terms of one model, call its own `anova()`.
 * @throws `ERR_DATA` where the models were fitted to different rows or responses.
 */
export function anova(
  ...models: AnyModel[] | [...AnyModel[], ComparisonOptions]
): TestTable<ModelComparison & Partial<LikelihoodComparison>> {
  const prototype: unknown = Object.getPrototypeOf(models.at(-1) ?? 0);
  const hasOptions = models.length > 2 && (prototype === null || Object.getPrototypeOf(prototype) === null);
  const fits = (hasOptions ? models.slice(0, -1) : models).map(compared);
  const options = check.options(hasOptions ? models.at(-1) : undefined, ['test']);
  if (fits.length < 2)
    throw check.error(
      'ERR_VALUE',
      `expected two models or more; got ${fits.length}. For one model's terms, call model.anova()`,
    );
  for (const [k, fit] of fits.entries()) requireComparable(fits[0], fit, k);
  if (fits.some(({ kind }) => kind.randomEffects)) {
    if (options.test !== undefined && options.test !== 'Chisq')
      throw check.mismatch('ERR_VALUE', 'test', "'Chisq' for mixed models", options.test);
    return compareLikelihoods(check, fits, formulasOf(fits), weightWarnings(fits));
  }

  const largest = fits.reduce((best, fit) => (residualDfOf(fit) < residualDfOf(best) ? fit : best));
  if (largest.kind.comparison === undefined) throw incomparableError(largest);
  const isRobust = fits.some(({ estimates }) => estimates.robust);
  const { test, isWald } = chooseTest(
    check,
    largest,
    isRobust,
    check.choice('test', options.test, ['Chisq', 'F', 'Wald']),
  );
  const warnings = fits.flatMap(({ estimates }) => estimates.warnings);
  if (isWald) return waldComparison(fits, test, warnings);
  const rows = fits.map((fit, k) => byDeviance(test, rowOf(fits[k - 1], fit), largest));
  const isLikelihood = devianceOf(largest) !== largest.estimates.deviance;
  return tableOf(rows, { warnings }, [...weightWarnings(fits), ...knownDispersionWarnings(largest, test)], () =>
    formatAsItsKind(fits, { test, formulas: formulasOf(fits), rows, isLinear: isLinear(largest), isLikelihood }),
  );
}
