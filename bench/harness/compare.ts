import type { Peer } from '../peers/find.js';
import { checkAgreement } from './agreement.js';
import { type MemoryResult, measureMemory } from './memory.js';
import type { Settings } from './options.js';
import { interruption, nodeCommand } from './processes.js';
import type { JobGrowth } from './run-job.js';
import { judge, type Verdict } from './targets.js';
import { type Timing, type Trial, timeCall, withTrial, wordsFor } from './timing.js';
import type { Arrays, Cost, PeerCall, PeerName, Work } from './work.js';

interface Measured {
  readonly status: 'agrees';
  readonly timing: Timing;
  /** The peer's time over ours. */
  readonly ratio: number;
  readonly difference: number;
  /** The layout of the input that was fastest, where the peer has a choice. */
  readonly layout: string | undefined;
}

type Outcome =
  | Measured
  | { readonly status: 'confirms'; readonly difference: number }
  | { readonly status: 'missing' }
  | { readonly status: 'failed'; readonly reason: string };

export type PeerResult = { readonly peer: PeerName; readonly label: string } & Outcome;

export interface Times {
  readonly ours: Timing;
  readonly peers: readonly PeerResult[];
  readonly yardstick: { readonly label: string; readonly timing: Timing } | undefined;
}

export interface WorkResult extends Times {
  readonly name: string;
  readonly size: string;
  readonly atLeast: Verdict;
  readonly aim: Verdict | undefined;
  readonly cost: Cost | undefined;
  readonly memory: MemoryResult | undefined;
  readonly growth?: JobGrowth;
}

interface Reference {
  readonly timing: Timing;
  readonly answer: Arrays;
  readonly tolerance: number;
}

/** Runs one work: our call, then each peer's, never two at once. */
export function compare(work: Work, installed: readonly Peer[], { seconds, threads }: Settings): Promise<WorkResult> {
  return withTrial(work.input(), { seconds, batch: work.batch ?? 1 }, async (trial) => {
    await work.prepare?.(trial.scratch);
    const node = nodeCommand('runners/time-call.ts', threads);
    const ours = await timeCall(node, [work.name], trial);
    const yardstick = work.yardstick && {
      label: work.yardstick.label,
      timing: (await timeCall(node, wordsFor(work.yardstick), trial)).timing,
    };

    const reference = { ...ours, tolerance: work.tolerance };
    const peers: PeerResult[] = [];
    for (const call of work.peers) {
      const peer = installed.find(({ name }) => name === call.peer);
      const outcome: Outcome = peer ? await runPeer(peer, call, trial, reference) : { status: 'missing' };
      const shown: Outcome =
        work.isPause && outcome.status === 'agrees' ? { status: 'confirms', difference: outcome.difference } : outcome;
      peers.push({ peer: call.peer, label: call.label, ...shown });
    }

    const times = { ours: ours.timing, peers, yardstick };
    return {
      name: work.name,
      size: work.size,
      ...times,
      atLeast: judge(work.atLeast, times),
      aim: work.aim && judge(work.aim, times),
      cost: typeof work.cost === 'function' ? work.cost(ours.answer) : work.cost,
      memory: await measureMemory(work, trial.input, threads),
    };
  });
}

export function hasFailed(result: WorkResult): boolean {
  return result.peers.some(({ status }) => status === 'failed');
}

async function runPeer(peer: Peer, call: PeerCall, trial: Trial, ours: Reference): Promise<Outcome> {
  const measured: Measured[] = [];
  try {
    for (const layout of call.layout ? [call.layout] : (peer.layouts ?? [undefined])) {
      const { timing, answer } = await timeCall(peer.runner, wordsFor(call, layout), trial);
      const difference = checkAgreement(ours.answer, answer, ours.tolerance);
      measured.push({ status: 'agrees', timing, ratio: timing.median / ours.timing.median, difference, layout });
    }
  } catch (error) {
    interruption.throwIfAborted();
    return { status: 'failed', reason: (error as Error).message };
  }
  return measured.reduce((best, result) => (result.ratio < best.ratio ? result : best));
}
