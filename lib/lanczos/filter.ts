// Where the wanted values lie close together, the search runs on a Chebyshev polynomial of the matrix, which has the same
// vectors. It stays within ±1 over the unwanted values and rises steeply beyond, so one step does the work of many.
import type { Chebyshev, Which } from '../native/truncated-kernels.js';
import { type Interval, RANGE } from './problem.js';

const MIN_DEGREE = 3;
const MAX_DEGREE = 41;
/**
 * The polynomial equals cosh(MIN_RISE) at the last wanted eigenvalue, and is at most cosh(MAX_RISE) on the spectrum.
 */
const [MIN_RISE, MAX_RISE] = [1.5, 8];
/** The share of the spectrum by which the estimate of its unwanted end may fall short. */
const MARGIN = 0.05;

export interface Filter {
  readonly polynomial: Chebyshev;
  /** The tolerance for the polynomial's eigenpairs at which the matrix's eigenpairs meet the goal's tolerance. */
  readonly tolerance: number;
  /** Converts an eigenvalue of the polynomial to the matrix's eigenvalue. */
  readonly invert: (value: number) => number;
}

/**
 * A filter of odd degree, which keeps the order of the wanted values, if one is worth having.
 * @param last The last wanted value so far, which can only improve.
 * @param seen The estimated ends of the spectrum.
 * @param bounds Limits that it surely lies within.
 */
export function chooseFilter(
  which: Which,
  last: number,
  tolerance: number,
  seen: Interval,
  bounds: Interval,
): Filter | undefined {
  // With 'LM', an eigenvalue beyond the estimated end would be amplified as if it were wanted, so use the bounds.
  const margin = which === 'LM' ? Number.POSITIVE_INFINITY : MARGIN * (seen.highest - seen.lowest);
  const isUpper = which === 'LM' ? last > 0 : which === 'LA';
  const end = isUpper ? Math.max(bounds.lowest, seen.lowest - margin) : Math.min(bounds.highest, seen.highest + margin);
  const isTwoSided = which === 'LM' && Math.abs(end) >= Math.abs(last);
  const [lowest, highest] = [Math.max(seen.lowest, bounds.lowest), Math.min(seen.highest, bounds.highest)];
  const largest = Math.max(Math.abs(lowest), Math.abs(highest));
  const best = isTwoSided ? largest : isUpper ? highest : lowest;

  for (let degree = MAX_DEGREE; degree >= MIN_DEGREE; degree -= 2) {
    const reach = Math.cosh(MIN_RISE / degree);
    const radius = isTwoSided ? Math.abs(last) / reach : Math.abs(last - end) / (1 + reach);
    const centre = isTwoSided ? 0 : end + (isUpper ? radius : -radius);
    if (!(degree * Math.acosh(Math.abs(best - centre) / radius) <= MAX_RISE)) continue;
    const smallest = which !== 'LM' && last > 0 !== isUpper ? 0 : Math.abs(last);
    return {
      polynomial: [degree, centre, radius],
      tolerance: (tolerance * Math.max(smallest, RANGE * largest)) / (4 * radius),
      invert: (value) =>
        centre + Math.sign(value) * radius * Math.cosh(Math.acosh(Math.max(Math.abs(value), 1)) / degree),
    };
  }
  return undefined;
}
