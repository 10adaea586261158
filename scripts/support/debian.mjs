import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands.mjs';

/**
 * Needs no root and changes nothing on the system: apt works on lists of its own, as a new machine has none.
 * @param {string} name
 * @param {string} scratch An empty folder to work in.
 * @returns {string} The folder that holds the package's files.
 */
export function unpackDebianPackage(name, scratch) {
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
    run('run apt-get download', [...aptGet, 'download', name], options);
  } catch (error) {
    throw updateFailure ?? error;
  }
  const packages = readdirSync(scratch).filter((file) => file.endsWith('.deb'));
  run('unpack the package', ['dpkg-deb', '--extract', ...packages, 'unpacked'], options);
  return join(scratch, 'unpacked');
}
