import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url)).replace(/[\\/]$/, '');

/**
 * A trial is a build for tests alone, with sanitizers or for another platform. All of it stays in this folder, so that
 * it is never packed and leaves the working build as it is.
 * @param {string} name
 */
export function trialFolder(name) {
  return join(root, '.build/trials', name);
}

export const trial = process.env.EIGENSTAT_TRIAL;

export const targetArch = (trial && process.env.EIGENSTAT_TRIAL_ARCH) || process.arch;

/** Intermediate files and stamps. */
export const workFolder = trial ? trialFolder(trial) : join(root, '.build');

export const prebuildsFolder = join(trial ? workFolder : root, 'prebuilds');

function usesMusl() {
  if (existsSync('/proc/self/maps')) return readFileSync('/proc/self/maps', 'utf8').includes('/ld-musl-');
  return !('glibcVersionRuntime' in /** @type {{ header: object }} */ (process.report.getReport()).header);
}

/** The platform in the name of a folder of binaries. It must agree with `hostPlatform` in lib/native/platform.ts. */
export const hostPlatform = process.platform === 'linux' && usesMusl() ? 'linuxmusl' : process.platform;

/** @param {string} target A variant, or 'probe'. */
export function binaryPath(target) {
  return join(prebuildsFolder, `${hostPlatform}-${targetArch}`, `${target}.node`);
}
