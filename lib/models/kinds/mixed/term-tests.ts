// An lmer's `anova`: lmerTest's F tests of the fixed terms, which need no refit.
import type { Check } from '../../../checks/check.js';
import type { Schema } from '../../../formula/schema.js';
import { type BothForms, type Call, heavySteps } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { formatSatterthwaiteTerms, type SatterthwaiteRow } from '../../../print/mixed-tests.js';
import { expand, requireRoot } from '../../core/covariance/factored.js';
import { waldStatistic } from '../../core/covariance/wald-statistic.js';
import { MODEL_MATRIX } from '../../core/estimates.js';
import { eachInTurn } from '../../core/refit.js';
import { listSome } from '../../core/wording.js';
import { timesVector } from '../../inference/margins/linear-functions.js';
import { type TestTable, tableOf } from '../../inference/table.js';
import { checkType } from '../../inference/term-tables.js';
import { testOf } from '../../inference/term-wald.js';
import type { MixedEstimates } from './estimates.js';
import { dfOfJointTest } from './satterthwaite.js';
import { adjustedRows, containersOf, marginalRows, nestedParts, unitRows } from './term-contrasts.js';

function* testRows(check: Check, estimates: MixedEstimates, term: string, l: Strided): Steps<SatterthwaiteRow> {
  const [df, none] = [l.rows, Number.NaN];
  if (df === 0) return { term, df, dfResidual: none, sumSq: none, meanSq: none, statistic: none, pValue: none };
  const { coefficients, sigma } = estimates;
  const covariance = yield* expand(check, { root: requireRoot(check, estimates), meat: undefined, scale: sigma }, l);
  const chiSquared = yield* waldStatistic(check, timesVector(l, coefficients), covariance);
  const dfResidual = yield* dfOfJointTest(check, estimates, l);
  const sumSq = chiSquared * sigma ** 2;
  return { term, df, dfResidual, sumSq, meanSq: sumSq / df, ...testOf('F', chiSquared, df, dfResidual) };
}

/** lmerTest gives such tests without a word. */
function baselineWarnings(schema: Schema, containers: readonly (readonly number[])[]): string[] {
  return containers.flatMap((others, t) => {
    const parts = others.flatMap((other) => nestedParts(schema, t + 1, other));
    const names = [...new Set(parts.map(({ variable }) => schema.variables[variable].expression))];
    if (names.length === 0) return [];
    return `${schema.termLabels[t]} is tested at the baseline of ${listSome(names)} alone, which has no main effect; add that to average over its levels`;
  });
}

function* termTests({ check, options }: Call<'type'>, estimates: MixedEstimates): Steps<TestTable<SatterthwaiteRow>> {
  const type = checkType(check, options.type === undefined ? 3 : options.type);
  const { schema, coefficients } = estimates;
  requireRoot(check, estimates);
  if (type < 3 && estimates.triangle === undefined)
    throw check.error('ERR_VALUE', `expected type 3, since a saved model has no rows for type ${type}`);
  if (type === 3 && coefficients.some(Number.isNaN))
    throw check.error(
      'ERR_SINGULAR',
      'expected no aliased coefficients for type 3, whose tests would depend on which were dropped; remove the empty cells or dependent columns, or use type 2',
    );
  const numbers = schema.terms.map((_, t) => t + 1);
  const containers = containersOf(schema, type);
  function* rowsOf(term: number): Steps<Strided> {
    if (type === 3) return yield* marginalRows(check, schema, term, containers[term - 1]);
    const crossed = containers[term - 1].filter((other) => nestedParts(schema, term, other).length === 0);
    const later = type === 1 ? numbers.slice(term) : crossed;
    if (type === 2 && later.length === 0) return unitRows(check, estimates, term);
    const triangle = yield* (estimates.triangle as NonNullable<MixedEstimates['triangle']>)(check);
    return yield* adjustedRows(check, estimates, triangle, term, later);
  }
  const rows = yield* eachInTurn(
    numbers.filter((term) => schema.assign.includes(term)),
    function* (term) {
      const l = yield* part(0, 0.5, rowsOf(term));
      return yield* part(0.5, 1, testRows(check, estimates, schema.termLabels[term - 1], l));
    },
  );
  return tableOf(rows, estimates, type === 1 ? [] : baselineWarnings(schema, containers), () =>
    formatSatterthwaiteTerms(type, rows),
  );
}

export function termTestsMethod(estimates: MixedEstimates): BothForms<TestTable<SatterthwaiteRow>> {
  const signature = { name: 'anova', operands: [], subject: MODEL_MATRIX, options: ['type'] as const };
  return heavySteps(signature, (call) => termTests(call, estimates));
}
