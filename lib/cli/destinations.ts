import { access, constants, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { storedAs } from '../files/gzip.js';
import { endsAsFolder, foldName, isWindowsStream, windowsDevice } from '../files/paths.js';
import { type Pieces, writeWhole } from '../files/write-whole.js';
import { cannot, UsageError } from './failure.js';
import { print, tell } from './output.js';

/** The name of standard input, and of standard output. */
export const STANDARD = '-';

const OTHER_IMAGE = /\.(png|pdf|jpe?g|gif|tiff?|bmp|webp|eps|ps)$/i;
/** The formats that are read, but not written. */
const OTHER_TABLE = /\.(parquet|arrow|feather|xlsx)$/i;
const JSON_NAME = /\.(json|jsonl|ndjson)(\.gz)?$/i;

/** /dev/stdout is not opened as a file: replacing it would erase a file that `>>` was meant to append to. */
export function isStandardOutput(path: string | undefined): boolean {
  return path === STANDARD || path === '/dev/stdout' || path === '/dev/fd/1';
}

/**
 * A key that is equal for any two paths to one ordinary file, even one not yet created; undefined for a device or a
 * pipe.
 */
async function identityOf(path: string): Promise<string | undefined> {
  if (isWindowsStream(path) || windowsDevice(path) !== undefined) return undefined;
  const file = await stat(path, { bigint: true }).catch(() => undefined);
  if (file !== undefined && !file.isFile()) return undefined;
  // Some network and virtual drives number every file 0.
  if (file?.ino) return `${file.dev}:${file.ino}`;
  const folder = await realpath(dirname(path)).catch(() => resolve(dirname(path)));
  return foldName(join(folder, basename(path)));
}

async function requireWritable(path: string): Promise<void> {
  if (windowsDevice(path) !== undefined) return;
  const file = await stat(path).catch(() => undefined);
  if (file?.isDirectory() || endsAsFolder(path)) throw new Error(`cannot write ${path}: it is a folder`);
  await access(file === undefined ? dirname(path) : path, constants.W_OK).catch(cannot(`write ${path}`));
}

/**
 * Before any long work, refuses a destination that cannot be written, or that would replace an input or another result.
 * @param destinations Paths by their flag.
 * @param isOutJson Whether --out writes JSON, and not a table.
 */
export async function checkDestinations(
  destinations: Readonly<Record<string, string | undefined>>,
  inputs: readonly string[],
  isOutJson: boolean = false,
): Promise<void> {
  const uses = new Map<string | undefined, string>();
  for (const input of inputs) if (input !== STANDARD) uses.set(await identityOf(input), 'an input');
  for (const [flag, path] of Object.entries(destinations)) {
    if (path === undefined) continue;
    if (path === '') throw new UsageError(`expected ${flag} to name a file; got nothing`);
    if (path.startsWith('--')) throw new UsageError(`expected ${flag} to name a file; got the flag ${path}`);
    if (OTHER_IMAGE.test(path))
      throw new UsageError(`expected ${flag} to name another kind of file, since plots are SVG; got ${path}`);
    if (OTHER_TABLE.test(path)) tell(`Warning: ${flag} writes text, though the file is called ${path}`);
    if (flag === '--out' && !isOutJson && JSON_NAME.test(path))
      tell(`Warning: --out writes delimited text, though the file is called ${path}; --json prints JSON`);
    const identity = isStandardOutput(path) ? STANDARD : await identityOf(path);
    if (identity !== undefined && uses.has(identity))
      throw new UsageError(`expected ${flag} to name a file of its own; ${path} is also ${uses.get(identity)}`);
    uses.set(identity, `given to ${flag}`);
    if (identity !== STANDARD) await requireWritable(path);
  }
}

/** Writes a file whole or not at all, compressed where its name ends in .gz; or else writes to standard output. */
export async function deliver(pieces: Pieces, path: string = STANDARD): Promise<void> {
  if (isStandardOutput(path)) return print(pieces).catch(cannot('write to standard output'));
  await writeWhole(path, storedAs(path, pieces)).catch(cannot(`write ${path}`));
}

/** A result that is made only where a flag has given it a path. */
export type Attachment = readonly [path: string | undefined, make: () => Pieces];

/**
 * Writes the files, and then prints the report unless a file took its place on standard output. In that order, a closed
 * pipe loses no file. If one file fails, the others and the report are still written.
 */
export async function deliverAll(attachments: readonly Attachment[], report: () => Pieces): Promise<void> {
  const files = attachments.filter(([path]) => path !== undefined && !isStandardOutput(path));
  const printed = attachments.find(([path]) => isStandardOutput(path)) ?? [STANDARD, report];
  const failures: unknown[] = [];
  for (const [path, make] of [...files, printed]) {
    try {
      await deliver(make(), path);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
