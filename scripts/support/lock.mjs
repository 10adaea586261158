import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { remove } from './files.mjs';
import { report } from './report.mjs';

/** A lock is empty between its making and the writing of its owner's id. One that stays so was abandoned. */
const MAX_UNSIGNED_MS = 10_000;

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}

/**
 * Takes the lock if it is free: a file that holds the owner's id.
 * @param {string} path
 */
function tryToTake(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    return false;
  }
}

/** @param {number} id */
function isAnotherProcess(id) {
  try {
    process.kill(id, 0);
    return id !== process.pid;
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/**
 * The process that holds the lock, if that is known yet. A lock left by an interrupted build is removed.
 * @param {string} path
 */
function liveOwner(path) {
  let owner = 0;
  try {
    owner = Number(readFileSync(path, 'utf8'));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  if (owner > 0 && isAnotherProcess(owner)) return owner;
  const lock = lstatSync(path, { throwIfNoEntry: false });
  if (lock !== undefined && (owner > 0 || Date.now() - lock.mtimeMs > MAX_UNSIGNED_MS)) remove(path);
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
    if (owner !== undefined && owner !== awaited)
      report(`waiting for the build in process ${owner} (if that is no build, delete ${path})`);
    awaited = owner;
    await sleep(200);
  }
  try {
    await body();
  } finally {
    remove(path);
  }
}
