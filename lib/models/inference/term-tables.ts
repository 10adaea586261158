// A model's `anova`: the tests of its terms, of types 1, 2 and 3.

import type { Check } from '../../checks/check.js';
import type { TermPart } from '../../design/columns.js';
import { splitFormula } from '../../formula/rewrite.js';
import type { Schema } from '../../formula/schema.js';
import { FormulaText } from '../../formula/syntax/source.js';
import { type BothForms, type Call, heavySteps } from '../../native/heavy.js';
import { part, type Steps } from '../../native/steps.js';
import {
  formatAnova,
  formatDeviance,
  formatDevianceTerms,
  formatVarianceTerms,
  formatWaldTerms,
} from '../../print/anova.js';
import type { AnovaRow, ComparisonTest, DevianceRow } from '../../print/index.js';
import { type CovarianceInForce, covarianceOf } from '../core/covariance/in-force.js';
import { MODEL_MATRIX } from '../core/define-model.js';
import { type ModelParts, partsOf } from '../core/estimated-model.js';
import type { WithCovariance } from '../core/model.js';
import type { Refit } from '../core/refit.js';
import { listSome } from '../core/wording.js';
import { type TestTable, tableOf } from './table.js';
import { convergenceWarnings, fitPairs, type Hypothesis, hypothesesOf, relativesOf } from './term-hypotheses.js';
import { ownersOf, residualDfOf, testOf, waldDf, waldTests } from './term-wald.js';

/** The options of a model's `anova`. */
export interface AnovaOptions extends WithCovariance {
  /** 1 (the default) tests each term after those before it, 2 after all that do not contain it, and 3 after all others. */
  type?: 1 | 2 | 3 | undefined;
  /**
   * The test. By default it is F for a linear model, and the likelihood ratio ('Chisq') for other models. A glm also
   * takes 'F'. Under a robust or clustered covariance every test is a Wald test, and this chooses its distribution.
   */
  test?: 'Chisq' | 'F' | 'Wald' | undefined;
}

const NONE = Number.NaN;

/** What one call asks for. */
interface Request {
  readonly check: Check;
  readonly parts: ModelParts;
  readonly covariance: CovarianceInForce;
  readonly type: 1 | 2 | 3;
  readonly test: ComparisonTest;
  readonly response: string;
  readonly warnings: readonly string[];
}

/** Whether its deviance is a sum of squares, so that its F tests are exact. */
export function isLinear({ kind }: ModelParts): boolean {
  return kind.comparison ? kind.comparison.test === 'F' : kind.hasExactIntervals;
}

function sumsToZero({ variables }: Schema, { variable, contrasts }: TermPart): boolean {
  if (contrasts === 'treatment' || contrasts === 'SAS') return false;
  const { matrix = [] } = variables[variable];
  if (contrasts !== 'matrix') return true;
  const total = (f: (cell: number) => number, j: number): number => matrix.reduce((sum, row) => sum + f(row[j]), 0);
  return matrix[0].every((_, j) => Math.abs(total(Number, j)) <= 1e-8 * total(Math.abs, j));
}

/** A term of type 3 is tested where the other columns of its interactions are 0. */
function baselineWarnings(schema: Schema): string[] {
  const { terms, variables } = schema;
  const factors = relativesOf(schema).flatMap((relatives, t) =>
    relatives
      .flatMap((relative) => terms[relative - 1])
      .filter((part) => !terms[t].some(({ variable }) => variable === part.variable) && !sumsToZero(schema, part))
      .map(({ variable }) => variables[variable].expression),
  );
  if (factors.length === 0) return [];
  return [
    `the contrasts of ${listSome([...new Set(factors)])} do not sum to zero, so a term within an interaction is tested at their baseline level alone; fit with 'sum' contrasts, or use type 2`,
  ];
}

/** car gives a row to the intercept in type 3, unless the tests are of deviances. */
function hypothesesWithIntercept({ parts, type }: Request): Hypothesis[] {
  const hypotheses = hypothesesOf(parts.estimates.schema, type);
  if (type < 3 || !ownersOf(parts).includes(0)) return hypotheses;
  return [{ label: '(Intercept)', term: 0, absent: [] }, ...hypotheses];
}

function varianceRow(term: string, df: number, sumSq: number, result = { statistic: NONE, pValue: NONE }): AnovaRow {
  return { term, df, sumSq, meanSq: sumSq / df, ...result };
}

