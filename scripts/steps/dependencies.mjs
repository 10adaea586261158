import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { npmCommand, run } from '../support/commands.mjs';
import { readIfPresent } from '../support/files.mjs';
import { root } from '../support/paths.mjs';
import { report } from '../support/report.mjs';

/**
 * The fields read here from package.json, from the lock file, or from one of its entries.
 * @typedef {object} Manifest
 * @property {string} [version]
 * @property {boolean} [optional]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 * @property {Record<string, Manifest>} [packages]
 */

/**
 * @param {string} path
 * @returns {Manifest}
 */
function readManifest(path) {
  return JSON.parse(readIfPresent(join(root, path)) ?? '{}');
}

/** @param {[string, Manifest]} entry */
function isInstalled([folder, { version, optional }]) {
  const installed = readManifest(join(folder, 'package.json')).version;
  return installed === version || (installed === undefined && optional);
}

/** Compares node_modules itself with the lock file, so that an install by hand counts too. */
export function installDependencies() {
  const manifest = readManifest('package.json');
  const { '': locked = {}, ...packages } = readManifest('package-lock.json').packages ?? {};
  const lockIsCurrent =
    isDeepStrictEqual(locked.dependencies, manifest.dependencies) &&
    isDeepStrictEqual(locked.devDependencies, manifest.devDependencies);
  if (lockIsCurrent && Object.entries(packages).every(isInstalled)) return;

  report('installing dependencies');
  // The options of the npm command that started this script arrive through the environment.
  const resets = ['--no-dry-run', '--no-global', '--no-json', '--include=dev'];
  const lockOption = lockIsCurrent ? '--no-save' : '--omit-lockfile-registry-resolved';
  const options = ['--ignore-scripts', '--no-audit', '--no-fund', lockOption, ...resets];
  run('install the dependencies', [...npmCommand(), 'install', ...options]);
}
