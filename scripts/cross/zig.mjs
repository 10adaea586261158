// Runs zig's Clang, several at once.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parallelJobs } from '../native/jobs.mjs';
import { root } from '../support/paths.mjs';
import { BuildError, messageOf } from '../support/report.mjs';
import { crossFolder, crossTool } from './tools.mjs';

/** zig keeps each object here, by the content of its sources. So a build that was stopped goes on where it was. */
const CACHE = join(crossFolder, 'cache');

/**
 * @param {string} purpose Completes "could not …".
 * @param {string[]} args
 * @returns {Promise<string>} What it printed, which after linking is the linker's command.
 */
export async function zig(purpose, args) {
  const env = { ...process.env, ZIG_GLOBAL_CACHE_DIR: CACHE, ZIG_LOCAL_CACHE_DIR: CACHE, ZIG_VERBOSE_LINK: '1' };
  const program = crossTool('zig');
  try {
    return (await promisify(execFile)(program, args, { cwd: root, env, maxBuffer: 2 ** 28 })).stderr;
  } catch (error) {
    const { stderr } = /** @type {{ stderr?: string }} */ (error);
    throw new BuildError(`could not ${purpose}:\n${stderr || messageOf(error)}`);
  }
}

/**
 * Starts no further task after one has failed.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => Promise<unknown>} task
 */
export async function inParallel(items, task) {
  const waiting = [...items];
  const work = async () => {
    try {
      for (let item = waiting.shift(); item !== undefined; item = waiting.shift()) await task(item);
    } finally {
      waiting.length = 0;
    }
  };
  await Promise.all(Array.from({ length: parallelJobs() }, work));
}
