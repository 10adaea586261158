import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Peer } from '../peers/find.js';
import { checkAgreement } from './agreement.js';
import { writeArrays } from './arrays.js';
import { type MemoryResult, measureMemory } from './memory.js';
import type { Settings } from './options.js';
import { benchPath, interruption, nodeCommand } from './processes.js';
import { type Timing, type Trial, timeCall } from './timing.js';
import type { Arrays, PeerCall, PeerName, Target, Work } from './work.js';

interface Measured {
  readonly status: 'agrees';
  readonly timing: Timing;
  /** The peer's time over ours. */
  readonly ratio: number;
  readonly difference: number;
  /** The layout of the input that was fastest, where the peer has a choice. */
  readonly layout: string | undefined;
}

type Outcome = Measured | { readonly status: 'missing' } | { readonly status: 'failed'; readonly reason: string };

export type PeerResult = { readonly peer: PeerName; readonly label: string } & Outcome;

export interface TargetResult extends Target {
  /** Absent where none of the target's peers gave a time. */
  readonly reached?: { readonly ratio: number; readonly peer: PeerName; readonly met: boolean };
  /** The target's peers that gave no time. */
  readonly without: readonly PeerName[];
}

export interface WorkResult {
  readonly name: string;
  readonly size: string;
  readonly ours: Timing;
  readonly peers: readonly PeerResult[];
  readonly target: TargetResult;
  readonly memory: MemoryResult | undefined;
}

interface Reference {
  readonly timing: Timing;
  readonly answer: Arrays;
  readonly tolerance: number;
}

/** Runs one work: our call, then each peer's, never two at once. */
export async function compare(work: Work, installed: readonly Peer[], settings: Settings): Promise<WorkResult> {
  const scratch = mkdtempSync(join(tmpdir(), 'eigenstat-bench-'));
  try {
    const trial = { scratch, input: join(scratch, 'input'), seconds: settings.seconds };
    writeArrays(trial.input, work.input());
    const ours = await timeCall(nodeCommand('runners/time-call.ts', settings.threads), [work.name], trial);
    const reference = { ...ours, tolerance: work.tolerance };

    const peers: PeerResult[] = [];
    for (const call of work.peers) {
      const peer = installed.find(({ name }) => name === call.peer);
      const outcome: Outcome = peer ? await runPeer(peer, call, trial, reference) : { status: 'missing' };
      peers.push({ peer: call.peer, label: call.label, ...outcome });
    }
    const memory = await measureMemory(work, trial.input, settings.threads);
    return { name: work.name, size: work.size, ours: ours.timing, peers, target: judge(work.target, peers), memory };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function hasFailed(result: WorkResult): boolean {
  return result.peers.some(({ status }) => status === 'failed');
}

async function runPeer(peer: Peer, call: PeerCall, trial: Trial, ours: Reference): Promise<Outcome> {
  const which = [benchPath(`works/${call.file}`), call.setUp];
  const measured: Measured[] = [];
  try {
    for (const layout of peer.layouts ?? [undefined]) {
      const { timing, answer } = await timeCall(peer.runner, layout ? [...which, layout] : which, trial);
      const difference = checkAgreement(ours.answer, answer, ours.tolerance);
      measured.push({ status: 'agrees', timing, ratio: timing.median / ours.timing.median, difference, layout });
    }
  } catch (error) {
    interruption.throwIfAborted();
    return { status: 'failed', reason: (error as Error).message };
  }
  return fastest(measured);
}

function judge(target: Target, results: readonly PeerResult[]): TargetResult {
  const rivals = results
    .filter((result) => result.status === 'agrees')
    .filter(({ peer }) => target.against.includes(peer));
  const without = target.against.filter((name) => !rivals.some(({ peer }) => peer === name));
  if (rivals.length === 0) return { ...target, without };
  const { ratio, peer } = fastest(rivals);
  return { ...target, reached: { ratio, peer, met: ratio >= target.ratio }, without };
}

function fastest<T extends Measured>(results: readonly T[]): T {
  return results.reduce((best, result) => (result.ratio < best.ratio ? result : best));
}
