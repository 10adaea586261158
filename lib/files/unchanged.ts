// Detects a file that changes while it is read. Bytes from two versions would give a table that never existed.
import type { BigIntStats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import type { OpenSource, Refuse } from './bytes.js';

/** Differs once a file has been written to or replaced. */
export type FileVersion = string;

export const CHANGED = 'changed while it was being read; try again when nothing is writing to it';

/**
 * Undefined for a pipe or a device. The time of the last change of status is left out, since a new name, link or mode
 * leaves the bytes as they were.
 */
export function versionOf(stats: BigIntStats): FileVersion | undefined {
  return stats.isFile() ? `${stats.ino}:${stats.size}:${stats.mtimeNs}` : undefined;
}

/** For files that belong together and are read in turn. Gives the check that none has changed since this call. */
export async function watchTogether(
  paths: readonly string[],
  refusal: (path: string) => Refuse,
): Promise<() => Promise<void>> {
  // A file that cannot be found is left for its reader to report.
  const versions = (): Promise<(FileVersion | undefined)[]> =>
    Promise.all(paths.map((path) => stat(path, { bigint: true }).then(versionOf, () => undefined)));
  const before = await versions();
  return async () => {
    const changed = (await versions()).findIndex((version, i) => version !== before[i]);
    if (changed >= 0) throw refusal(paths[changed])(CHANGED);
  };
}

/**
 * An open file that gives only the bytes of one version. It stays readable if another file is renamed over it, since
 * that leaves its own bytes whole.
 */
export class UnchangedFile implements OpenSource {
  /** Tracked here, since on macOS every opening of /dev/stdin or /dev/fd/N shares the descriptor's own position. */
  #position = 0;

  private constructor(
    private readonly handle: FileHandle,
    readonly version: FileVersion | undefined,
    readonly size: number,
    private readonly refuse: Refuse,
  ) {}

  /** @param expected The version that an earlier look at this path found. */
  static async open(path: string, refuse: Refuse, expected?: FileVersion): Promise<UnchangedFile> {
    const handle = await open(path);
    try {
      const stats = await handle.stat({ bigint: true });
      const version = versionOf(stats);
      if (expected !== undefined && version !== expected) throw refuse(CHANGED);
      return new UnchangedFile(handle, version, Number(stats.size), refuse);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Checks after every read, so that no new byte is used, or blamed for breaking the file's format. */
  async read(target: Uint8Array): Promise<number> {
    const count = await this.readUnchecked(target, this.version === undefined ? null : this.#position);
    this.#position += count;
    await this.requireUnchanged(this.refuse);
    return count;
  }

  /** For a caller that makes many small reads, and calls `requireUnchanged` before it uses any. */
  async readUnchecked(target: Uint8Array, position: number | null): Promise<number> {
    return (await this.handle.read(target, 0, target.length, position)).bytesRead;
  }

  async requireUnchanged(refuse: Refuse): Promise<void> {
    if (this.version !== undefined && versionOf(await this.handle.stat({ bigint: true })) !== this.version)
      throw refuse(CHANGED);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
