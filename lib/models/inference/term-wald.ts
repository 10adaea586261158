// Wald tests of terms, from the covariance in force.

import type { Check } from '../../checks/check.js';
import { logChiSquareTail, logFTail } from '../../distributions/index.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { part, type Steps } from '../../native/steps.js';
import type { ComparisonTest } from '../../print/index.js';
import type { CovarianceInForce } from '../core/covariance/in-force.js';
import { waldStatistic } from '../core/covariance/wald-statistic.js';
import type { ModelParts } from '../core/estimated-model.js';
import { eachInTurn } from '../core/refit.js';
import { listSome } from '../core/wording.js';
import { isCoefficientEstimable } from './margins/linear-functions.js';
import { fitPairs, type Hypothesis } from './term-hypotheses.js';

export interface TestResult {
  readonly statistic: number;
  readonly pValue: number;
}

/** The test of a χ² statistic, as it is or as F. NaN where there is nothing to test. */
export function testOf(test: ComparisonTest, chiSquared: number, df: number, dfResidual: number): TestResult {
  if (!(df > 0)) return { statistic: Number.NaN, pValue: Number.NaN };
  if (test === 'Chisq') return { statistic: chiSquared, pValue: Math.exp(logChiSquareTail(chiSquared, df)) };
  const statistic = chiSquared / df;
  const isKnown = dfResidual === Number.POSITIVE_INFINITY;
  return {
    statistic,
    pValue: Math.exp(isKnown ? logChiSquareTail(chiSquared, df) : logFTail(statistic, df, dfResidual)),
  };
}

/** The denominator's degrees of freedom in an F test. */
export function waldDf({ df, estimates }: CovarianceInForce): number {
  return Number.isFinite(df) ? df : estimates.dfResidual;
}

/** Each coefficient's term, as `Schema.assign` has it, or −1. */
export function ownersOf({ kind, estimates }: ModelParts): readonly number[] {
  const { names, schema } = estimates;
  if (kind.assign) return kind.assign(estimates);
  if (names.length === schema.names.length && names.every((name, j) => name === schema.names[j])) return schema.assign;
  const owners = new Map(schema.names.map((name, j) => [name, schema.assign[j]]));
  return names.map((name) => owners.get(name) ?? -1);
}

/** The χ² statistic for the `tested` coefficients all being 0; NaN where their covariance is singular. */
export function* jointWald(
  check: Check,
  coefficients: Float64Array,
  { data, rows }: Matrix,
  tested: readonly number[],
): Steps<number> {
  const count = tested.length;
  if (count === 0) return 0;
  const block = newMatrix(check, count, count);
  for (let b = 0; b < count; b++)
    for (let a = 0; a < count; a++) block.data[a + b * count] = data[tested[a] + tested[b] * rows];
  const values = Float64Array.from(tested, (j) => coefficients[j]);
  return yield* waldStatistic(check, values, block);
}

export function singularWarning(labels: readonly string[]): string[] {
  if (labels.length === 0) return [];
  return [`not tested, since the coefficients' covariance is singular, as with too few clusters: ${listSome(labels)}`];
}

export interface WaldTests {
  readonly tests: readonly { readonly df: number; readonly chiSquared: number }[];
  readonly warnings: readonly string[];
}

/**
 * As in car::Anova, a term's statistic is what it adds to the joint one of the absent terms. Under a linear model's
 * classical covariance, that is its sum of squares over the residual variance.
 */
export function* waldTests(
  check: Check,
  parts: ModelParts,
  covariance: CovarianceInForce,
  hypotheses: readonly Hypothesis[],
): Steps<WaldTests> {
  const { coefficients, schema, rank, dfResidual } = parts.estimates;
  const { refit } = parts.can;
  const owners = ownersOf(parts);
  const aliased = [...owners.keys()].filter((j) => Number.isNaN(coefficients[j]));
  const estimatedIn = (terms: readonly number[]): number[] => {
    const isWanted = new Set(terms);
    return [...owners.keys()].filter((j) => isWanted.has(owners[j]) && !Number.isNaN(coefficients[j]));
  };
  // A fit of minimum norm keeps every dependent column.
  const isMinimumNorm = rank < coefficients.length - aliased.length;
  const nullSpace = aliased.length > 0 ? parts.can.nullSpace && (yield* parts.can.nullSpace(check)) : undefined;
  // Dropping some terms can let an aliased column take their place, and then testing their coefficients against 0 says
  // nothing of the term. It can replace earlier columns, and after a pivoted fit also later ones that are not
  // estimable.
  const mayBeReplaced = (terms: readonly number[]): boolean => {
    const first = owners.findIndex((owner) => terms.includes(owner));
    const isDependent = estimatedIn(terms).some((j) => !isCoefficientEstimable(nullSpace, j));
    const canReplace = (j: number): boolean => (j > first || isDependent) && !terms.includes(owners[j]);
    return first >= 0 && (isMinimumNorm || aliased.some(canReplace));
  };
  const doubtful = hypotheses.filter(({ term, absent }) => mayBeReplaced([term, ...absent]) || mayBeReplaced(absent));
  const pairs = refit && doubtful.length > 0 ? yield* part(0, 0.5, fitPairs(check, schema, refit, doubtful, true)) : [];
  const confounded = doubtful.filter(
    ({ term, absent }, k) =>
      pairs[k]?.larger.rank !== (refit?.own.rank ?? rank) - estimatedIn(absent).length ||
      pairs[k].larger.rank - pairs[k].smaller.rank !== estimatedIn([term]).length,
  );

  const matrix = yield* part(0.5, 0.6, covariance.matrix());
  const singular: string[] = [];
  const testing = eachInTurn(hypotheses, function* (hypothesis) {
    const { label, term, absent } = hypothesis;
    if (confounded.includes(hypothesis)) return { df: Number.NaN, chiSquared: Number.NaN };
    const [own, others] = [estimatedIn([term]), estimatedIn(absent)];
    if (own.length === 0) return { df: 0, chiSquared: Number.NaN };
    const joint = yield* jointWald(check, coefficients, matrix, [...others, ...own]);
    if (Number.isNaN(joint) && dfResidual > 0) singular.push(label);
    return { df: own.length, chiSquared: Math.max(joint - (yield* jointWald(check, coefficients, matrix, others)), 0) };
  });
  const tests = yield* part(0.6, 1, testing);
  const warnings = singularWarning(singular);
  if (confounded.length > 0)
    warnings.push(`not tested, being aliased with other terms: ${listSome(confounded.map(({ label }) => label))}`);
  return { tests, warnings };
}

/** The residual degrees of freedom, as a table of deviances shows them. */
export function residualDfOf({ kind, estimates }: ModelParts): number {
  return kind.comparison?.residualDf?.(estimates) ?? estimates.dfResidual;
}
