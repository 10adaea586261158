// A stamp records the hash of what an output was made from, so that a step with nothing to do is skipped.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readIfPresent } from './files.mjs';
import { workFolder } from './paths.mjs';

/** @param {string} name */
function stampPath(name) {
  return join(workFolder, 'stamps', name);
}

/**
 * @param {string} name
 * @param {string} hash
 */
export function isStamped(name, hash) {
  return readIfPresent(stampPath(name)) === hash;
}

/**
 * @param {string} name
 * @param {string} hash
 */
export function stamp(name, hash) {
  mkdirSync(dirname(stampPath(name)), { recursive: true });
  writeFileSync(stampPath(name), hash);
}
