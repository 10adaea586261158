import type { Check } from '../../../checks/check.js';
import type { Steps } from '../../../native/steps.js';
import type { Bounds } from '../../core/kind.js';
import { type HeldFit, profileBounds } from '../../core/profile/bounds.js';
import { attempt } from '../../core/refit.js';
import { hasKnownDispersion } from '../../reweighting/families.js';
import { irls, type LinearPredictor } from '../../reweighting/irls.js';
import type { Refittable } from './refit.js';
import { RowsInMemory } from './rows-in-memory.js';

/** A refit far from the estimate converges slowly under a link that is not canonical. */
const MIN_ITERATIONS = 200;

function heldFit(
  check: Check,
  { estimates, control }: Refittable,
  predictor: LinearPredictor,
  column: number,
): HeldFit {
  // With a small θ, full steps overshoot more and more. Under the log link any start is valid, so steps can be halved.
  const overshoots = estimates.family === 'negative.binomial' && estimates.link === 'log';
  const patient = {
    ...control,
    mustDescend: overshoots || control.mustDescend,
    maxIterations: Math.max(control.maxIterations, MIN_ITERATIONS),
  };
  const held = estimates.coefficients.map((value) => (Number.isNaN(value) ? 0 : Number.NaN));
  let coefficients: Float64Array = estimates.coefficients.map((value) => value || 0);
  return function* (value) {
    held[column] = value;
    // Step halving moves towards the start, so the start must have the held value too.
    if (overshoots) coefficients[column] = value;
    const result = yield* attempt(irls(check, predictor, patient, { coefficients, held, isOwn: overshoots }));
    if (!result?.converged) return Number.NaN;
    ({ coefficients } = result);
    return (result.deviance - estimates.deviance) / estimates.dispersion;
  };
}

export function profileIntervals(
  check: Check,
  fit: Refittable,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { estimates, design, rows } = fit;
  // R spaces the grid by a t quantile for a glm.nb too, though its dispersion is known.
  const isNormal = hasKnownDispersion(estimates) && !estimates.estimatesTheta;
  const df = isNormal ? Number.POSITIVE_INFINITY : Math.max(design.rows - design.cols, 1);
  const predictor = new RowsInMemory(check, design, rows);
  return profileBounds({ estimates, df, holding: (column) => heldFit(check, fit, predictor, column) }, level, wanted);
}
