import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands.mjs';

/**
 * Needs no root and changes nothing on the system: apt works on lists of its own, as a new machine has none.
 * @param {string[]} names
 * @param {string} scratch An empty folder to work in.
 * @returns {string} The folder that holds the packages' files.
 */
export function unpackDebianPackages(names, scratch) {
  for (const folder of ['lists', 'cache/archives']) mkdirSync(join(scratch, folder, 'partial'), { recursive: true });
  const settings = [
    `Dir::State::Lists "${scratch}/lists";`,
    `Dir::Cache "${scratch}/cache";`,
    // These hooks would tidy the system's own cache.
    '#clear APT::Update::Pre-Invoke;',
    '#clear APT::Update::Post-Invoke;',
    '#clear APT::Update::Post-Invoke-Success;',
  ];
  writeFileSync(join(scratch, 'apt.conf'), `${settings.join('\n')}\n`);
  const aptGet = ['apt-get', '--config-file', 'apt.conf'];
  const options = { cwd: scratch, quiet: true };
  let updateFailure;
  try {
    run('run apt-get update', [...aptGet, 'update'], options);
  } catch (error) {
    // One broken third-party repository fails the update, though Debian's own lists have arrived.
    updateFailure = error;
  }
  try {
    run('run apt-get download', [...aptGet, 'download', ...names], options);
  } catch (error) {
    throw updateFailure ?? error;
  }
  for (const file of readdirSync(scratch).filter((name) => name.endsWith('.deb')))
    run(`unpack ${file}`, ['dpkg-deb', '--extract', file, 'unpacked'], options);
  return join(scratch, 'unpacked');
}
