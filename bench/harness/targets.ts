import { fastestPeer, type Ratio, ratioOf, type Times } from './results.js';
import type { PeerName, Target } from './work.js';

export interface Verdict {
  /** Absent where none of the target's peers gave a time. */
  readonly met: boolean | undefined;
  readonly beside?: { readonly title: string; readonly ratio: Ratio };
  /** The target's peers that gave no time. */
  readonly without: readonly PeerName[];
}

/** The targets were set beside OpenBLAS, so peers on MKL do not count here. */
export function judge(target: Target, { ours, peers, yardstick }: Times): Verdict {
  if ('seconds' in target) return { met: ours.median <= target.seconds, without: [] };

  const { against } = target;
  const rivals = peers.filter(({ peer, onMkl }) => !onMkl && (against === undefined || peer === against));
  const absent = rivals.filter(({ status }) => status === 'missing' || status === 'failed');
  const without = [...new Set(absent.map(({ peer }) => peer))];
  const rival =
    against === 'yardstick' ? yardstick && { ...yardstick, title: `our ${yardstick.label}` } : fastestPeer(rivals);
  if (rival === undefined) return { met: undefined, without };
  const ratio = ratioOf(rival.timing, ours);
  return { met: ratio.median >= target.ratio, beside: { title: rival.title, ratio }, without };
}
