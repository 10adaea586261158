import { type Peer, titleOf } from '../peers/peer.js';
import { COPY_PROBE, PRODUCT_PROBE, type Probe } from '../works/probes.js';
import { writeArrays } from './arrays.js';
import type { Settings } from './options.js';
import { nodeCommand } from './processes.js';
import { inputIn, repeatsFor, timeCall, withFolder, wordsFor } from './timing.js';

/** The highest rate that any contender reached. The hardware's own limit is at least this. */
export interface Limit {
  readonly perSecond: number;
  readonly by: string;
  readonly on: string;
}

export interface Limits {
  readonly flops: Limit;
  readonly bytes: Limit;
}

export async function measureLimits(installed: readonly Peer[], settings: Settings): Promise<Limits> {
  return {
    flops: await bestRate(PRODUCT_PROBE, installed, settings),
    bytes: await bestRate(COPY_PROBE, installed, settings),
  };
}

function bestRate(probe: Probe, installed: readonly Peer[], { rounds, seconds, threads }: Settings): Promise<Limit> {
  const contenders = [
    {
      by: `${probe.ours.label} of eigenstat`,
      runner: nodeCommand('runners/time-call.ts', threads),
      words: wordsFor(probe.ours),
    },
    ...probe.peers.flatMap((call) =>
      installed
        .filter(({ name }) => name === call.peer)
        .map((peer) => ({
          by: `${call.label} of ${titleOf(peer)}`,
          runner: peer.runner,
          words: wordsFor(call, call.layout),
        })),
    ),
  ];
  return withFolder(async (folder) => {
    writeArrays(inputIn(folder), probe.input());
    const rates: Limit[] = [];
    for (const { by, runner, words } of contenders) {
      const { runs } = await timeCall(runner, words, folder, repeatsFor(rounds * seconds));
      rates.push({ perSecond: probe.amount / Math.min(...runs), by, on: probe.description });
    }
    return rates.reduce((best, rate) => (rate.perSecond > best.perSecond ? rate : best));
  });
}
