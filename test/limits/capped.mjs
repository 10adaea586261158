// Runs the cases of the limits in processes of their own, under a cap on memory.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { slowdown } from '../support/pace.mjs';

export const CAP_BYTES = 2 ** 31;

/** Sanitizers and qemu reserve more than the cap, macOS does not enforce it, and Windows has none. */
export const canCap = process.platform === 'linux' && !process.env.TEST_BUILD;

/**
 * What a process has to work with. A heap of 1 GB is what Node takes in a container the size of the cap. With
 * `freeBytes` the rest is used up first, so that running out is quick. In `failing` an allocation then fails; in
 * `container` the library is told of a limit that nothing enforces, as none does before the process is killed.
 */
export const SETTINGS = {
  limits: { heapMegabytes: 1024, freeBytes: undefined },
  failing: { heapMegabytes: 1024, freeBytes: 100 << 20 },
  container: { heapMegabytes: 1024, freeBytes: 100 << 20 },
  heap: { heapMegabytes: 48, freeBytes: undefined },
  filling: { heapMegabytes: 1024, freeBytes: undefined },
};

/**
 * With so little left, what glibc or AddressSanitizer keeps of one case's memory would decide the next. The sanitizer
 * would also fill a block before it is measured.
 */
const PROMPT_FREEING = {
  MALLOC_ARENA_MAX: '1',
  MALLOC_MMAP_THRESHOLD_: String(128 << 10),
  ASAN_OPTIONS: `${process.env.ASAN_OPTIONS ?? ''}:quarantine_size_mb=0:max_malloc_fill_size=0`,
};

/**
 * @typedef {object} Outcome
 * @property {string} row The first words of its row in the table.
 * @property {string} name
 * @property {{ code: string, message: string, seconds: number, cpuSeconds: number }} past The code is 'accepted' where
 *   nothing was thrown.
 * @property {{ code: string, message: string }} [at] For input that is just within the limit.
 * @property {string} [mention] A pattern for the message, which shows that no other limit came first.
 * @property {boolean} worksAfter
 * @property {number} spareBytes Between the most that the process has held so far and what it may hold.
 */

/**
 * @param {string} setting A key of SETTINGS.
 * @returns {Outcome[]}
 */
export function runCapped(setting) {
  const { heapMegabytes, freeBytes } = SETTINGS[/** @type {keyof typeof SETTINGS} */ (setting)];
  const child = fileURLToPath(new URL('child.mjs', import.meta.url));
  const node = [
    process.execPath,
    `--max-old-space-size=${heapMegabytes}`,
    `--max-semi-space-size=${freeBytes ? 2 : 8}`,
    child,
    setting,
  ];
  const cap = ['sh', '-c', `ulimit -c 0 && ulimit -d ${CAP_BYTES / 1024} && exec "$@"`, 'sh'];
  const [command, ...args] = canCap ? [...cap, ...node] : node;
  // Made here, since a process that aborts cleans nothing up.
  const folder = mkdtempSync(join(tmpdir(), 'eigenstat-limits-'));
  const { status, signal, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    env: { ...process.env, TMPDIR: folder, TEMP: folder, EIGENSTAT_THREADS: '2', ...(freeBytes ? PROMPT_FREEING : {}) },
    timeout: 300_000 * slowdown,
  });
  rmSync(folder, { recursive: true });
  const outcomes = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  if (status === 0) return outcomes;
  throw new Error(`${setting}: ended with ${signal ?? status} after the case '${outcomes.at(-1)?.name}'\n${stderr}`);
}
