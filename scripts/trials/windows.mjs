// Windows's Node, and the builds for Windows of the programs that the tests use.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmCommand, run } from '../support/commands.mjs';
import { fromCondaForge } from '../support/conda.mjs';
import { hashValues } from '../support/files.mjs';
import { root, trialFolder } from '../support/paths.mjs';
import { report } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';
import { windowsPath } from './wine.mjs';

const NODE_VERSION = '20.20.0';

/** What vitest needs, and the linter, whose settings a test tries. */
const NATIVE_PACKAGES = ['@rolldown/binding-win32-x64-msvc', '@biomejs/cli-win32-x64'];

const [nodeFolder, packagesFolder] = ['node', 'packages'].map((name) => join(trialFolder('windows'), name));

export const windowsNode = join(nodeFolder, 'node.exe');
export const windowsNpm = [windowsNode, windowsPath(join(nodeFolder, 'node_modules/npm/bin/npm-cli.js'))];

/** As the lock file has them, and apart from node_modules, which is for this system. */
function installPackages() {
  const { packages: locked } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const pinned = NATIVE_PACKAGES.map((name) => {
    const { version, integrity } = locked[`node_modules/${name}`];
    return { name, version, integrity };
  });
  if (existsSync(packagesFolder) && isStamped('windows/packages', hashValues(pinned))) return;
  report("installing the tests' tools for Windows");
  const manifest = { dependencies: Object.fromEntries(pinned.map(({ name, version }) => [name, version])) };
  const entries = pinned.map(({ name, ...entry }) => [`node_modules/${name}`, entry]);
  const lock = { lockfileVersion: 3, packages: { '': manifest, ...Object.fromEntries(entries) } };
  mkdirSync(packagesFolder, { recursive: true });
  writeFileSync(join(packagesFolder, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(packagesFolder, 'package-lock.json'), JSON.stringify(lock));
  // Without --force, npm refuses a package for another system.
  const command = [...npmCommand(), 'ci', '--prefix', packagesFolder, '--force', '--ignore-scripts', '--no-audit'];
  run("install the tests' tools for Windows", command, { cwd: packagesFolder, quiet: true });
  stamp('windows/packages', hashValues(pinned));
}

/** @returns {NodeJS.ProcessEnv} The environment in which programs under wine find `node` and those tools. */
export function installForWindows() {
  fromCondaForge([`nodejs=${NODE_VERSION}`], nodeFolder, { platform: 'win-64' });
  installPackages();
  return { WINEPATH: windowsPath(nodeFolder), NODE_PATH: windowsPath(join(packagesFolder, 'node_modules')) };
}
