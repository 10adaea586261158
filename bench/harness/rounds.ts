import { checkAgreement } from './agreement.js';
import { interruption } from './processes.js';
import { fastestPeer, type PeerIdentity, type PeerResult, type TimedPeer, type Times, timingOf } from './results.js';
import type { Arrays } from './work.js';

/** Resolves only once the contender's process has ended, so that no thread of it can spin into another's turn. */
export type TakeTurn = () => Promise<{ readonly runs: readonly number[]; readonly answer: Arrays }>;

export interface Rival extends PeerIdentity {
  /** Absent where the peer is not installed. */
  readonly takeTurn: TakeTurn | undefined;
}

export interface Contest {
  readonly ours: TakeTurn;
  readonly yardstick?: { readonly label: string; readonly takeTurn: TakeTurn } | undefined;
  readonly rivals: readonly Rival[];
  readonly tolerance: number;
  /** Whether the peers run only once, to confirm the answer. */
  readonly isPause?: boolean | undefined;
}

/** A peer that takes this many times as long as the fastest in the first round is not run again. */
export const FAR_SLOWER = 1.5;
/** A peer whose run takes longer than these has only one round, or only two. */
export const [ONE_ROUND_SECONDS, TWO_ROUNDS_SECONDS] = [30, 10];

/** Gives each contender one turn in each round, in rotating order, and checks the answer of every turn. */
export async function runRounds(contest: Contest, rounds: number): Promise<Times & { answer: Arrays }> {
  const { yardstick, rivals, tolerance } = contest;
  const first = await contest.ours();
  const ourTurns = [first.runs];
  const yardstickTurns: (readonly number[])[] = [];
  let peers = rivals.map(({ takeTurn, ...identity }): PeerResult => ({ ...identity, status: 'missing' }));

  const ourTurn = async (): Promise<void> => {
    const { runs, answer } = await contest.ours();
    checkAgreement(first.answer, answer, tolerance);
    ourTurns.push(runs);
  };
  const peerTurn = (k: number) => async (): Promise<void> => {
    peers[k] = await takePeerTurn(rivals[k], peers[k], first.answer, contest);
  };
  const others = yardstick ? [async () => yardstickTurns.push((await yardstick.takeTurn()).runs)] : [];

  for (const turn of [...others, ...rivals.map((_, k) => peerTurn(k))]) await turn();
  for (let round = 1; round < rounds; round++) {
    peers = peers.map((peer) => (isRunning(peer) ? { ...peer, stopped: reasonToStop(peer, peers) } : peer));
    const running = peers.flatMap((peer, k) => (isRunning(peer) ? [peerTurn(k)] : []));
    // With every peer stopped, another turn of ours would add no ratio.
    if (running.length === 0 && fastestPeer(peers) !== undefined) break;
    for (const turn of rotated([ourTurn, ...others, ...running], round)) await turn();
  }
  return {
    ours: timingOf(ourTurns),
    peers,
    yardstick: yardstick && { label: yardstick.label, timing: timingOf(yardstickTurns) },
    answer: first.answer,
  };
}

async function takePeerTurn(rival: Rival, before: PeerResult, ours: Arrays, contest: Contest): Promise<PeerResult> {
  const { takeTurn, ...identity } = rival;
  if (takeTurn === undefined) return before;
  try {
    const { runs, answer } = await takeTurn();
    const difference = checkAgreement(ours, answer, contest.tolerance);
    if (contest.isPause) return { ...identity, status: 'confirms', difference };
    if (before.status !== 'agrees') return { ...identity, status: 'agrees', timing: timingOf([runs]), difference };
    const timing = timingOf([...before.timing.turns, runs]);
    return { ...before, timing, difference: Math.max(before.difference, difference) };
  } catch (error) {
    interruption.throwIfAborted();
    return { ...identity, status: 'failed', reason: (error as Error).message };
  }
}

function isRunning(peer: PeerResult): peer is TimedPeer & { stopped?: undefined } {
  return peer.status === 'agrees' && peer.stopped === undefined;
}

function reasonToStop({ timing, onMkl }: TimedPeer, peers: readonly PeerResult[]): TimedPeer['stopped'] {
  // The ratio without MKL is reported too, so a peer that is not on MKL is never stopped for being slower than MKL.
  const fastest = fastestPeer(peers.filter((other) => onMkl || !other.onMkl));
  const isFirst = timing.turns.length === 1;
  if (isFirst && fastest && timing.median > FAR_SLOWER * fastest.timing.median) return 'far slower';
  return timing.median > (isFirst ? ONE_ROUND_SECONDS : TWO_ROUNDS_SECONDS) ? 'long runs' : undefined;
}

function rotated<T>(items: readonly T[], by: number): T[] {
  return items.map((_, k) => items[(k + by) % items.length]);
}
