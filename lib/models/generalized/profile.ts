// Profile-likelihood intervals (Venables and Ripley, 2002, section 8.4). Each coefficient is held at values on a grid
// while the others are refitted, and the signed root of the rise in deviance is interpolated. The grid and the
// interpolation are R's, since exact roots would differ from R's numbers in the fourth digit.
import { Check } from '../../checks/check.js';
import { criticalValue } from '../../distributions/index.js';
import { EigenstatError } from '../../errors.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { run } from '../../native/call.js';
import { tabulate } from '../rows.js';
import { hasKnownDispersion } from './families.js';
import type { GeneralizedFit } from './generalized-model.js';
import { splineThrough } from './spline.js';

const check = new Check('confint');

const STEPS_TO_LIMIT = 5;
const MOST_STEPS = 9;
const SAMPLES_PER_POINT = 3;
/** How many steps the spline may put a bound outside the two points that enclose it. */
const SPLINE_SLACK = 0.05;
/** A refit far from the estimate converges slowly under a link that is not canonical. */
const LEAST_ITERATIONS = 200;
/** A fall in deviance past this shows that the fit had not converged. */
const NEGLIGIBLE_FALL = 1e-3;

interface Grid {
  readonly column: number;
  readonly others: Matrix;
  readonly step: number;
  /** The signed root at which to stop. */
  readonly limit: number;
}

/** The sizes of the signed root, outwards from the estimate. They end early where the model cannot be fitted. */
function walk(fit: GeneralizedFit, { column, others, step, limit }: Grid, direction: number): number[] {
  const { estimates, frame } = fit;
  const control = [fit.control[0], Math.max(fit.control[1], LEAST_ITERATIONS)] as const;
  const [family, link, y, weights, trials, offset] = fit.rows;
  const held = frame.x.col(column).toFloat64Array();
  const eta = fit.linearPredictor.slice();
  const roots: number[] = [];
  while (roots.length < MOST_STEPS && (roots.at(-1) ?? 0) < limit) {
    const value = estimates.coefficients[column] + direction * (roots.length + 1) * step;
    const shifted = tabulate(held.length, (i) => (offset?.[i] ?? 0) + value * held[i]);
    try {
      const { deviance, converged } = run(
        check,
        'refitGeneralizedModel',
        others,
        family,
        link,
        y,
        weights,
        trials,
        shifted,
        ...control,
        eta,
      );
      const rise = (deviance - estimates.deviance) / estimates.dispersion;
      if (!converged || !(rise > -NEGLIGIBLE_FALL)) break;
      roots.push(Math.sqrt(Math.max(rise, 0)));
    } catch (error) {
      if (error instanceof EigenstatError && error.code !== 'ERR_TOO_LARGE') break;
      throw error;
    }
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

export function profileIntervals(fit: GeneralizedFit, level: number): { lower: Float64Array; upper: Float64Array } {
  const { coefficients, se, family } = fit.estimates;
  const { x } = fit.frame;
  const cutoff = criticalValue(1 - level, Number.POSITIVE_INFINITY);
  const limit = criticalValue(
    (1 - level) / 4,
    hasKnownDispersion(family) ? Number.POSITIVE_INFINITY : Math.max(x.rows - x.cols, 1),
  );
  const estimable = Int32Array.from(coefficients.keys()).filter((j) => !Number.isNaN(coefficients[j]));
  const others = newMatrix(check, x.rows, Math.max(estimable.length - 1, 0));
  const [lower, upper] = [coefficients.map(() => Number.NaN), coefficients.map(() => Number.NaN)];
  for (const column of estimable) {
    const grid = { column, others, step: (se[column] * limit) / STEPS_TO_LIMIT, limit };
    if (!(grid.step > 0)) continue;
    run(
      check,
      'gatherColumns',
      x,
      estimable.filter((j) => j !== column),
      others,
    );
    const below = walk(fit, grid, -1)
      .map((root) => -root)
      .reverse();
    const roots = [...below, 0, ...walk(fit, grid, 1)];
    const places = [-cutoff, cutoff].map((target) => crossing(roots, below.length, target));
    [lower[column], upper[column]] = places.map((place) => coefficients[column] + (place - below.length) * grid.step);
  }
  return { lower, upper };
}
