import { mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { remove } from './files.mjs';
import { report } from './report.mjs';

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}

/**
 * Takes the lock if it is free: a symbolic link, which comes into being together with its content, the owner's id.
 * @param {string} path
 */
function tryToTake(path) {
  try {
    symlinkSync(String(process.pid), path);
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    return false;
  }
}

/**
 * The process that holds the lock. A lock left by an interrupted build is removed.
 * @param {string} path
 */
function liveOwner(path) {
  let owner;
  try {
    owner = Number(readlinkSync(path));
    process.kill(owner, 0);
    if (owner !== process.pid) return owner;
  } catch (error) {
    if (codeOf(error) === 'EPERM') return owner;
    if (codeOf(error) === 'ENOENT') return undefined;
  }
  remove(path);
  return undefined;
}

/**
 * Runs `body` while no other process that uses the lock at `path` does.
 * @param {string} path
 * @param {() => void | Promise<void>} body
 */
export async function withLock(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  let awaited;
  while (!tryToTake(path)) {
    const owner = liveOwner(path);
    if (owner === undefined) continue;
    if (owner !== awaited) report(`waiting for the build in process ${owner} (if that is no build, delete ${path})`);
    awaited = owner;
    await sleep(200);
  }
  try {
    await body();
  } finally {
    remove(path);
  }
}
