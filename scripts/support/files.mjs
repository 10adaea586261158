import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

/** On Windows a virus scanner holds each new file open for a moment, and until then its folder cannot move or go. */
const RETRIES = process.platform === 'win32' ? 20 : 0;
const RETRY_DELAY_MS = 100;

/**
 * The files under `folder`, sorted and relative to it, with `/` between names on every system; none if it does not
 * exist. Dot files are editors' litter.
 * @param {string} folder
 */
export function listFiles(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !/(^|\/)\./.test(path) && statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();
}

/** @param {string} path */
export function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** @param {string | Uint8Array} content */
export function sha256(content) {
  return createHash('sha256').update(content).digest('hex');
}

/** @param {unknown[]} values Anything that JSON holds. */
export function hashValues(...values) {
  return sha256(JSON.stringify(values));
}

/**
 * A hash of the names and contents of the files under `folder`, wherever that folder is.
 * @param {string} folder
 */
export function hashFolder(folder) {
  return hashValues(...listFiles(folder).map((file) => [file, sha256(readFileSync(join(folder, file)))]));
}

/** @param {string} path */
export function remove(path) {
  rmSync(path, { recursive: true, force: true, maxRetries: RETRIES, retryDelay: RETRY_DELAY_MS });
}

/**
 * @param {string} from
 * @param {string} to
 */
function rename(from, to) {
  for (let left = RETRIES; ; left--) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (left === 0 || (code !== 'EPERM' && code !== 'EBUSY')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_DELAY_MS);
    }
  }
}

/**
 * Puts `finished` in the place of `destination` by renaming, so that nobody sees a half-written folder.
 * @param {string} finished On the same file system as `destination`.
 * @param {string} destination
 */
export function replaceFolder(finished, destination) {
  const previous = `${finished}.previous`;
  remove(previous);
  if (existsSync(destination)) rename(destination, previous);
  rename(finished, destination);
  remove(previous);
}
