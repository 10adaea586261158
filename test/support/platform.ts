// What a test may need and a system may lack. A test that is skipped somewhere names one of these as its reason.
import { spawnSync } from 'node:child_process';
import { symlinkSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const isWindows = process.platform === 'win32';

/** Windows's Node under wine, which lacks some of what Windows has. */
export const isWine = process.env.TEST_BUILD === 'wine';

/** Under wine, node_modules has DuckDB's binary for Linux only. */
export const hasDuckDb = !isWine;

/** Wine 8 refuses the keep-alive option that `fetch` sets on its socket. */
export const canFetch = !isWine;

/** With `ulimit`, /dev and FIFOs. The bash that Git brings to Windows cannot give those to a program of Windows. */
export const hasBash = !isWindows && spawnSync('bash', ['-c', ':']).status === 0;

function canMakeSymbolicLink(): boolean {
  const path = join(tmpdir(), `eigenstat-${crypto.randomUUID()}`);
  try {
    symlinkSync(process.execPath, path);
    unlinkSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Windows lets only administrators and developers make them, and wine 8 reports success without making one. */
export const hasSymbolicLinks = !isWindows || canMakeSymbolicLink();

/** On Windows a mode says only whether a file is read-only. */
export const hasModes = !isWindows;

/** On Windows, `kill` ends a process at once, whatever the signal. */
export const hasSignals = !isWindows;

/** The addon and its tests' C++ need GCC or Clang, for Linux or macOS. */
export const canCompile = !isWindows;

/** As the usual file systems of Windows and macOS do. */
export const ignoresCase = isWindows || process.platform === 'darwin';
