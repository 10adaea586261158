// Puts the release together in a folder of its own, and packs that.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { run } from '../support/commands.mjs';
import { remove } from '../support/files.mjs';
import { root } from '../support/paths.mjs';
import { buildPlatform } from './build.mjs';
import { platforms } from './platforms.mjs';
import { crossFolder, toolsFolder } from './tools.mjs';

/** @type {{ name: string, version: string, files: string[] }} */
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const releaseTarball = join(root, 'release', `${manifest.name}-${manifest.version}.tgz`);

/** The libraries that zig links into a binary, by where it keeps their licences. */
const LICENCES = {
  'LLVM.txt': 'lib/zig/libcxx/LICENSE.TXT',
  'MinGW-w64.txt': 'lib/zig/libc/mingw/COPYING',
  'zig.txt': 'lib/zig/LICENSE',
};

/** @param {string} folder */
async function gatherBinaries(folder) {
  for (const [name, { variants }] of Object.entries(platforms)) {
    const built = await buildPlatform(name);
    for (const target of ['probe', ...variants])
      cpSync(join(built, `${target}.node`), join(folder, name, `${target}.node`));
  }
  for (const [file, source] of Object.entries(LICENCES))
    cpSync(join(toolsFolder, source), join(folder, 'licences', file));
}

/**
 * Adds the rest of the package to a folder that holds prebuilds/, and packs it.
 * @param {string} folder
 * @param {string} destination The folder for the tarball.
 */
export function packFolder(folder, destination) {
  const paths = ['README.md', 'LICENSE', ...manifest.files.filter((file) => file !== 'prebuilds')];
  for (const path of paths) cpSync(join(root, path), join(folder, path), { recursive: true });
  // The scripts serve a checkout. npm would build again by them, and warn of `prepare` when it installs the tarball.
  const packed = { ...manifest, scripts: undefined, devDependencies: undefined };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(packed, null, 2)}\n`);
  run('pack the tarball', ['npm', 'pack', '--pack-destination', destination], { cwd: folder, quiet: true });
  return join(destination, basename(releaseTarball));
}

/** Needs dist/. */
export async function packRelease() {
  const folder = join(crossFolder, 'package');
  remove(folder);
  await gatherBinaries(join(folder, 'prebuilds'));
  remove(dirname(releaseTarball));
  mkdirSync(dirname(releaseTarball));
  return packFolder(folder, dirname(releaseTarball));
}
