// The wording that the reports share.

import { counted } from '../../lib/plot/svg.js';
import type { Times, WorkResult } from '../harness/compare.js';
import type { Limits } from '../harness/limits.js';
import type { Machine } from '../harness/machine.js';
import type { Settings } from '../harness/options.js';
import type { Target } from '../harness/work.js';
import { duration, giga, percent } from './format.js';

const RESOURCES = [
  { key: 'flops', unit: 'Gflop/s', limit: 'peak rate' },
  { key: 'bytes', unit: 'GB/s', limit: 'bandwidth' },
] as const;

export function describeTarget(target: Target, { yardstick }: Times): string {
  if ('seconds' in target) return duration(target.seconds);
  const ratio = `${Number(target.ratio.toFixed(2))}×`;
  if (target.against === undefined) return ratio;
  return `${ratio} ${target.against === 'yardstick' ? `our ${yardstick?.label}` : target.against}`;
}

export function describeShares({ cost, ours }: WorkResult, limits: Limits, withRates: boolean): string {
  const shares = RESOURCES.flatMap(({ key, unit, limit }) => {
    const amount = cost?.[key];
    if (amount === undefined) return [];
    const rate = amount / ours.median;
    return `${percent(rate / limits[key].perSecond)} of ${limit}${withRates ? ` (${giga(rate)} ${unit})` : ''}`;
  });
  return shares.join(', ');
}

export function describeSetting({ cpu, variant }: Machine, { threads }: Settings): string {
  return `${cpu}, ${counted(threads, 'thread')}, ${variant} variant`;
}
