// feglm and fepois.
import { Check } from '../../../checks/check.js';
import { scratchNumbers } from '../../../data/scratch.js';
import { columnMajor } from '../../../matrix/storage.js';
import type { PerfectFit } from '../../../native/effect-kernels.js';
import type { GlmRows, GlmSums } from '../../../native/model-kernels.js';
import { kernel, part, runSteps, type Steps } from '../../../native/steps.js';
import { arrangedDesign, arrangedNumbers } from '../../effects/arrange.js';
import { baseOf, type Family, glmRowsOf, hasKnownDispersion, hasLikelihood } from '../../reweighting/families.js';
import type { IrlsControl } from '../../reweighting/irls.js';
import { readResponse, requireWeight, responseWarnings } from '../../reweighting/response.js';
import { convergenceWarnings } from '../../reweighting/warnings.js';
import { type AbsorbedGlm, fitAbsorbedGlm } from './absorbed-glm.js';
import { combine, difference, squaredCorrelation } from './compressed.js';
import { lazyEffectValues } from './effect-values.js';
import {
  type CallText,
  dfResidualOf,
  EFFECTS_NOT_CONVERGED,
  type FixedGeneralizedEstimates,
  fixedEstimates,
  parameterCountOf,
} from './estimates.js';
import { type FitRows, type FittedFixedModel, fixedModel } from './fitted-model.js';
import type { FixedFrame } from './frame.js';
import { FEGLM } from './kind.js';
import { sampleOf } from './sample.js';

export interface FixedGlmSettings extends CallText, IrlsControl {
  readonly family: Family;
}

/** The responses at which a group's effect is infinite. */
function perfectFitOf(family: Family): PerfectFit {
  const base = baseOf(family);
  if (base === 'gaussian') return 'none';
  if (family.link === 'log') return 'zero';
  const isShare = base === 'binomial' || base === 'mu(1-mu)';
  return isShare && ['logit', 'probit', 'cloglog', 'cauchit'].includes(family.link) ? 'zeroOrOne' : 'none';
}

interface Measures extends GlmSums {
  /** The log-likelihood of the model that has one mean for all the rows. */
  readonly nullLikelihood: number;
}

function* measure(
  check: Check,
  { family, epsilon }: FixedGlmSettings,
  rows: GlmRows,
  { eta, before, deviance }: AbsorbedGlm,
  hasFractions: boolean,
): Steps<Measures> {
  const { weight, weightedResponse, observations, repeated } = yield* kernel('totalGlmRows', rows);
  const summarise = (of: GlmRows, from: Float64Array, at: Float64Array, left: number): Steps<GlmSums> =>
    kernel('summariseGlm', [...of, from, at, weight, weightedResponse, observations, repeated, left, epsilon, true]);
  const sums = yield* summarise(rows, before, eta, deviance);
  if (!hasLikelihood(family)) return { ...sums, logLikelihood: Number.NaN, nullLikelihood: Number.NaN };
  const [base, , y, weights, trials, , theta] = rows;
  if (hasKnownDispersion(family) || base === 'negative.binomial') {
    // These models are often fitted to amounts that are not counts. As in fixest, y! is then Γ(y + 1).
    const logLikelihood =
      hasFractions && base === 'poisson'
        ? (yield* kernel('saturatedPoissonLikelihood', [y, weights])) - deviance / 2
        : sums.logLikelihood;
    return { ...sums, logLikelihood, nullLikelihood: logLikelihood - (sums.nullDeviance - deviance) / 2 };
  }
  const means = scratchNumbers(check, y.length).fill(weightedResponse / weight);
  const ofMean = yield* summarise(
    [base, 'identity', y, weights, trials, undefined, theta],
    means,
    means,
    sums.nullDeviance,
  );
  // fixest subtracts 1 from the log-likelihood for the dispersion, where glm counts it as a parameter.
  return { ...sums, logLikelihood: sums.logLikelihood - 1, nullLikelihood: ofMean.logLikelihood - 1 };
}

/** A function of its own, so that the model's closures do not keep the frame. */
function rowsOf({ within, residuals, weights, eta }: AbsorbedGlm, y: Float64Array, means: Float64Array): FitRows {
  return {
    within,
    residuals,
    weights,
    linearPredictor: () => eta,
    means: () => means,
    responseResiduals: () => runSteps(new Check('residuals'), difference(y, means, new Float64Array(y.length))),
  };
}

export function* fitFixedGeneralized(
  check: Check,
  frame: FixedFrame,
  settings: FixedGlmSettings,
): Steps<FittedFixedModel> {
  const { family } = settings;
  if (frame.parts.endogenousTerms > 0)
    throw check.error('ERR_FORMULA', "expected a formula with one '~'; only feols takes instruments");
  const response = yield* part(0, 0, readResponse(check, frame, family));
  requireWeight(check, response.hasWeight);
  const removal = { y: response.y, weights: response.weights, perfect: perfectFitOf(family) };
  const sample = yield* part(0, 0.05, sampleOf(check, frame, removal));
  const { arranged } = sample;
  const inOrder = function* (values: Float64Array | undefined): Steps<Float64Array | undefined> {
    return values && (yield* part(0.05, 0.05, arrangedNumbers(check, arranged, values)));
  };
  const y = (yield* inOrder(response.y)) as Float64Array;
  const [weights, trials] = [yield* inOrder(response.weights), yield* inOrder(response.trials)];
  const rows = glmRowsOf(family, { y, weights, trials }, yield* inOrder(frame.offset));
  // If the rows were reordered, the response has been copied, so the frame's own array can serve as scratch space.
  const design = yield* part(0.05, 0.07, arrangedDesign(check, arranged, frame.design, response.y));
  const fit = yield* part(0.07, 0.95, fitAbsorbedGlm(check, arranged, design, rows, settings));
  const { solved, deviance, iterations, converged, eta } = fit;
  const sums = yield* part(0.95, 0.98, measure(check, settings, rows, fit, response.hasFractions));
  const means = yield* combine(columnMajor(eta, eta.length, 1), [1], undefined, fit.before);
  yield* kernel('invertLink', [family.link, means]);

  const warnings = responseWarnings(frame.response, family, response.hasFractions && family.family !== 'poisson');
  warnings.push(...convergenceWarnings(family, fit, sums));
  if (!fit.effectsConverged) warnings.push(EFFECTS_NOT_CONVERGED);
  const dfResidual = dfResidualOf(sample, solved.rank);
  const estimated = dfResidual > 0 ? sums.pearson / dfResidual : Number.NaN;
  const dispersion = hasKnownDispersion(family) ? 1 : estimated;
  const { logLikelihood, nullLikelihood } = sums;
  const shared = fixedEstimates(settings, sample, solved, {
    // fixest corrects even the classical errors for the parameters.
    sigma: dfResidual > 0 ? Math.sqrt((dispersion * (arranged.rows - 1)) / dfResidual) : Number.NaN,
    deviance,
    logLikelihood,
    effectValues: lazyEffectValues(sample, fit.values),
    warnings,
  });
  const estimates: FixedGeneralizedEstimates = {
    ...shared,
    ...family,
    dispersion,
    adjPseudoRSquared: 1 - (logLikelihood - parameterCountOf(shared) + 1) / nullLikelihood,
    squaredCorrelation: yield* squaredCorrelation(check, means, y),
    iterations,
    converged: converged && fit.effectsConverged,
  };
  return fixedModel(FEGLM, estimates, sample, rowsOf(fit, y, means));
}
