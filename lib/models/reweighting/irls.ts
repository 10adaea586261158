// Iteratively reweighted least squares with R's start values, step halving and stopping rule, and so R's digits.
import type { Check } from '../../checks/check.js';
import { EigenstatError } from '../../errors.js';
import { part, type Steps } from '../../native/steps.js';
import type { Solved } from '../core/estimates.js';

/** The weighted least-squares problem whose solution is the next step. */
export interface Linearisation {
  /** A dropped coefficient is 0. Where `held` is not NaN, the coefficient is fixed at that value. */
  solve(tol: number, held?: Float64Array): Steps<Pick<Solved, 'coefficients' | 'rank'>>;
  /** With the standard errors for a dispersion of 1. */
  solveFully(tol: number): Steps<Solved>;
}

/** All that the iteration asks of a model's rows. It never learns whether they are dense, absorbed or streamed. */
export interface LinearPredictor {
  readonly cols: number;
  /**
   * Moves to these coefficients, or without them to R's start. Gives the deviance, or NaN where the family or the link
   * does not allow some row. As a start, they may be those of the whole model where this one has only some of its terms.
   */
  moveTo(coefficients: Float64Array | undefined): Steps<number>;
  /** Linearises at the coefficients of the last `moveTo`. */
  linearise(): Steps<Linearisation>;
}

export interface IrlsControl {
  readonly epsilon: number;
  readonly maxIterations: number;
  /**
   * Whether a step that raises the deviance is halved too. R accepts such a step, and with a small θ may never
   * converge.
   */
  readonly mustDescend?: boolean;
  /** Whether the fitter has no option `start`, so that an error must not advise it. */
  readonly lacksStart?: boolean;
}

export interface IrlsStart {
  readonly coefficients?: Float64Array;
  /**
   * Whether the coefficients are valid for this model itself, so that a failed first step can be halved towards them.
   */
  readonly isOwn?: boolean;
  /** As for Linearisation.solve. */
  readonly held?: Float64Array;
}

export interface IrlsResult {
  /** 0 for a dropped column. */
  readonly coefficients: Float64Array;
  /** Where the last step began; undefined for R's start. */
  readonly before: Float64Array | undefined;
  /** The problem of that step, on whose weights R's standard errors rest. */
  readonly last: Linearisation;
  readonly rank: number;
  readonly deviance: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** Whether the last step had to be shortened. */
  readonly atBoundary: boolean;
  readonly shortenedSteps: number;
}

/** The count of steps is not known ahead, so each leaves this share of the progress that was left. */
const PROGRESS_LEFT = 0.7;
/**
 * Steps that are almost twice too long still descend, but zigzag for hundreds of iterations. So under `mustDescend`,
 * every second step is halved after this many, which is R's limit.
 */
const PLAIN_ITERATIONS = 25;

function halve(target: Float64Array, from: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] = (target[j] + from[j]) / 2;
}

/** Below this, the rounding error of a dependent column passes for information, and the iteration never settles. */
const MIN_TOLERANCE = 1e-13;

/** The tolerance for aliased columns: R's, but no less than MIN_TOLERANCE. */
export function toleranceOf({ epsilon }: IrlsControl): number {
  return Math.max(MIN_TOLERANCE, Math.min(1e-7, epsilon / 1000));
}

function* linearise(check: Check, predictor: LinearPredictor, { lacksStart }: IrlsControl): Steps<Linearisation> {
  try {
    return yield* predictor.linearise();
  } catch (error) {
    if (!(error instanceof EigenstatError) || error.code !== 'ERR_NOT_FINITE') throw error;
    const advice = `the fit diverged, so ${lacksStart ? 'look for extreme values in the data' : 'give other starting values as start'}`;
    throw check.error('ERR_NO_CONVERGENCE', `expected finite working weights; ${advice}`);
  }
}

/**
 * Moves to `target`, which is halved towards `safe` until the family and the link allow it, and its deviance is no
 * more than `ceiling`.
 */
function* stepTo(
  check: Check,
  predictor: LinearPredictor,
  target: Float64Array,
  safe: Float64Array | undefined,
  { maxIterations, lacksStart }: IrlsControl,
  ceiling: number,
): Steps<{ deviance: number; wasShortened: boolean }> {
  const maxHalvings = Math.max(2 * maxIterations, 50);
  for (let halvings = 0, wasShortened = false; ; halvings++) {
    const deviance = yield* predictor.moveTo(target);
    if (deviance <= ceiling) return { deviance, wasShortened };
    wasShortened ||= Number.isNaN(deviance);
    if (safe === undefined || halvings === maxHalvings) {
      if (!Number.isNaN(deviance)) return { deviance, wasShortened };
      const advice = lacksStart ? 'choose another link' : `give ${safe ? 'other ' : ''}starting values as start`;
      throw check.error(
        'ERR_NO_CONVERGENCE',
        `expected coefficients whose means the family and link allow; found none, so ${advice}`,
      );
    }
    halve(target, safe);
  }
}

/** Throws ERR_NO_CONVERGENCE where no step stays within the family's range. */
export function* irls(
  check: Check,
  predictor: LinearPredictor,
  control: IrlsControl,
  start: IrlsStart = {},
): Steps<IrlsResult> {
  const { epsilon, maxIterations } = control;
  let before = predictor.cols === 0 ? new Float64Array() : start.coefficients;
  let previous = yield* part(0, 0, predictor.moveTo(before));
  if (Number.isNaN(previous)) {
    const advice = `choose a link that suits the response${control.lacksStart ? '' : ', or give start'}`;
    throw check.error('ERR_VALUE', `expected starting values whose means the family and link allow; ${advice}`);
  }
  for (let iterations = 1, shortenedSteps = 0, left = 1; ; iterations++, left *= PROGRESS_LEFT) {
    const done = 1 - left * PROGRESS_LEFT;
    const last = yield* part(1 - left, done, linearise(check, predictor, control));
    const { coefficients, rank } = yield* part(done, done, last.solve(toleranceOf(control), start.held));
    const safe = iterations > 1 || start.isOwn ? before : undefined;
    if (control.mustDescend && safe && iterations > PLAIN_ITERATIONS && iterations % 2 === 0) halve(coefficients, safe);
    const ceiling = control.mustDescend ? previous + epsilon * (Math.abs(previous) + 0.1) : Number.POSITIVE_INFINITY;
    const step = stepTo(check, predictor, coefficients, safe, control, ceiling);
    const { deviance, wasShortened } = yield* part(done, done, step);
    if (wasShortened) shortenedSteps++;
    const converged = Math.abs(deviance - previous) / (Math.abs(deviance) + 0.1) < epsilon;
    if (converged || iterations === maxIterations) {
      // R takes no step in a model without columns.
      const steps = predictor.cols === 0 ? 0 : iterations;
      return {
        coefficients,
        before,
        last,
        rank,
        deviance,
        iterations: steps,
        converged,
        atBoundary: wasShortened,
        shortenedSteps,
      };
    }
    [before, previous] = [coefficients, deviance];
  }
}
