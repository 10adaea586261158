import { Check } from '../checks/check.js';
import { run } from '../native/call.js';

// For the library's own tests and intervals. Where a model has no degrees of freedom left, these give NaN and do not
// throw. Tails are natural logs, so that they keep their digits where the probability itself underflows.

const check = new Check('eigenstat');

/** log P(F > f) */
export function logFTail(f: number, df1: number, df2: number): number {
  return df1 > 0 && df2 > 0 ? run(check, 'distributionAt', 'f', df1, df2, 0, 'p', false, true, f) : Number.NaN;
}

/** log P(χ² > x) */
export function logChiSquareTail(x: number, df: number): number {
  return df > 0 ? run(check, 'distributionAt', 'gamma', df / 2, 2, 0, 'p', false, true, x) : Number.NaN;
}

/** log P(|T| > |t|); with infinite `df`, of the normal distribution. */
export function logTwoTails(t: number, df: number): number {
  return logFTail(t * t, 1, df);
}

export function normalQuantile(p: number): number {
  return run(check, 'distributionAt', 'norm', 0, 1, 0, 'q', true, false, p);
}

/** The t whose two tails together hold `alpha`; with infinite `df`, of the normal distribution. */
export function criticalValue(alpha: number, df: number): number {
  return df > 0 ? run(check, 'distributionAt', 't', df, 0, 0, 'q', false, false, alpha / 2) : Number.NaN;
}
