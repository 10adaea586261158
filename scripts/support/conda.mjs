import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { isInstalled } from '../native/toolchain.mjs';
import { run } from './commands.mjs';
import { remove } from './files.mjs';
import { workFolder } from './paths.mjs';
import { BuildError, report } from './report.mjs';
import { isStamped, stamp } from './stamps.mjs';

export const CONDA_MANAGERS = ['micromamba', 'mamba', 'conda'];

export const CONDA_FORGE_ONLY = ['--override-channels', '--channel', 'conda-forge'];

export const findCondaManager = () => CONDA_MANAGERS.find(isInstalled);

/**
 * Installs the packages, unless an earlier call has.
 * @param {string[]} packages
 * @param {string} folder Within .build/. It is emptied first, of what an interrupted install has left.
 * @param {{ platform?: string, complete?: () => void }} [options] `platform` is as conda names it, and by default this
 *   machine's. `complete` runs after installing.
 * @returns {string} The folder.
 */
export function fromCondaForge(packages, folder, { platform, complete } = {}) {
  const [step, wanted] = [relative(workFolder, folder), packages.join()];
  if (existsSync(folder) && isStamped(step, wanted)) return folder;
  const names = packages.join(' and ');
  const manager = findCondaManager();
  if (manager === undefined)
    throw new BuildError(`installing ${names} needs one of ${CONDA_MANAGERS.join(', ')} on the PATH`);
  report(`installing ${names} with ${manager}`);
  stamp(step, '');
  remove(folder);
  const options = ['--quiet', '--yes', '--prefix', folder, ...CONDA_FORGE_ONLY];
  if (platform !== undefined) options.push('--platform', platform);
  run(`install ${names}`, [manager, 'create', ...options, ...packages], { quiet: true });
  complete?.();
  stamp(step, wanted);
  return folder;
}
