import { isInstalled } from '../native/toolchain.mjs';
import { run } from './commands.mjs';
import { remove } from './files.mjs';
import { BuildError, report } from './report.mjs';

const MANAGERS = ['micromamba', 'mamba', 'conda'];

/**
 * @param {string[]} packages
 * @param {string} folder It is emptied first, of what an interrupted install has left.
 * @param {string} [platform] As conda names it. By default, this machine's.
 */
export function installFromCondaForge(packages, folder, platform) {
  const names = packages.join(' and ');
  const manager = MANAGERS.find(isInstalled);
  if (manager === undefined)
    throw new BuildError(`installing ${names} needs one of ${MANAGERS.join(', ')} on the PATH`);
  report(`installing ${names} with ${manager}`);
  remove(folder);
  const options = ['--quiet', '--yes', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
  if (platform !== undefined) options.push('--platform', platform);
  run(`install ${names}`, [manager, 'create', ...options, ...packages], { quiet: true });
}
