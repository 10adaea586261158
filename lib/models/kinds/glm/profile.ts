// Profile-likelihood intervals (Venables and Ripley, 2002, section 8.4). Each coefficient is held at values on a grid
// while the others are refitted, and the signed root of the rise in deviance is interpolated. The grid and the
// interpolation are R's, since exact roots would differ from R's numbers in the fourth digit.
import type { Check } from '../../../checks/check.js';
import { criticalValue } from '../../../distributions/index.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Bounds } from '../../core/kind.js';
import { hasKnownDispersion } from '../../reweighting/families.js';
import { irls, type LinearPredictor } from '../../reweighting/irls.js';
import { attempt, type Refittable } from './refit.js';
import { RowsInMemory } from './rows-in-memory.js';
import { splineThrough } from './spline.js';

const STEPS_TO_LIMIT = 5;
const MAX_STEPS = 9;
const SAMPLES_PER_POINT = 3;
/** How many steps the spline may put a bound outside the two points that enclose it. */
const SPLINE_SLACK = 0.05;
/** A refit far from the estimate converges slowly under a link that is not canonical. */
const MIN_ITERATIONS = 200;
/** A fall in deviance past this shows that the fit had not converged. */
const NEGLIGIBLE_FALL = 1e-3;

interface Grid {
  readonly column: number;
  /** Negative to go below the estimate. */
  readonly step: number;
  /** The signed root at which to stop. */
  readonly limit: number;
}

/** The sizes of the signed root, outwards from the estimate. They end early where the model cannot be fitted. */
function* walk(
  check: Check,
  { estimates, control }: Refittable,
  predictor: LinearPredictor,
  { column, step, limit }: Grid,
): Steps<number[]> {
  const patient = { epsilon: control.epsilon, maxIterations: Math.max(control.maxIterations, MIN_ITERATIONS) };
  const held = estimates.coefficients.map((value) => (Number.isNaN(value) ? 0 : Number.NaN));
  let coefficients: Float64Array = estimates.coefficients.map((value) => value || 0);
  const roots: number[] = [];
  while (roots.length < MAX_STEPS && (roots.at(-1) ?? 0) < limit) {
    held[column] = estimates.coefficients[column] + (roots.length + 1) * step;
    const refit = attempt(irls(check, predictor, patient, { coefficients, held }));
    const result = yield* part(roots.length / MAX_STEPS, (roots.length + 1) / MAX_STEPS, refit);
    if (!result?.converged) break;
    const rise = (result.deviance - estimates.deviance) / estimates.dispersion;
    if (!(rise > -NEGLIGIBLE_FALL)) break;
    roots.push(Math.sqrt(Math.max(rise, 0)));
    ({ coefficients } = result);
  }
  return roots;
}

/**
 * Where, counted in steps from the first, the signed roots pass `target` nearest to the estimate, which is at `centre`;
 * NaN where they do not.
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
  // A kinked profile, as under separation, makes the spline swing wide.
  return between(after - 1, after, (k) => roots[k]);
}

export function* profileIntervals(
  check: Check,
  fit: Refittable,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { estimates, design, rows } = fit;
  const { coefficients, se } = estimates;
  const cutoff = criticalValue(1 - level, Number.POSITIVE_INFINITY);
  const limit = criticalValue(
    (1 - level) / 4,
    hasKnownDispersion(estimates) ? Number.POSITIVE_INFINITY : Math.max(design.rows - design.cols, 1),
  );
  const predictor = new RowsInMemory(check, design, rows);
  const [lower, upper] = [0, 1].map(() => new Float64Array(wanted.length).fill(Number.NaN));
  for (const [k, column] of wanted.entries()) {
    const step = (se[column] * limit) / STEPS_TO_LIMIT;
    if (!(step > 0)) continue;
    const [start, middle, end] = [k, k + 0.5, k + 1].map((done) => done / wanted.length);
    const below = yield* part(start, middle, walk(check, fit, predictor, { column, step: -step, limit }));
    const above = yield* part(middle, end, walk(check, fit, predictor, { column, step, limit }));
    const roots = [...below.map((root) => -root).reverse(), 0, ...above];
    const places = [-cutoff, cutoff].map((target) => crossing(roots, below.length, target));
    [lower[k], upper[k]] = places.map((place) => coefficients[column] + (place - below.length) * step);
  }
  return { lower, upper };
}
