import { Check } from '../checks/check.js';
import { run } from '../native/call.js';

// Tails are natural logs, so that they keep their digits where the probability itself underflows.

const check = new Check('eigenstat');

/** log P(F > f) */
export function logFTail(f: number, df1: number, df2: number): number {
  return run(check, 'logFTail', f, df1, df2);
}

/** log P(χ² > x) */
export function logChiSquareTail(x: number, df: number): number {
  return run(check, 'logChiSquareTail', x, df);
}

/** log P(|T| > |t|); with infinite `df`, of the normal distribution. */
export function logTwoTails(t: number, df: number): number {
  return df === Number.POSITIVE_INFINITY ? logChiSquareTail(t * t, 1) : logFTail(t * t, 1, df);
}

export function normalQuantile(p: number): number {
  return run(check, 'normalQuantile', p);
}

/** The t whose two tails together hold `alpha`; with infinite `df`, of the normal distribution. */
export function criticalValue(alpha: number, df: number): number {
  return df === Number.POSITIVE_INFINITY ? -normalQuantile(alpha / 2) : run(check, 'criticalT', alpha, df);
}
