// Runs the cases of one setting, and prints each outcome as a line of JSON.

import { readFileSync, writeSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { CAP_BYTES, canCap, SETTINGS } from './capped.mjs';
import { readTable } from './table.mjs';

/** More than the library's code, even with a sanitizer's checks, and the input that the cases of memory share. */
const STANDING_BYTES = 256 << 20;

const [setting] = process.argv.slice(2);
const { freeBytes } = SETTINGS[setting];

/** What counts against `ulimit -d`. */
function dataBytes() {
  return 1024 * Number(/VmData:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

const isContainer = setting === 'container' || !canCap;
const maxBytes = isContainer && freeBytes ? process.memoryUsage.rss() + STANDING_BYTES + freeBytes : CAP_BYTES;
if (isContainer) {
  os.totalmem = () => maxBytes;
  syncBuiltinESMExports();
}

const { det, lm, Matrix, EigenstatError } = await import('eigenstat');
const cases = (await import(`./cases/${freeBytes ? 'memory' : setting}.mjs`))[setting.toUpperCase()];

async function fitsLine() {
  const line = await lm.async('y ~ x', { x: [1, 2, 3], y: [3, 5, 7] });
  return Math.abs(line.coefficients[1] - 2) < 1e-12;
}

/** Large enough to be measured against the free memory, which a refused call must have given back. */
const sumsMatrix = () => Matrix.constant(1100, 1000, 1).sum() === 1.1e6;

function takeAllBut(bytes) {
  if (isContainer) return new Uint8Array(Math.max(0, maxBytes - process.memoryUsage.rss() - bytes)).fill(1);
  // Pages that are never touched count against the cap, and cost nothing.
  return new ArrayBuffer(CAP_BYTES - dataBytes() - bytes);
}

async function outcomeOf(attempt) {
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const times = () => {
    const { user, system } = process.cpuUsage(cpuAtStart);
    return { seconds: (performance.now() - start) / 1e3, cpuSeconds: (user + system) / 1e6 };
  };
  try {
    await attempt();
    return { code: 'accepted', message: '', ...times() };
  } catch (error) {
    const code = error instanceof EigenstatError ? error.code : (error.exit ?? error.name);
    return { code, message: error.message, ...times() };
  }
}

// The threads of our pool and of libuv's start, and take their stacks. A small fit would run without them.
const square = Matrix.identity(300);
await Promise.all([det.async(square), det.async(square), stat(os.tmpdir()), fitsLine()]);
if (freeBytes) globalThis.ballast = takeAllBut(freeBytes);

const table = readTable();
for (const { row, name, prepare, isReached, mention } of cases) {
  const { most } = table.find(({ what }) => what.startsWith(row));
  const past = await outcomeOf(await prepare(most + 1));
  const worksAfter = (await fitsLine()) && (setting === 'limits' || sumsMatrix());
  const at = isReached ? await outcomeOf(await prepare(most)) : undefined;
  const spareBytes = maxBytes - 1024 * process.resourceUsage().maxRSS;
  writeSync(1, `${JSON.stringify({ row, name, past, at, mention: mention?.source, worksAfter, spareBytes })}\n`);
}