/** Without a refit, the sums of squares come from Wald statistics, which give the same values. */
function* varianceTable(request: Request): Steps<TestTable<AnovaRow>> {
  const { check, parts, covariance } = request;
  const { schema, deviance, dfResidual } = parts.estimates;
  const hypotheses = hypothesesWithIntercept(request);
  const variance = parts.kind.sigma(parts.estimates) ** 2;
  const { refit } = parts.can;
  const wald = refit ? undefined : yield* waldTests(check, parts, covariance, hypotheses);
  const pairs = refit ? yield* fitPairs(check, schema, refit, hypotheses, request.type > 1) : [];
  const termRows = hypotheses.map(({ label }, k) => {
    const df = wald ? wald.tests[k].df : pairs[k].larger.rank - pairs[k].smaller.rank;
    const sumSq = wald ? wald.tests[k].chiSquared * variance : pairs[k].smaller.deviance - pairs[k].larger.deviance;
    const shown = df > 0 ? Math.max(sumSq, 0) : NONE;
    return varianceRow(label, df, shown, testOf('F', shown / variance, df, dfResidual));
  });
  // As in R, a term that adds no column has no row in the sequential table.
  const rows = termRows.filter(({ df }) => request.type > 1 || df !== 0);
  rows.push(varianceRow('Residuals', dfResidual, deviance));
  const warnings = [...request.warnings, ...(wald?.warnings ?? [])];
  return tableOf(rows, covariance, warnings, () =>
    request.type === 1 ? formatAnova({ response: request.response, rows }) : formatVarianceTerms(request, rows),
  );
}

function* waldTable(request: Request): Steps<TestTable<AnovaRow | DevianceRow>> {
  const { check, parts, covariance, test } = request;
  const hypotheses = hypothesesWithIntercept(request);
  const { tests, warnings } = yield* waldTests(check, parts, covariance, hypotheses);
  const dfResidual = waldDf(covariance);
  const found = tests.map(({ df, chiSquared }, k) =>
    varianceRow(hypotheses[k].label, df, NONE, testOf(test, chiSquared, df, dfResidual)),
  );
  if (test === 'F') found.push(varianceRow('Residuals', dfResidual, NONE));
  const rows = isLinear(parts)
    ? found
    : found.map(({ term, df, statistic, pValue }) => ({ ...devianceRow(term, df, NONE), statistic, pValue }));
  return tableOf<AnovaRow | DevianceRow>(rows, covariance, [...request.warnings, ...warnings], () =>
    formatWaldTerms({ ...request, covariance: covariance.description }, rows),
  );
}

function devianceRow(term: string, df: number, deviance: number): DevianceRow {
  return { term, df, deviance, residualDf: NONE, residualDeviance: NONE, statistic: NONE, pValue: NONE };
}

export function knownDispersionWarnings({ kind, estimates }: ModelParts, test: ComparisonTest): string[] {
  if (test !== 'F' || Number.isFinite(kind.dispersionDf(estimates))) return [];
  return ["an F test does not suit a family whose dispersion is known; use test 'Chisq', or a quasi family"];
}

function* devianceTable(request: Request, refit: Refit): Steps<TestTable<DevianceRow>> {
  const { check, parts, covariance, type, test } = request;
  const { kind, estimates } = parts;
  const hypotheses = hypothesesOf(estimates.schema, type);
  // car estimates the dispersion for an F test whatever the family, where R's own table keeps a known one.
  const pearson = type > 1 && test === 'F' && refit.pearson ? yield* part(0, 0, refit.pearson(check)) : undefined;
  const dispersion = pearson === undefined ? kind.sigma(estimates) ** 2 : pearson / estimates.dfResidual;
  const dispersionDf = pearson === undefined ? kind.dispersionDf(estimates) : estimates.dfResidual;
  const pairs = yield* fitPairs(check, estimates.schema, refit, hypotheses, type > 1);
  const leftBy = ({ rank, deviance } = refit.own): Pick<DevianceRow, 'residualDf' | 'residualDeviance'> => ({
    residualDf: residualDfOf(parts) + refit.own.rank - rank,
    residualDeviance: deviance,
  });
  const rows = pairs.map(({ smaller, larger }, k): DevianceRow => {
    const df = larger.rank - smaller.rank;
    const deviance = df === 0 && type > 1 ? NONE : Math.max(smaller.deviance - larger.deviance, 0);
    const result = testOf(test, deviance / dispersion, df, dispersionDf);
    return { ...devianceRow(hypotheses[k].label, df, deviance), ...leftBy(larger), ...result };
  });
  if (type === 1) rows.unshift({ ...devianceRow('NULL', NONE, NONE), ...leftBy(pairs[0]?.smaller) });
  if (pearson !== undefined) rows.push(devianceRow('Residuals', estimates.dfResidual, pearson));
  const warnings = [...request.warnings, ...convergenceWarnings(hypotheses, pairs)];
  if (type === 1) warnings.push(...knownDispersionWarnings(parts, test));
  return tableOf(rows, covariance, warnings, () =>
    type === 1
      ? (refit.formatSequential?.(request.response, rows) ??
        formatDeviance({ ...request, family: kind.name, ...refit.heading?.(), rows }))
      : formatDevianceTerms(request, rows),
  );
}

