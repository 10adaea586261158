// The wording that the reports share.

import { counted } from '../../lib/plot/svg.js';
import type { Limits } from '../harness/limits.js';
import type { Conditions } from '../harness/record.js';
import type { Ratio, TimedPeer, Timing, WorkResult } from '../harness/results.js';
import { FAR_SLOWER, ONE_ROUND_SECONDS, TWO_ROUNDS_SECONDS } from '../harness/rounds.js';
import { type Build, isOnMkl } from '../peers/peer.js';
import { giga, percent, times } from './format.js';

const RESOURCES = [
  { key: 'flops', unit: 'Gflop/s', limit: 'peak rate' },
  { key: 'bytes', unit: 'GB/s', limit: 'bandwidth' },
] as const;

export const STOPPING_RULE =
  `A peer that takes over ${FAR_SLOWER} times as long as the fastest in the first round is not run again; a peer that is not on MKL is compared only with others that are not. ` +
  `One whose run takes over ${TWO_ROUNDS_SECONDS} s has two rounds, and over ${ONE_ROUND_SECONDS} s, one.`;

export function describeRange({ min, max, rounds }: Ratio): string {
  return rounds === 1 ? 'one round' : `${times(min).slice(0, -1)}–${times(max).slice(0, -1)}`;
}

export const describeRatio = (ratio: Ratio): string => `${times(ratio.median)} (${describeRange(ratio)})`;

export function describeStop({ stopped, timing }: TimedPeer): string | undefined {
  return stopped && `stopped after ${counted(timing.turns.length, 'round')}: ${stopped}`;
}

export const longestRun = ({ turns }: Timing): number => Math.max(...turns.flat());

export function describeShares({ cost, ours }: WorkResult, limits: Limits, withRates: boolean): string {
  const shares = RESOURCES.flatMap(({ key, unit, limit }) => {
    const amount = cost?.[key];
    if (amount === undefined) return [];
    const rate = amount / ours.median;
    return `${percent(rate / limits[key].perSecond)} of ${limit}${withRates ? ` (${giga(rate)} ${unit})` : ''}`;
  });
  return shares.join(', ');
}

export function describeSetting({ machine, threads }: Conditions): string {
  return `${machine.cpu}, ${counted(threads, 'thread')}, ${machine.variant} variant`;
}

const UNKNOWN_BLAS = 'BLAS unknown';

export function describeBlas({ name, blas }: Build): string {
  if (blas === undefined) return name === 'ml-matrix' || name === 'gl-matrix' ? '' : UNKNOWN_BLAS;
  const library = [blas.library, blas.version].join(' ').trim();
  if (blas.kernel === undefined) return library;
  const note = blas.insteadOf ? ` (set by the benchmark: by itself it takes ${blas.insteadOf} on this CPU)` : '';
  return `${library}, ${blas.kernel} kernel${note}`;
}

/** What a reader must know to weigh the peers' times. */
export function peerNotes({ machine, peers }: Conditions): string[] {
  const notes: string[] = [];
  if (peers.heldToAvx2) {
    notes.push("This CPU has AVX-512, but OpenBLAS, MKL and NumPy's own loops were held to AVX2, as eigenstat was.");
  }
  if (/\bAMD\b/.test(machine.cpu) && peers.builds.some(isOnMkl)) {
    const held = peers.heldToAvx2 ? ', and may ignore that limit' : '';
    notes.push(`On an AMD CPU, MKL chooses its own code path${held}. It may be slower here than on an Intel one.`);
  }
  const unknown = peers.builds.filter((build) => describeBlas(build) === UNKNOWN_BLAS).map(({ name }) => name);
  if (unknown.length > 0) {
    notes.push(
      `Neither OpenBLAS nor MKL was found in ${unknown.join(', ')}. The reference BLAS can make a peer over ten times ` +
        'slower, and its ratios too high.',
    );
  }
  return notes;
}

export function bySubject(works: readonly WorkResult[]): [subject: string, works: WorkResult[]][] {
  const subjects = [...new Set(works.map(({ subject }) => subject))];
  return subjects.map((subject) => [subject, works.filter((work) => work.subject === subject)]);
}
