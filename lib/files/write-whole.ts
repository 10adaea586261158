import type { Stats } from 'node:fs';
import { rmSync } from 'node:fs';
import { access, constants, type FileHandle, lstat, open, readlink, realpath, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isNativeError } from 'node:util/types';
import { isWindows, windowsDevice } from './paths.js';
import { replaceAll } from './replace.js';

export type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** The temporary files that are being written. */
const drafts = new Set<string>();

/** For a process that is about to end without waiting for its writes. */
export function discardDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

function undefinedIfAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** Resolves symbolic links, even to a file that does not exist yet, since a rename would replace the link itself. */
async function followLinks(path: string): Promise<string> {
  // Some drives of Windows, such as RAM disks, fail when asked for a real path.
  if (isWindows && !(await lstat(path).catch(undefinedIfAbsent))?.isSymbolicLink()) return path;
  const real = await realpath(path).catch(undefinedIfAbsent);
  if (real !== undefined) return real;
  const link = await readlink(path).catch(undefinedIfAbsent);
  return link === undefined ? path : followLinks(resolve(await realpath(dirname(path)), link));
}

async function fill(file: FileHandle, pieces: Pieces, signal: AbortSignal | undefined): Promise<void> {
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    await file.writeFile(piece);
  }
  signal?.throwIfAborted();
}

async function writeDraft(draft: string, old: Stats | undefined, pieces: Pieces, signal?: AbortSignal): Promise<void> {
  const file = await open(draft, 'wx');
  try {
    if (old !== undefined) await file.chmod(old.mode);
    await fill(file, pieces, signal);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes Node's error speak of the file that was asked for. */
function withPath(error: unknown, targets: ReadonlyMap<string, string>): unknown {
  if (!(isNativeError(error) && 'path' in error)) return error;
  const draft = String(error.path);
  const target = targets.get(draft);
  if (target === undefined) return error;
  return Object.assign(error, { message: error.message.replace(draft, () => target), path: target });
}

/**
 * Writes files that belong together, and puts none in place until all are written: a failure leaves what was there. A
 * pipe or a device is written to as it is.
 */
export async function writeTogether(
  files: readonly (readonly [path: string, pieces: Pieces])[],
  signal?: AbortSignal,
): Promise<void> {
  const targets = new Map<string, string>();
  try {
    for (const [path, pieces] of files) {
      const device = windowsDevice(path);
      const old = device === undefined ? await stat(path).catch(undefinedIfAbsent) : undefined;
      if (device !== undefined || (old !== undefined && !old.isFile())) {
        const file = await open(device ?? path, 'w');
        await fill(file, pieces, signal).finally(() => file.close());
        continue;
      }
      const target = await followLinks(path);
      // A rename would replace even a read-only file, so check that it may be written.
      if (old !== undefined) await access(target, constants.W_OK);
      const draft = join(dirname(target), `.eigenstat-${crypto.randomUUID()}.tmp`);
      drafts.add(draft);
      targets.set(draft, target);
      await writeDraft(draft, old, pieces, signal);
    }
    await replaceAll(targets, signal);
  } catch (error) {
    for (const draft of targets.keys()) await rm(draft, { force: true }).catch(() => {});
    throw withPath(error, targets);
  } finally {
    for (const draft of targets.keys()) drafts.delete(draft);
  }
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, pieces: Pieces, signal?: AbortSignal): Promise<void> {
  return writeTogether([[path, pieces]], signal);
}
