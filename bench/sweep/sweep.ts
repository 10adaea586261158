import { execute, nodeCommand, withEnv } from '../harness/processes.js';
import { type Growth, measureGrowth } from './growth.js';
import type { Kernel } from './kernels.js';
import type { Series } from './series.js';

export interface SweepResult {
  readonly name: string;
  readonly unit: Kernel['unit'];
  readonly variant: string;
  readonly threadCounts: readonly number[];
  readonly series: readonly Series[];
  readonly growth: Growth | undefined;
}

/** Runs in other processes, since a process loads one variant for good. */
export async function sweep(kernel: Kernel, variant: string, threads: number): Promise<SweepResult> {
  const { name, unit } = kernel;
  const env = { EIGENSTAT_VARIANT: variant };
  const threadCounts = [...new Set([1, threads])];
  const runner = withEnv(nodeCommand('runners/sweep.ts', threads), env);
  const { stdout } = await execute(runner, [name, ...threadCounts.map(String)]);
  const series = JSON.parse(stdout) as Series[];
  return { name, unit, variant, threadCounts, series, growth: await measureGrowth(kernel, threads, env) };
}
