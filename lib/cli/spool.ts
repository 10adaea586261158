import { createWriteStream, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { openStage } from './progress.js';

/** The temporary files. They have no folder of their own, since Windows could not remove it while one is open. */
const copies: string[] = [];

/** Copies a stream to a private temporary file, which can be read more than once, and gives its path. */
export async function spool(source: Readable): Promise<string> {
  const path = join(tmpdir(), `eigenstat-${crypto.randomUUID()}`);
  const copy = createWriteStream(path, { fd: openSync(path, 'wx', 0o600) });
  copies.push(path);
  const copied = pipeline(source, copy);
  // Show no progress on a terminal, where it would overwrite the input being typed.
  if (!('isTTY' in source && source.isTTY)) {
    const report = openStage('Received 0 MB');
    source.on('data', () => report(`Received ${Math.floor(copy.bytesWritten / 1e6)} MB`));
  }
  await copied;
  return path;
}

export function discardSpools(): void {
  for (const path of copies.splice(0)) rmSync(path, { force: true });
}
