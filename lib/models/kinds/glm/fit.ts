import { Check } from '../../../checks/check.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { allocate } from '../../../matrix/storage.js';
import { run } from '../../../native/call.js';
import type { GlmRows, GlmRowValue } from '../../../native/model-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { factsOf } from '../../core/define-model.js';
import type { FittedRows } from '../../core/kind.js';
import { FittedRegression } from '../../inference/fitted-regression.js';
import { glmRowsOf } from '../../reweighting/families.js';
import { type FamilyResponse, readResponse, requireWeight, responseWarnings } from '../../reweighting/response.js';
import { estimateGlm, type GeneralizedEstimates, type GlmSource, glmLikelihood } from './estimates.js';
import { GLM } from './kind.js';
import { profileIntervals } from './profile.js';
import { RowsInMemory } from './rows-in-memory.js';
import type { GlmSettings } from './settings.js';
import { generalizedRefit } from './submodels.js';

/** @param before The linear predictor before the last step, whose working weights R reports. */
function fittedRows(
  frame: ModelFrame,
  rows: GlmRows,
  eta: Float64Array,
  before: Float64Array,
  isSaturated: boolean,
): FittedRows {
  const valuesOf = (kind: GlmRowValue, at: Float64Array = eta): Float64Array => {
    const check = new Check('residuals');
    const values = allocate(check, at.length, 1);
    run(check, 'glmRowValues', ...rows, at, kind, values);
    return values;
  };
  // R makes the residuals of a saturated model exactly 0.
  const residuals = (): Float64Array => (isSaturated ? new Float64Array(eta.length) : valuesOf('deviance'));
  return {
    frame,
    y: rows[2],
    weights: rows[3],
    linearPredictor: () => eta,
    plotStyle: 'generalized',
    residuals,
    weighted: () => ({ weights: valuesOf('weight', before), deviance: residuals(), pearson: valuesOf('pearson') }),
    *working(check) {
      const [working, weights] = [allocate(check, eta.length, 1), allocate(check, eta.length, 1)];
      yield* kernel('glmRowValues', [...rows, eta, 'working', working]);
      yield* kernel('glmRowValues', [...rows, before, 'weight', weights]);
      return { residuals: working, weights };
    },
  };
}

/** A function of its own, so that the model's closures do not keep the iteration's vectors alive. */
function modelOf(
  estimates: GeneralizedEstimates,
  settings: GlmSettings,
  rows: GlmRows,
  fitted: FittedRows,
): FittedRegression {
  const { design } = fitted.frame;
  const refit = { estimates, design, rows, control: settings };
  return new FittedRegression({
    kind: GLM,
    estimates,
    can: {
      logLik: () => glmLikelihood(estimates, design.rows),
      refit: generalizedRefit(refit, fitted.linearPredictor()),
      profile: (check, level, wanted) => profileIntervals(check, refit, level, wanted),
    },
    rows: fitted,
    // R's rstudent estimates a dispersion for glm.nb, although its summary takes the dispersion to be 1.
    studentisedDf: estimates.estimatesTheta ? estimates.dfResidual : undefined,
  });
}

export function* responseOf(check: Check, frame: ModelFrame, settings: GlmSettings): Steps<FamilyResponse> {
  const response = yield* part(0, 0, readResponse(check, frame, settings));
  requireWeight(check, response.hasWeight);
  return response;
}

/**
 * @param name The function's name, as printed under "Call:".
 * @param amend Adds the caller's own results, such as the standard error of θ, to the estimates.
 */
export function* fitResponse(
  check: Check,
  name: string,
  frame: ModelFrame,
  response: FamilyResponse,
  settings: GlmSettings,
  amend: (estimates: GeneralizedEstimates) => GeneralizedEstimates = (estimates) => estimates,
): Steps<FittedRegression> {
  const { design, offset } = frame;
  const rows = glmRowsOf(settings, response, offset);
  const predictor = new RowsInMemory(check, design, rows);
  const source: GlmSource = {
    frame: factsOf(frame),
    predictor,
    nullPredictor: () => new RowsInMemory(check, design, rows, 0),
    totals: () => kernel('totalGlmRows', rows),
    responseWarnings: () => responseWarnings(frame.response, settings, response.hasFractions),
    summarise: (_, outcome) => kernel('summariseGlm', [...rows, predictor.before, predictor.eta, ...outcome]),
  };
  const estimates = amend(yield* estimateGlm(check, name, source, settings));
  const fitted = fittedRows(frame, rows, predictor.eta, predictor.before, estimates.dfResidual === 0);
  return modelOf(estimates, settings, rows, fitted);
}

export function* fitGeneralized(check: Check, frame: ModelFrame, settings: GlmSettings): Steps<FittedRegression> {
  return yield* fitResponse(check, 'glm', frame, yield* responseOf(check, frame, settings), settings);
}
