import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The files under `folder`, sorted and relative to it; none if it does not exist. Dot files are editors' litter.
 * @param {string} folder
 */
export function listFiles(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !/(^|[\\/])\./.test(path) && statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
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
  rmSync(path, { recursive: true, force: true });
}

/**
 * Puts `finished` in the place of `destination` by renaming, so that nobody sees a half-written folder.
 * @param {string} finished On the same file system as `destination`.
 * @param {string} destination
 */
export function replaceFolder(finished, destination) {
  const previous = `${finished}.previous`;
  remove(previous);
  if (existsSync(destination)) renameSync(destination, previous);
  renameSync(finished, destination);
  remove(previous);
}
