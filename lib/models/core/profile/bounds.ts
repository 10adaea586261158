// Profile-likelihood intervals (Venables and Ripley, 2002, section 8.4). Each coefficient is held at values on a grid
// while the others are refitted, and the signed root of the rise in deviance is interpolated. The grid and the
// interpolation are R's, since exact roots would differ from R's numbers in the fourth digit.
import { criticalValue } from '../../../distributions/index.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Estimates } from '../estimates.js';
import type { Bounds } from '../kind.js';
import { splineThrough } from './spline.js';

const STEPS_TO_LIMIT = 5;
const MAX_STEPS = 9;
const SAMPLES_PER_POINT = 3;
/** How many steps the spline may put a bound outside the two points that enclose it. */
const SPLINE_SLACK = 0.05;
/** A refit whose deviance is lower by more than this shows that the original fit had not converged. */
const NEGLIGIBLE_FALL = 1e-3;

/**
 * Refits with one coefficient held at `value`, and gives the rise in scaled deviance; NaN where that fails. Each call's
 * value lies further from the estimate, so it can start from the last.
 */
export type HeldFit = (value: number) => Steps<number>;

export interface Profile {
  readonly estimates: Pick<Estimates, 'coefficients' | 'se'>;
  /** The degrees of freedom of the dispersion; infinite where it is known. */
  readonly df: number;
  /** How many steps of about half a standard error to take on each side, at most. The default is that of R's glm. */
  readonly maxSteps?: number;
  holding(coefficient: number): HeldFit;
}

/**
 * The absolute signed roots at equal steps away from the estimate, until they reach `limit` or a refit fails.
 * @param step Negative to go below the estimate.
 */
function* walk(fit: HeldFit, estimate: number, step: number, limit: number, maxSteps: number): Steps<number[]> {
  const roots: number[] = [];
  while (roots.length < maxSteps && (roots.at(-1) ?? 0) < limit) {
    const count = roots.length + 1;
    const [from, to] = [count - 1, count].map((done) => Math.min(done / MAX_STEPS, 1));
    const rise = yield* part(from, to, fit(estimate + count * step));
    if (!(rise > -NEGLIGIBLE_FALL)) break;
    roots.push(Math.sqrt(Math.max(rise, 0)));
  }
  return roots;
}

/**
 * The grid position at which the signed roots first pass `target`, going outwards from the estimate at index `centre`;
 * NaN if they never do.
 */
function crossing(roots: readonly number[], centre: number, target: number): number {
  const after =
    target > 0
      ? roots.findIndex((z, k) => k > centre && z >= target)
      : roots.findLastIndex((z, k) => k < centre && z <= target) + 1;
  if (after < 1) return Number.NaN;
  const between = (a: number, b: number, curve: (x: number) => number): number =>
    a + ((b - a) * (target - curve(a))) / (curve(b) - curve(a));

  const spline = splineThrough(roots);
  const spacing = (roots.length - 1) / (SAMPLES_PER_POINT * roots.length - 1);
  for (let k = Math.floor((after - 1) / spacing); k * spacing < after; k++) {
    const x = between(k * spacing, (k + 1) * spacing, spline);
    if (
      x >= k * spacing &&
      x <= (k + 1) * spacing &&
      Math.abs(x - (after - 0.5)) < 0.5 + SPLINE_SLACK &&
      (x - centre) * target > 0
    )
      return x;
  }
  // Interpolate linearly instead: a kink in the profile, as under separation, makes the spline overshoot.
  return between(after - 1, after, (k) => roots[k]);
}

export function* profileBounds(
  { estimates, df, maxSteps = MAX_STEPS, holding }: Profile,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { coefficients, se } = estimates;
  const cutoff = criticalValue(1 - level, Number.POSITIVE_INFINITY);
  const limit = criticalValue((1 - level) / 4, df);
  const [lower, upper] = [0, 1].map(() => new Float64Array(wanted.length).fill(Number.NaN));
  for (const [k, column] of wanted.entries()) {
    const step = (se[column] * limit) / STEPS_TO_LIMIT;
    if (!(step > 0)) continue;
    const [start, middle, end] = [k, k + 0.5, k + 1].map((done) => done / wanted.length);
    const below = yield* part(start, middle, walk(holding(column), coefficients[column], -step, limit, maxSteps));
    const above = yield* part(middle, end, walk(holding(column), coefficients[column], step, limit, maxSteps));
    const roots = [...below.map((root) => -root).reverse(), 0, ...above];
    const places = [-cutoff, cutoff].map((target) => crossing(roots, below.length, target));
    [lower[k], upper[k]] = places.map((place) => coefficients[column] + (place - below.length) * step);
  }
  return { lower, upper };
}
