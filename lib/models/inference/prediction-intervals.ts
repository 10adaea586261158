import type { Check } from '../../checks/check.js';
import { criticalValue } from '../../distributions/index.js';
import type { Steps } from '../../native/steps.js';
import { withPlainJson } from '../../print/index.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import type { ModelParts } from '../core/kind.js';
import type { Intervals } from '../core/model.js';
import { linearPredictor, newRowsOf } from '../core/prediction.js';
import { tabulate } from '../core/rows.js';
import { checkLevel } from '../core/wald.js';

/** Transforms intervals from the link's scale to the response's, in place. */
function* toResponseScale({ kind, estimates }: ModelParts, { fit, se, lower, upper }: Intervals): Steps<void> {
  if (kind.inverseLink === undefined || kind.meanSlopes === undefined) return;
  const slopes = new Float64Array(fit.length);
  yield* kind.meanSlopes(estimates, fit, slopes);
  for (const values of [fit, lower, upper]) yield* kind.inverseLink(estimates, values);
  for (let i = 0; i < fit.length; i++) {
    se[i] *= Math.abs(slopes[i]);
    if (slopes[i] < 0) [lower[i], upper[i]] = [upper[i], lower[i]];
    if (Number.isNaN(se[i])) continue;
    // An end beyond a pole of the inverse link, as 1 / η has at 0, leaves the interval unbounded on that side.
    if (!(lower[i] <= fit[i])) lower[i] = Number.NEGATIVE_INFINITY;
    if (!(upper[i] >= fit[i])) upper[i] = Number.POSITIVE_INFINITY;
  }
}

export function* predictInterval(check: Check, parts: ModelParts, data: unknown, given: unknown): Steps<Intervals> {
  const { kind, estimates } = parts;
  const options = check.options(given, ['interval', 'level', 'type', 'unseen', 'vcov']);
  const interval = check.choice('interval', options.interval, ['confidence', 'prediction']);
  if (interval === 'prediction' && !kind.hasExactIntervals)
    throw check.error('ERR_VALUE', `expected a linear model for the interval 'prediction'; got a ${kind.name}`);
  const type = check.choice('type', options.type, ['link', 'response']);
  const level = checkLevel(check, options.level);
  const covariance = yield* covarianceOf(check, parts, options.vcov);
  const t = criticalValue(1 - level, covariance.df);
  const rows = yield* newRowsOf(check, estimates, data, { isAsync: false, unseen: options.unseen });
  const fit = yield* linearPredictor(check, estimates, rows);
  const se = yield* covariance.rowErrors(rows.design);
  for (let i = 0; i < fit.length; i++) if (Number.isNaN(fit[i])) se[i] = Number.NaN;
  const sigma = kind.sigma(estimates);
  const margins = tabulate(se.length, (i) => t * (interval === 'prediction' ? Math.hypot(se[i], sigma) : se[i]));
  const [lower, upper] = [-1, 1].map((sign) => tabulate(fit.length, (i) => fit[i] + sign * margins[i]));
  const intervals = { fit, se, lower, upper };
  if (type === 'response') yield* toResponseScale(parts, intervals);
  return withPlainJson(intervals, covariance.warnings);
}
