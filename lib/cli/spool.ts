import { createWriteStream, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { openStage } from './progress.js';

/** Not in a folder of their own, which Windows could not remove while one of them is open. */
const copies: string[] = [];

/** Copies a stream to a private temporary file, which can be read more than once, and gives its path. */
export async function spool(source: Readable): Promise<string> {
  const path = join(tmpdir(), `eigenstat-${crypto.randomUUID()}`);
  const copy = createWriteStream(path, { fd: openSync(path, 'wx', 0o600) });
  copies.push(path);
  const copied = pipeline(source, copy);
  // Somebody who is typing the input needs the line for that.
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
