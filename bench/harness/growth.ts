import { MAX_TIME_FACTOR, ROW_FACTOR } from '../sweep/growth.js';
import { execute, nodeCommand } from './processes.js';
import type { GrowthResult } from './results.js';
import type { Work } from './work.js';

/** A run's time, and the peak resident memory of its whole process. */
export interface Usage {
  readonly seconds: number;
  readonly peak: number;
}

export function growthOf(usual: Usage, large: Usage, maxBytes: number): GrowthResult {
  const timeFactor = large.seconds / usual.seconds;
  const peaks = [usual.peak, large.peak] as const;
  const met = timeFactor <= MAX_TIME_FACTOR && Math.max(...peaks) < maxBytes;
  return { seconds: large.seconds, timeFactor, peaks, maxBytes, met };
}

export async function measureWorkGrowth({ name, growth }: Work, threads: number): Promise<GrowthResult | undefined> {
  if (growth === undefined) return undefined;
  const runner = nodeCommand('runners/scaled-work.ts', threads);
  const usage = async (factor: number): Promise<Usage> =>
    JSON.parse((await execute(runner, [name, String(factor)])).stdout);
  return growthOf(await usage(1), await usage(ROW_FACTOR), growth.maxBytes);
}
