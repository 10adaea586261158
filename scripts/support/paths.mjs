import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url)).replace(/[\\/]$/, '');

/** Intermediate files and stamps. Not build/, which node-gyp empties on each run. */
export const workFolder = join(root, '.build');

export const prebuildsFolder = join(root, 'prebuilds');

/** @param {string} target A variant, or 'probe'. */
export function binaryPath(target) {
  return join(prebuildsFolder, `${process.platform}-${process.arch}`, `${target}.node`);
}
