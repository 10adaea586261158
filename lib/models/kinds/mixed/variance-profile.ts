// Profile-likelihood intervals for a mixed model's standard deviations and correlations.
import type { Check } from '../../../checks/check.js';
import { mapInSlices } from '../../../data/slices.js';
import { criticalValue } from '../../../distributions/index.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import { type BothForms, heavySteps } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { withPlainJson } from '../../../print/index.js';
import { missingBoundWarnings } from '../../core/intervals.js';
import type { ConfidenceIntervals } from '../../core/model.js';
import { checkLevel } from '../../core/wald.js';
import type { MixedEstimates } from './estimates.js';
import { estimatesOf, type MixedProblem, type Solution } from './fit.js';
import { minimise, type Objective } from './minimise.js';
import { awayFromZero, type VarianceParameter, varianceParameters } from './variance-parameters.js';

/** The number of evaluations grows with the cube of the number of parameters. */
const MAX_PROFILED = 30;
const MAX_STEPS = 60;
/** In the root of the rise in deviance. */
const ACCURACY = 1e-5;

export interface MixedFit {
  readonly estimates: MixedEstimates;
  readonly solution: Solution;
}

function devianceHolding(
  check: Check,
  { estimates, solution }: MixedFit,
  own: VarianceParameter,
  value: number,
): Objective {
  return function* (points) {
    const thetas = newLayout(check, solution.theta.length, points.length);
    const held = yield* mapInSlices(points, (point, k) => {
      const { theta, sigma } = own.place(value, point);
      columnOf(thetas, k).set(theta);
      return sigma;
    });
    const { deviances, sigmas } = yield* part(0, 0, solution.deviancesAt(thetas));
    // The kernel has σ at its best for each θ, and this is what another σ adds.
    return deviances.map((deviance, k) => {
      const ratio = sigmas ? (sigmas[k] / held[k]) ** 2 : 1;
      return deviance + estimates.nobs * (ratio - 1 - Math.log(ratio));
    });
  };
}

/**
 * Where the root of the rise in deviance reaches `target`, on the way from the estimate to `end`. It is `end` itself
 * where the root stays below, and NaN where the search fails.
 */
function* boundOf(
  holding: (value: number) => Objective,
  parameter: VarianceParameter,
  least: number,
  end: number,
  target: number,
): Steps<number> {
  const { estimate, step } = parameter;
  const [direction, room] = [Math.sign(end - estimate), Math.abs(end - estimate)];
  let inside = { distance: 0, excess: -target, point: parameter.start };
  let outside: { distance: number; excess: number } | undefined;
  let [distance, wasInside] = [Math.min((target * step) / 2, room / 2), true];
  for (let steps = 0; steps < MAX_STEPS && inside.distance < room; steps++) {
    const value = distance === room ? end : estimate + direction * distance;
    const { point, value: deviance } = yield* minimise(holding(value), awayFromZero(parameter, inside.point));
    const excess = Math.sqrt(Math.max(deviance - least, 0)) - target;
    if (Math.abs(excess) < ACCURACY) return value;
    const [before, isInside] = [inside, excess < 0];
    if (isInside) inside = { distance, excess, point };
    else outside = { distance, excess };
    if (outside === undefined) {
      const ahead = (-excess * (distance - before.distance)) / Math.max(excess - before.excess, 0);
      distance = Math.min(distance + ahead, 3 * distance, room);
      continue;
    }
    // False position, by the Illinois rule: an end that stays twice counts half. After a failed fit, bisection.
    if (isInside === wasInside && steps > 0) (isInside ? outside : inside).excess /= 2;
    wasInside = isInside;
    const share = inside.excess / (inside.excess - outside.excess) || 0.5;
    distance = inside.distance + share * (outside.distance - inside.distance);
    if (outside.distance - inside.distance < 1e-7 * distance)
      return Number.isNaN(outside.excess) ? Number.NaN : estimate + direction * distance;
  }
  return inside.distance < room ? Number.NaN : end;
}

/** @param best By maximum likelihood. */
function* varianceIntervals(
  check: Check,
  problem: MixedProblem,
  best: MixedFit,
  level: number,
): Steps<ConfidenceIntervals> {
  const parameters = yield* varianceParameters(problem, best.estimates);
  const target = criticalValue(1 - level, Number.POSITIVE_INFINITY);
  const [first] = parameters;
  const [least] = yield* devianceHolding(check, best, first, first.estimate)([first.start]);
  const [lower, upper] = [0, 1].map(() => new Float64Array(parameters.length));
  for (const [k, parameter] of parameters.entries()) {
    const holding = (value: number): Objective => devianceHolding(check, best, parameter, value);
    for (const [side, bounds] of [lower, upper].entries()) {
      const done = (k + side / 2) / parameters.length;
      bounds[k] = yield* part(done, done, boundOf(holding, parameter, least, parameter.range[side], target));
    }
  }
  // σ cannot be held at 0 itself.
  if (!problem.family && lower.at(-1) === parameters.at(-1)?.range[0]) lower[lower.length - 1] = 0;
  const intervals = { names: parameters.map(({ name }) => name), lower, upper };
  return withPlainJson(intervals, [...best.estimates.warnings, ...missingBoundWarnings(intervals)]);
}

/** A model's `confintVarCorr`. As in lme4, a fit by REML is first made again by maximum likelihood. */
export function varianceIntervalsMethod(problem: MixedProblem, own: MixedFit): BothForms<ConfidenceIntervals> {
  return heavySteps({ name: 'confintVarCorr', operands: ['level'], options: [] }, function* ({ check }, given) {
    const level = checkLevel(check, given);
    const count = own.solution.theta.length;
    if (count > MAX_PROFILED) {
      const wanted = `at most ${MAX_PROFILED} standard deviations and correlations of random effects`;
      throw check.error('ERR_TOO_LARGE', `expected ${wanted}; the model has ${count}`);
    }
    if (!own.estimates.reml) return yield* varianceIntervals(check, problem, own, level);
    const { design, offset } = problem.frame;
    const solution = yield* part(0, 0, problem.solve(check, { design, offset, reml: false }));
    return yield* varianceIntervals(
      check,
      problem,
      { estimates: yield* estimatesOf(problem, solution, false), solution },
      level,
    );
  });
}
