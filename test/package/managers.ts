// The package managers that the manual names, installed into .build/ at their first use.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { findCondaManager, fromCondaForge } from '../../scripts/support/conda.mjs';
import { hashValues, remove } from '../../scripts/support/files.mjs';
import { workFolder } from '../../scripts/support/paths.mjs';
import { isStamped, stamp } from '../../scripts/support/stamps.mjs';
import { succeed } from './consumer.js';

export interface Manager {
  readonly command: string;
  readonly version: string;
  /** From its package's folder. A native program is in a package beside that. */
  readonly program: string;
  readonly needsNewNode?: boolean;
}

const BUN_ARCH = process.arch === 'arm64' ? 'aarch64' : process.arch;

export const MANAGERS: readonly Manager[] = [
  { command: 'npm', version: '10.9.11', program: 'bin/npm-cli.js' },
  { command: 'npm', version: '11.21.3', program: 'bin/npm-cli.js' },
  { command: 'npm', version: '12.2.3', program: 'bin/npm-cli.js', needsNewNode: true },
  { command: 'pnpm', version: '10.34.10', program: 'bin/pnpm.cjs' },
  { command: 'pnpm', version: '11.29.1', program: 'bin/pnpm.mjs', needsNewNode: true },
  { command: 'pnpm', version: '12.30.1', program: `../@pnpm/exe.${process.platform}-${process.arch}/pnpm` },
  { command: 'bun', version: '1.5.0', program: `../@oven/bun-${process.platform}-${BUN_ARCH}/bin/bun` },
];

/** The oldest Node 24 that npm 12 supports. */
const NEW_NODE = '24.15';

const folder = join(workFolder, 'package-managers');
const hostIsNew = process.versions.node.localeCompare(NEW_NODE, 'en', { numeric: true }) >= 0;
const aliasOf = ({ command, version }: Manager) => `${command}-${version}`;

export const canRun = ({ needsNewNode }: Manager) => !needsNewNode || hostIsNew || findCondaManager() !== undefined;

function installPackages(): void {
  if (existsSync(folder) && isStamped('package-managers', hashValues(MANAGERS))) return;
  remove(folder);
  mkdirSync(folder, { recursive: true });
  const specs = MANAGERS.map((manager) => [aliasOf(manager), `npm:${manager.command}@${manager.version}`]);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: Object.fromEntries(specs) }));
  const options = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts', '--no-bin-links'];
  succeed(folder, ['npm', 'install', '--prefix', folder, ...options]);
  for (const manager of MANAGERS) {
    const bin = join(folder, 'bin', aliasOf(manager));
    mkdirSync(bin, { recursive: true });
    symlinkSync(join(folder, 'node_modules', aliasOf(manager), manager.program), join(bin, manager.command));
  }
  stamp('package-managers', hashValues(MANAGERS));
}

function newNode(): string {
  if (hostIsNew) return process.execPath;
  return join(fromCondaForge([`nodejs>=${NEW_NODE},<25`], join(workFolder, `node-${NEW_NODE}`)), 'bin/node');
}

/**
 * The environment of a user's shell in which `manager.command` is this version.
 * @param store For what pnpm and Bun keep of each package.
 */
export function shellWith(manager: Manager, store: string): NodeJS.ProcessEnv {
  installPackages();
  const node = manager.needsNewNode ? newNode() : process.execPath;
  const fromNpmRun = Object.keys(process.env).filter((name) => /^npm_(?!config_)|^npm_config_node_gyp$/.test(name));
  const path = (process.env.PATH ?? '').split(delimiter).filter((entry) => !entry.includes('node_modules'));
  return {
    ...Object.fromEntries(fromNpmRun.map((name) => [name, undefined])),
    PATH: [join(folder, 'bin', aliasOf(manager)), dirname(node), ...path].join(delimiter),
    XDG_DATA_HOME: store,
    BUN_INSTALL_CACHE_DIR: join(store, 'bun'),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
}
