// A glm's fit, in the same steps whether its rows are in memory or streamed.
import type { Check } from '../../../checks/check.js';
import type { GlmOutcome, GlmSums, GlmTotals } from '../../../native/model-kernels.js';
import { part, type Steps } from '../../../native/steps.js';
import { type Estimates, type FrameFacts, regressionEstimates } from '../../core/estimates.js';
import type { Likelihood } from '../../core/kind.js';
import { type Family, hasKnownDispersion, hasLikelihood, parameterCount } from '../../reweighting/families.js';
import { type IrlsResult, irls, type LinearPredictor, toleranceOf } from '../../reweighting/irls.js';
import { familyOf } from '../../reweighting/read-family.js';
import { convergenceWarnings } from '../../reweighting/warnings.js';
import { type GlmSettings, startOf } from './settings.js';

export interface GeneralizedEstimates extends Estimates, Family {
  /** The standard error of θ, where θ is estimated. */
  readonly thetaSe?: number;
  readonly dispersion: number;
  readonly nullDeviance: number;
  readonly dfNull: number;
  readonly aic: number;
  readonly iterations: number;
  /** A saved model says this only in its warnings. */
  readonly converged?: boolean;
}

/** A glm's rows, wherever they are. */
export interface GlmSource {
  readonly frame: FrameFacts;
  /** The whole model. */
  readonly predictor: LinearPredictor;
  /** The model of the intercept and the offset alone. */
  nullPredictor(): LinearPredictor;
  /** This and `responseWarnings` may be called only after the predictor's first `moveTo`. */
  totals(): Steps<GlmTotals>;
  responseWarnings(): readonly string[];
  summarise(result: IrlsResult, outcome: GlmOutcome): Steps<GlmSums>;
}

/** @param name The function's name, as printed under "Call:". */
export function* estimateGlm(
  check: Check,
  name: string,
  source: GlmSource,
  settings: GlmSettings,
): Steps<GeneralizedEstimates> {
  const { frame, predictor } = source;
  const { hasIntercept, offsets, formula } = frame.schema;
  const { epsilon } = settings;
  const result = yield* part(0, 0.9, irls(check, predictor, settings, startOf(check, settings, predictor.cols)));
  const { deviance, iterations, converged } = result;
  const totals = yield* part(0.9, 0.9, source.totals());
  const { weight, weightedResponse, observations: nobs, repeated } = totals;
  const sums = yield* part(
    0.9,
    0.93,
    source.summarise(result, [weight, weightedResponse, nobs, repeated, deviance, epsilon, hasIntercept]),
  );
  const solved = yield* part(0.93, 0.95, result.last.solveFully(toleranceOf(settings)));
  // Take the coefficients from the iteration: after step halving they are not the last problem's solution.
  const coefficients = result.coefficients.map((value, j) =>
    Number.isNaN(solved.coefficients[j]) ? Number.NaN : value,
  );
  // With an offset, the null model's intercept is not a simple mean, and must be fitted.
  const { deviance: nullDeviance } =
    hasIntercept && offsets.length > 0
      ? yield* part(0.95, 1, irls(check, source.nullPredictor(), settings, { coefficients: result.coefficients }))
      : { deviance: sums.nullDeviance };

  const call = `${name}(formula = ${formula}${settings.optionsText})`;
  const warnings = [...source.responseWarnings(), ...convergenceWarnings(settings, result, sums)];
  const shared = regressionEstimates(call, frame, { ...solved, coefficients }, { nobs, deviance }, warnings);
  const estimated = shared.dfResidual > 0 ? sums.pearson / shared.dfResidual : Number.NaN;
  const dispersion = hasKnownDispersion(settings) ? 1 : estimated;
  const logLikelihood = hasLikelihood(settings) ? sums.logLikelihood : Number.NaN;
  return {
    ...shared,
    ...familyOf(settings),
    dispersion,
    nullDeviance,
    iterations,
    converged,
    se: shared.se.map((unscaled) => unscaled * Math.sqrt(dispersion)),
    dfNull: nobs - (hasIntercept ? 1 : 0),
    aic: 2 * (parameterCount(settings, shared.rank) - logLikelihood),
  };
}

/** @param rows The number of rows. As in R, those of weight 0 count in the BIC. */
export function glmLikelihood(estimates: GeneralizedEstimates, rows: number): Likelihood {
  const parameters = parameterCount(estimates, estimates.rank);
  return { value: parameters - estimates.aic / 2, parameters, observations: rows };
}
