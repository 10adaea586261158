// The negative binomial's θ by maximum likelihood, alternating with the coefficients
// (Venables and Ripley, 2002, section 7.4).
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { GlmRows, ThetaSums } from '../../../native/model-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { irls } from '../../reweighting/irls.js';
import { RowsInMemory } from './rows-in-memory.js';
import { type GlmSettings, startOf } from './settings.js';

/** Past this multiple of the mean count, θ adds too little to the variance to be told from infinity. */
const MAX_THETA = 1e9;
/** The longest step in log θ. MAX_STEPS such steps cross the range of doubles. */
const MAX_STEP_LENGTH = 2;
const MAX_STEPS = 400;
/** Newton's method squares the error, so the step after one this small would be lost in rounding. */
const LAST_STEP = 1e-6;
/** MASS stops at a step in θ as small as this. */
const LAST_STEP_IN_MASS = Number.EPSILON ** 0.25;
const MAX_STEPS_IN_MASS = 25;
/** MASS's standard error is used only if the θ at which it was taken is within this share of the estimate. */
const NEGLIGIBLE_MISS = 0.002;
/**
 * The limit on alternations, as a multiple of `maxIterations`. It is generous, as late ones take one iteration each.
 */
const ALTERNATIONS_PER_ITERATION = 4;
/** The count of alternations is not known ahead, so each leaves this share of the progress that was left. */
const PROGRESS_LEFT = 0.6;

interface Theta {
  /** Infinite where the Poisson model fits best. */
  readonly theta: number;
  readonly thetaSe: number;
}

export interface ThetaFit extends Theta {
  /** 0 for a dropped column. */
  readonly coefficients: Float64Array;
  readonly hasConverged: boolean;
}

type SumsAt = (theta: number) => Steps<ThetaSums>;

const POISSON: Theta = { theta: Number.POSITIVE_INFINITY, thetaSe: Number.NaN };

function rowsAt([, link, y, weights, trials, offset]: GlmRows, theta: number): GlmRows {
  return [theta === POISSON.theta ? 'poisson' : 'negative.binomial', link, y, weights, trials, offset, theta];
}

/** Newton's method on log θ, kept between the points at which the likelihood was seen to rise and to fall. */
function* maximise(sumsAt: SumsAt, start: number, largest: number): Steps<Theta> {
  let [below, above, at] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, Math.log(start)];
  for (let steps = 1; ; steps++) {
    const theta = Math.exp(at);
    if (theta > largest) return POISSON;
    const { score, information } = yield* sumsAt(theta);
    if (score > 0) below = at;
    else above = at;
    const curvature = theta * information - score;
    const length = curvature > 0 ? Math.min(Math.abs(score) / curvature, MAX_STEP_LENGTH) : MAX_STEP_LENGTH;
    at += score > 0 ? length : -length;
    if (length < LAST_STEP || above - below < LAST_STEP || steps === MAX_STEPS)
      return { theta: length < LAST_STEP ? Math.exp(at) : theta, thetaSe: 1 / Math.sqrt(information) };
    if (at <= below || at >= above) at = (below + above) / 2;
  }
}

function* momentEstimate(sumsAt: SumsAt, weight: number): Steps<number> {
  return Math.max(weight / (yield* sumsAt(1)).spread, 1 / MAX_THETA);
}

/**
 * MASS takes the information from before the last of its Newton steps, which changes the fourth digit of the standard
 * error. This retraces those steps, and keeps the exact error where they go astray or stop far from the estimate.
 */
function* errorAsInMass(sumsAt: SumsAt, weight: number, exact: Theta): Steps<number> {
  let theta = yield* momentEstimate(sumsAt, weight);
  for (let steps = 0; steps < MAX_STEPS_IN_MASS && theta > 0 && theta < POISSON.theta; steps++) {
    const { score, information } = yield* sumsAt(theta);
    if (Math.abs(score / information) <= LAST_STEP_IN_MASS)
      return Math.abs(theta / exact.theta - 1) < NEGLIGIBLE_MISS ? 1 / Math.sqrt(information) : exact.thetaSe;
    theta += score / information;
  }
  return exact.thetaSe;
}

function isNear(before: Theta, after: Theta, epsilon: number): boolean {
  // A flat likelihood cannot place θ any more closely, and the coefficients then hardly depend on it.
  const scale = Math.max(Math.min(before.theta, after.theta), after.thetaSe || 0);
  return before.theta === after.theta || Math.abs(before.theta - after.theta) <= epsilon * scale;
}

/** @param rows The family and θ in them are ignored. */
export function* estimateTheta(check: Check, design: Design, rows: GlmRows, settings: GlmSettings): Steps<ThetaFit> {
  const predictor = new RowsInMemory(check, design, rowsAt(rows, POISSON.theta));
  const { weight, weightedResponse } = yield* part(0, 0, kernel('totalGlmRows', predictor.rows));
  if (weightedResponse === 0)
    throw check.error('ERR_DATA', 'expected some count above 0, since zeros alone say nothing of theta; got none');
  const largest = MAX_THETA * Math.max(weightedResponse / weight, 1);
  const sumsAt: SumsAt = (theta) => kernel('sumForTheta', [...rowsAt(rows, theta), predictor.eta]);

  let [start, found] = [startOf(check, settings, design.cols), POISSON];
  for (let alternations = 0, left = 1; ; alternations++, left *= PROGRESS_LEFT) {
    const done = 1 - left * PROGRESS_LEFT;
    predictor.rows = rowsAt(rows, found.theta);
    const { coefficients } = yield* part(1 - left, done, irls(check, predictor, settings, start));
    const before = found;
    const guess = before === POISSON ? yield* part(done, done, momentEstimate(sumsAt, weight)) : before.theta;
    found = yield* part(done, done, maximise(sumsAt, guess, largest));
    const hasConverged = isNear(before, found, settings.epsilon);
    if (hasConverged || alternations === ALTERNATIONS_PER_ITERATION * settings.maxIterations) {
      const thetaSe = found === POISSON ? found.thetaSe : yield* part(done, 1, errorAsInMass(sumsAt, weight, found));
      return { theta: found.theta, thetaSe, coefficients, hasConverged };
    }
    start = { coefficients, isOwn: true };
  }
}

export function thetaWarnings({ theta, hasConverged }: ThetaFit): string[] {
  if (!hasConverged) return ['theta did not converge: the limit of alternations with the coefficients was reached'];
  if (theta < POISSON.theta) return [];
  return ['theta runs to infinity: the counts vary no more than Poisson counts do, so this is the Poisson fit'];
}
