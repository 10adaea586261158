import { isOnMkl, type Peer, titleOf } from '../peers/peer.js';
import { writeArrays } from './arrays.js';
import { measureWorkGrowth } from './growth.js';
import { measureMemory } from './memory.js';
import type { Settings } from './options.js';
import { type Command, nodeCommand } from './processes.js';
import type { Measurements } from './results.js';
import { type Rival, runRounds, type TakeTurn } from './rounds.js';
import { inputIn, ONCE, type Repeats, repeatsFor, timeCall, withFolder, wordsFor } from './timing.js';
import type { PeerCall, Work } from './work.js';

type TurnOf = (runner: Command, which: readonly string[]) => TakeTurn;

export function runWork(work: Work, installed: readonly Peer[], settings: Settings): Promise<Measurements> {
  const { isPause, tolerance, batch = 1 } = work;
  const usual = repeatsFor(settings.seconds);
  // A server meets the pause of the first call too, so a pause has no warm-up.
  const repeats = { ...usual, warmUpSeconds: isPause ? 0 : (work.warmUpSeconds ?? usual.warmUpSeconds) };

  return withFolder(async (folder) => {
    writeArrays(inputIn(folder), work.input());
    await work.prepare?.(folder);
    const repeating =
      (chosen: Repeats): TurnOf =>
      (runner, which) =>
      async () => {
        const { runs, answer } = await timeCall(runner, which, folder, chosen);
        return { runs: runs.map((seconds) => seconds / batch), answer };
      };
    const [ourTurn, peerTurn] = [repeating(repeats), repeating(isPause ? ONCE : repeats)];

    const node = nodeCommand('runners/time-call.ts', settings.threads);
    const contest = {
      ours: ourTurn(node, [work.name]),
      yardstick: work.yardstick && { label: work.yardstick.label, takeTurn: ourTurn(node, wordsFor(work.yardstick)) },
      rivals: work.peers.flatMap((call) => rivalsFor(work, call, installed, peerTurn)),
      tolerance,
      isPause,
    };
    const { answer, ...times } = await runRounds(contest, settings.rounds);
    return {
      ...times,
      isPause,
      cost: typeof work.cost === 'function' ? work.cost(answer) : work.cost,
      memory: await measureMemory(work, inputIn(folder), settings.threads),
      growth: await measureWorkGrowth(work, settings.threads),
    };
  });
}

/** One for each build of the peer and each layout of the input. */
function rivalsFor(work: Work, call: PeerCall, installed: readonly Peer[], turnOf: TurnOf): Rival[] {
  const { peer, label } = call;
  const builds = installed.filter(({ name }) => name === peer);
  if (builds.length === 0) return [{ peer, title: peer, onMkl: false, label, takeTurn: undefined }];

  const blasMatters = !work.withoutBlas && !work.isPause;
  return (blasMatters ? builds : builds.slice(0, 1)).flatMap((build) => {
    const layouts = (call.layout ? [call.layout] : build.layouts) ?? [undefined];
    return layouts.map((layout) => ({
      peer,
      title: blasMatters ? titleOf(build) : peer,
      onMkl: blasMatters && isOnMkl(build),
      label: layouts.length > 1 ? `${label}, ${layout} order` : label,
      takeTurn: turnOf(build.runner, wordsFor(call, layout)),
    }));
  });
}
