// What the exact tests of counts share.

import type { Alternative } from './test-result.js';

/** As in R, outcomes within this factor of the observed one's probability count as equally likely. */
const TOLERANCE = Math.log1p(1e-7);

/** A distribution on the whole numbers from `least` to `most`, whose probabilities rise to `mode` and then fall. */
export interface Unimodal {
  readonly least: number;
  readonly mode: number;
  readonly most: number;
  logDensity(k: number): number;
  /** P(X ≤ k), or else P(X > k). */
  tail(k: number, lowerTail: boolean): number;
}

/** The two-sided p-value is the chance of an outcome no more likely than x. Bisection finds them among billions. */
export function exactPValue(
  { least, mode, most, logDensity, tail }: Unimodal,
  x: number,
  alternative: Alternative,
): number {
  if (alternative === 'less') return tail(x, true);
  if (alternative === 'greater') return tail(x - 1, false);
  const bound = logDensity(x) + TOLERANCE;
  if (logDensity(mode) <= bound) return 1;
  const nearestUnlikely = (beyond: number): number => {
    let [likely, unlikely] = [mode, beyond];
    while (Math.abs(unlikely - likely) > 1) {
      const middle = likely + Math.trunc((unlikely - likely) / 2);
      if (logDensity(middle) <= bound) unlikely = middle;
      else likely = middle;
    }
    return unlikely;
  };
  const [below, above] = x < mode ? [x, nearestUnlikely(most + 1)] : [nearestUnlikely(least - 1), x];
  return Math.min(1, tail(below, true) + tail(above - 1, false));
}
