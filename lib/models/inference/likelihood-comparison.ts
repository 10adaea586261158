// lme4's comparison of models, some of which have random effects.
import type { Check } from '../../checks/check.js';
import { runSteps } from '../../native/steps.js';
import { formatLikelihoodComparison, type LikelihoodComparison } from '../../print/mixed-tests.js';
import { type ModelParts, requireCapability } from '../core/estimated-model.js';
import { type TestTable, tableOf } from './table.js';
import { testOf } from './term-wald.js';

/** Two fits at one optimum differ in deviance by less than this. */
const NEGLIGIBLE_FALL = 1e-4;

/**
 * Restricted likelihoods cannot be compared where the fixed effects differ, so each model is fitted again by maximum
 * likelihood. Each is tested against the one with the next fewer parameters.
 */
export function compareLikelihoods(
  check: Check,
  given: readonly ModelParts[],
  formulas: readonly string[],
  ownWarnings: readonly string[],
): TestTable<LikelihoodComparison> {
  const fits = given.map((parts) => (parts.can.byLikelihood ? runSteps(check, parts.can.byLikelihood(check)) : parts));
  const likelihoods = fits
    .map((parts, k) => ({
      ...(parts.kind.likelihood?.(parts.estimates) ?? requireCapability(check, parts, 'logLik')()),
      model: k + 1,
    }))
    .sort((a, b) => a.parameters - b.parameters);
  const warnings = [...ownWarnings];
  const rows = likelihoods.map(({ model, value, parameters, observations }, k): LikelihoodComparison => {
    const before = likelihoods[k - 1] ?? { value: Number.NaN, parameters: Number.NaN };
    const [df, fall] = [parameters - before.parameters, 2 * (value - before.value)];
    if (df > 0 && fall < -NEGLIGIBLE_FALL)
      warnings.push(
        `model ${model} fits worse than model ${before.model}, which has fewer parameters, so they are not nested`,
      );
    const statistic = Math.max(fall, 0);
    return {
      model,
      parameters,
      logLik: value,
      aic: 2 * parameters - 2 * value,
      bic: Math.log(observations) * parameters - 2 * value,
      residualDf: observations - parameters,
      residualDeviance: -2 * value,
      df,
      deviance: fall,
      statistic,
      pValue: testOf('Chisq', statistic, df, Number.POSITIVE_INFINITY).pValue,
    };
  });
  const wereRefitted = given.some(({ can }) => can.byLikelihood);
  return tableOf(rows, { warnings: fits.flatMap(({ estimates }) => estimates.warnings) }, warnings, () =>
    formatLikelihoodComparison(formulas, rows, wereRefitted),
  );
}
