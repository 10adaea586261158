import { memoryCommand } from '../harness/memory.js';
import { execute, nodeCommand, withEnv } from '../harness/processes.js';
import { MB } from '../harness/work.js';
import type { Kernel } from './kernels.js';

export const ROW_FACTOR = 10;
/** The smaller input may be partly in cache. */
export const MAX_TIME_FACTOR = 15;
export const MAX_MEMORY_FACTOR = 11;

interface Usage {
  readonly rows: number;
  readonly seconds: number;
  /** The growth of peak resident memory across the call. */
  readonly bytes: number;
}

export interface Growth {
  readonly cols: number;
  readonly usual: Usage;
  readonly large: Usage;
  readonly isLinear: boolean;
}

export async function measureGrowth(
  { name, usualSize }: Kernel,
  threads: number,
  env: NodeJS.ProcessEnv,
): Promise<Growth | undefined> {
  if (usualSize === undefined) return undefined;
  const [usualRows, cols] = usualSize;
  const script = 'runners/growth.ts';
  const commands = { time: nodeCommand(script, threads), memory: memoryCommand(script, threads) };
  const measure = async (what: keyof typeof commands, rows: number): Promise<number> =>
    Number((await execute(withEnv(commands[what], env), [name, `${rows}`, `${cols}`, what])).stdout);
  const usageOn = async (rows: number): Promise<Usage> => ({
    rows,
    seconds: await measure('time', rows),
    bytes: await measure('memory', rows),
  });

  const usual = await usageOn(usualRows);
  const large = await usageOn(ROW_FACTOR * usualRows);
  // Resident memory is not steady to less than a megabyte.
  const isLinear =
    large.seconds <= MAX_TIME_FACTOR * usual.seconds && large.bytes <= MAX_MEMORY_FACTOR * Math.max(usual.bytes, MB);
  return { cols, usual, large, isLinear };
}