export function checkType(check: Check, type: unknown = 1): 1 | 2 | 3 {
  if (type === 1 || type === 2 || type === 3) return type;
  throw check.mismatch(typeof type === 'number' ? 'ERR_VALUE' : 'ERR_TYPE', 'type', '1, 2 or 3', type);
}

/**
 * The test that was asked for, or the kind's own; and whether it is Wald's, as it is under any covariance but the
 * classical.
 */
export function chooseTest(
  check: Check,
  parts: ModelParts,
  isRobust: boolean,
  given: ComparisonTest | 'Wald' | undefined,
): { test: ComparisonTest; isWald: boolean } {
  const own = isLinear(parts) ? 'F' : 'Chisq';
  const test = given === 'Wald' || given === undefined ? own : given;
  const isWald = given === 'Wald' || isRobust || parts.kind.hasWaldTerms === true;
  const { refit } = parts.can;
  if (isWald || test === own || (test === 'F' && (refit === undefined || refit.pearson))) return { test, isWald };
  throw check.mismatch('ERR_VALUE', 'test', `'${own}' or 'Wald' for this ${parts.kind.name}`, given);
}

/** A cause that lies in the kind comes first, since fitting the model again in memory would not remove it. */
function whyNoRefit({ kind }: ModelParts): string {
  if (kind.hasNoTerms) return 'has parameters instead of terms. Fit each candidate, and compare them with anova';
  if (kind.absorbedPredictor)
    return 'absorbs fixed effects, and such models are refitted only by update. Test its terms with model.anova() or linearHypothesis';
  return 'was saved or streamed, and has no rows to refit';
}

export function cannotRefit(check: Check, parts: ModelParts, advice: string = ''): Error {
  return check.error(
    'ERR_VALUE',
    `expected a model that can be refitted with other terms; this ${parts.kind.name} ${whyNoRefit(parts)}${advice}`,
  );
}

const ANOVA_OPTIONS = ['type', 'test', 'vcov'] as const;

function* termTable(parts: ModelParts, { check, options }: Call<(typeof ANOVA_OPTIONS)[number]>): Steps<object> {
  const { schema, coefficients, rank } = parts.estimates;
  const givenType = checkType(check, options.type);
  const givenTest = check.choice('test', options.test, ['Chisq', 'F', 'Wald']);
  const covariance = yield* part(0, 0, covarianceOf(check, parts, options.vcov));
  const { test, isWald } = chooseTest(check, parts, covariance.description !== undefined, givenTest);
  const type = givenType === 2 && schema.termLabels.length === 0 ? 3 : givenType;
  if (type === 3 && (coefficients.some(Number.isNaN) || rank < coefficients.length))
    throw check.error(
      'ERR_SINGULAR',
      'expected no aliased coefficients for type 3, whose tests would depend on which were dropped; remove the empty cells or dependent columns, or use type 2',
    );
  if (schema.termLabels.length > 0 && ownersOf(parts).every((owner) => owner < 0) && coefficients.length > 0)
    throw check.error('ERR_VALUE', `expected a model whose coefficients belong to terms; got a ${parts.kind.name}`);
  const response = splitFormula(new FormulaText(check, 'formula', schema.formula)).left;
  const warnings = type === 3 ? baselineWarnings(schema) : [];
  const request: Request = { check, parts, covariance, type, test, response, warnings };
  const { anova, refit } = parts.can;
  if (isWald) return yield* waldTable(request);
  if (type === 1 && anova) {
    const table = yield* anova(check);
    return tableOf(table.rows, covariance, [], () => String(table));
  }
  if (isLinear(parts)) return yield* varianceTable(request);
  if (refit) return yield* devianceTable(request, refit);
  throw cannotRefit(check, parts, ". Without refitting, { test: 'Wald' } tests its terms");
}

/** Both forms of a model's `anova`. */
export function anovaMethod(model: object): BothForms<{ rows: object[] }> {
  const signature = { name: 'anova', operands: [], subject: MODEL_MATRIX, options: ANOVA_OPTIONS };
  return heavySteps(signature, (call) => termTable(partsOf(call.check, model), call) as Steps<{ rows: object[] }>);
}
