import type { Check } from '../../checks/check.js';
import { type Heavy, heavySteps } from '../../native/heavy.js';
import { part } from '../../native/steps.js';
import { type DeletionRow, formatDeletions } from '../../print/selection.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import { MODEL_MATRIX } from '../core/define-model.js';
import { partsOf } from '../core/estimated-model.js';
import type { AnyModel, WithCovariance } from '../core/model.js';
import type { Refit, Submodel } from '../core/refit.js';
import { type TestTable, tableOf } from './table.js';
import { convergenceWarnings, fitPairs, hypothesesOf } from './term-hypotheses.js';
import { cannotRefit, chooseTest, isLinear, knownDispersionWarnings } from './term-tables.js';
import { type TestResult, testOf, waldDf, waldTests } from './term-wald.js';
import { spelledOut } from './update.js';

/** The options of `drop1`. */
export interface Drop1Options extends WithCovariance {
  /** The AIC's penalty for each parameter: 2 by default, and the log of the number of rows for the BIC. */
  k?: number | undefined;
  /**
   * The test. By default it is F for a linear model, and the likelihood ratio ('Chisq') for other models. A glm also
   * takes 'F'.
   */
  test?: 'Chisq' | 'F' | 'Wald' | undefined;
}

export function checkPenalty(check: Check, value: unknown = 2): number {
  const k = check.number('k', value);
  if (k >= 0 && k < Number.POSITIVE_INFINITY) return k;
  throw check.mismatch('ERR_VALUE', 'k', 'finite and at least 0', value);
}

/** @param base The submodel that stands for the fitted one, on the same rows as `submodel`. */
export function aicOf(refit: Refit, k: number, submodel: Submodel, base: Submodel): number {
  if (refit.aic === undefined) return submodel.minusTwoLogLik + k * submodel.rank;
  return refit.aic(k) + (submodel.minusTwoLogLik - base.minusTwoLogLik) + k * (submodel.rank - base.rank);
}

/**
 * Leaves out each term in turn, unless an interaction contains it, as R's `drop1`. The first row, '<none>', is the
 * model itself. Under a robust or clustered covariance the tests are Wald tests, with that covariance. For a mixed
 * model, only fixed terms are dropped, and the fits are by maximum likelihood.
 * @example
 * drop1(lm('y ~ x + z', { y: [1, 3, 2, 6, 7], x: [1, 2, 3, 4, 5], z: [1, 0, 0, 1, 0] })).rows[2].pValue;
 */
export const drop1: Heavy<[model: AnyModel], Drop1Options, TestTable<DeletionRow>> = heavySteps(
  { name: 'drop1', operands: ['model'], subject: MODEL_MATRIX, options: ['k', 'test', 'vcov'] },
  function* ({ check, options }, model) {
    const given = partsOf(check, model);
    const k = checkPenalty(check, options.k);
    const givenTest = check.choice('test', options.test, ['Chisq', 'F', 'Wald']);
    const parts = given.can.byLikelihood ? yield* part(0, 0, given.can.byLikelihood(check)) : given;
    const { refit } = parts.can;
    if (refit === undefined) throw cannotRefit(check, parts);
    const covariance = yield* part(0, 0, covarianceOf(check, parts, options.vcov));
    const { test, isWald } = chooseTest(check, parts, covariance.description !== undefined, givenTest);
    const { schema, dfResidual } = parts.estimates;
    const { own } = refit;
    const hypotheses = hypothesesOf(schema, 2).filter(({ absent }) => absent.length === 0);
    const pairs = yield* part(0, 0.9, fitPairs(check, schema, refit, hypotheses, true));
    const wald = isWald ? yield* part(0.9, 1, waldTests(check, parts, covariance, hypotheses)) : undefined;

    const testAt = (t: number, df: number): TestResult => {
      if (wald) return testOf(test, wald.tests[t].chiSquared, df, waldDf(covariance));
      const { deviance, minusTwoLogLik } = pairs[t].smaller;
      // Here R's F test of a glm takes the dispersion from the deviance.
      const scaled =
        test === 'F' ? (deviance - own.deviance) / (own.deviance / dfResidual) : minusTwoLogLik - own.minusTwoLogLik;
      return testOf(test, Math.max(scaled, 0), df, dfResidual);
    };
    const rowOf = (term: string, df: number, submodel: Submodel): DeletionRow => {
      const aic = aicOf(refit, k, submodel, own);
      return { term, df, deviance: submodel.deviance, aic, statistic: Number.NaN, pValue: Number.NaN };
    };
    const rows = pairs.map(({ smaller }, t) => {
      const df = own.rank - smaller.rank;
      return { ...rowOf(hypotheses[t].label, df, smaller), ...testAt(t, df) };
    });
    rows.unshift(rowOf('<none>', Number.NaN, own));
    const warnings = [
      ...convergenceWarnings(hypotheses, pairs),
      ...(wald?.warnings ?? knownDispersionWarnings(parts, test)),
    ];
    const report = {
      formula: spelledOut(check, schema),
      test,
      isLinear: isLinear(parts),
      isScaled: parts.kind.sigma(parts.estimates) !== 1 && !parts.kind.randomEffects,
      wald: wald && { covariance: covariance.description },
    };
    return tableOf(rows, covariance, warnings, () => formatDeletions(report, rows));
  },
) as typeof drop1;
