// What a run measured, as plain data that survives JSON, and the ratios that follow from it.

import type { MemoryResult } from './memory.js';
import type { Cost, PeerName, Target } from './work.js';

export interface Timing {
  /** The median of the turns' medians, in seconds. */
  readonly median: number;
  /** The seconds of each run in each turn. Turn k was in round k, since a contender that stops does not return. */
  readonly turns: readonly (readonly number[])[];
}

export interface PeerIdentity {
  readonly peer: PeerName;
  /** The peer's name, with its BLAS where it may have either of two. */
  readonly title: string;
  readonly onMkl: boolean;
  /** The call, with the layout of its input where there is a choice. */
  readonly label: string;
}

export interface TimedPeer extends PeerIdentity {
  readonly status: 'agrees';
  readonly timing: Timing;
  /** The worst over its turns. */
  readonly difference: number;
  /** Why it missed the later rounds. */
  readonly stopped?: 'far slower' | 'long runs' | undefined;
}

export type PeerResult =
  | TimedPeer
  | (PeerIdentity & { readonly status: 'confirms'; readonly difference: number })
  | (PeerIdentity & { readonly status: 'missing' })
  | (PeerIdentity & { readonly status: 'failed'; readonly reason: string });

export interface Times {
  readonly ours: Timing;
  readonly peers: readonly PeerResult[];
  readonly yardstick?: { readonly label: string; readonly timing: Timing } | undefined;
}

export interface GrowthResult {
  readonly seconds: number;
  /** That over the time of the usual size. */
  readonly timeFactor: number;
  /** The whole process's peak resident memory, at the usual size and at ten times it. */
  readonly peaks: readonly [usual: number, large: number];
  readonly maxBytes: number;
  readonly met: boolean;
}

export interface Measurements extends Times {
  readonly isPause?: boolean | undefined;
  readonly cost?: Cost | undefined;
  readonly memory?: MemoryResult | undefined;
  readonly growth?: GrowthResult | undefined;
}

export interface WorkResult extends Measurements {
  readonly name: string;
  readonly size: string;
  readonly subject: string;
  /** The settings that it was measured with. */
  readonly rounds: number;
  readonly seconds: number;
  readonly atLeast: Target;
  readonly aim?: Target | undefined;
}

/** Another time over ours, taken in each round that both ran in. */
export interface Ratio {
  readonly median: number;
  readonly min: number;
  readonly max: number;
  readonly rounds: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function timingOf(turns: Timing['turns']): Timing {
  return { median: median(turns.map(median)), turns };
}

export function ratioOf(theirs: Timing, ours: Timing): Ratio {
  const ratios = theirs.turns.map((runs, round) => median(runs) / median(ours.turns[round]));
  return { median: median(ratios), min: Math.min(...ratios), max: Math.max(...ratios), rounds: ratios.length };
}

export function fastestPeer(peers: readonly PeerResult[]): TimedPeer | undefined {
  return peers.filter((peer) => peer.status === 'agrees').toSorted((a, b) => a.timing.median - b.timing.median)[0];
}

/** The fastest peer that is not on MKL, where one on MKL is faster still. */
export function fastestWithoutMkl(peers: readonly PeerResult[]): TimedPeer | undefined {
  return fastestPeer(peers)?.onMkl ? fastestPeer(peers.filter(({ onMkl }) => !onMkl)) : undefined;
}

export function hasFailed({ peers }: Times): boolean {
  return peers.some(({ status }) => status === 'failed');
}

export function isChecked({ peers }: Times): boolean {
  return peers.some(({ status }) => status === 'agrees' || status === 'confirms');
}
