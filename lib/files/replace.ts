// Renames finished temporary files (drafts) over their targets.
import { existsSync, renameSync, rmSync } from 'node:fs';
import { isWindows } from './paths.js';

/** The file that each draft is to become. */
type Targets = ReadonlyMap<string, string>;

/** A virus scanner or an indexer lets go of a file within about a second. */
const RETRY_DELAYS_MS = [10, 30, 100, 300, 1000];

function isInUse(error: unknown): boolean {
  return ['EPERM', 'EBUSY', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/**
 * Windows cannot rename over an open file, but can move one if its reader allows that, as Node does. So the old files
 * are moved away first, and are moved back if any step fails.
 */
function swapAll(targets: Targets): void {
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    moves.unshift([from, to]);
  };
  try {
    for (const [draft, target] of targets) {
      if (existsSync(target)) move(target, `${draft}.old`);
      move(draft, target);
    }
  } catch (error) {
    for (const [from, to] of moves) renameSync(to, from);
    throw error;
  }
  for (const draft of targets.keys()) {
    try {
      rmSync(`${draft}.old`, { force: true });
    } catch {
      // The new files are in place, so the write has not failed.
    }
  }
}

function renameAll(targets: Targets): void {
  for (const [draft, target] of targets) renameSync(draft, target);
}

function replaceOnWindows(targets: Targets): void {
  if (targets.size === 1) {
    try {
      // Unlike a swap, this leaves no moment without the file.
      renameAll(targets);
      return;
    } catch (error) {
      if (!isInUse(error)) throw error;
    }
  }
  swapAll(targets);
}

/** Each attempt is synchronous, so that no signal handler can run when only some of the files have been replaced. */
export async function replaceAll(targets: Targets, signal: AbortSignal | undefined): Promise<void> {
  if (!isWindows) return renameAll(targets);
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return replaceOnWindows(targets);
    } catch (error) {
      if (!isInUse(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, delay));
    signal?.throwIfAborted();
  }
  replaceOnWindows(targets);
}
