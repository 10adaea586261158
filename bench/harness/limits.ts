import type { Peer } from '../peers/find.js';
import { COPY_PROBE, PRODUCT_PROBE, type Probe } from '../works/probes.js';
import type { Settings } from './options.js';
import { nodeCommand } from './processes.js';
import { timeCall, withTrial, wordsFor } from './timing.js';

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

function bestRate(probe: Probe, installed: readonly Peer[], { seconds, threads }: Settings): Promise<Limit> {
  const contenders = [
    {
      by: `eigenstat's ${probe.ours.label}`,
      runner: nodeCommand('runners/time-call.ts', threads),
      words: wordsFor(probe.ours),
    },
    ...probe.peers.flatMap((call) =>
      installed
        .filter(({ name }) => name === call.peer)
        .map(({ name, runner }) => ({ by: `${name}'s ${call.label}`, runner, words: wordsFor(call, call.layout) })),
    ),
  ];
  return withTrial(probe.input(), { seconds, batch: 1 }, async (trial) => {
    const rates: Limit[] = [];
    for (const { by, runner, words } of contenders) {
      const { timing } = await timeCall(runner, words, trial);
      rates.push({ perSecond: probe.amount / Math.min(...timing.runs), by, on: probe.description });
    }
    return rates.reduce((best, rate) => (rate.perSecond > best.perSecond ? rate : best));
  });
}
