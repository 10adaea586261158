import { spawnSync } from 'node:child_process';
import { basename, dirname, join } from 'node:path';
import { readIfPresent } from './files.mjs';
import { root } from './paths.mjs';
import { BuildError } from './report.mjs';

/**
 * Runs a command with its output on stderr.
 * @param {string} purpose Completes "could not …".
 * @param {string[]} commandLine
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv, quiet?: boolean }} [options] `env` adds to the environment; `quiet`
 *   holds the output back, and puts it in the error if the command fails.
 */
export function run(purpose, [command, ...args], { cwd = root, env, quiet = false } = {}) {
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', 2, 2],
    encoding: 'utf8',
  });
  if (result.status === 0) return;
  const reason = result.error?.message ?? (result.signal ? `ended by ${result.signal}` : `exit code ${result.status}`);
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`.trim();
  throw new BuildError(`could not ${purpose} (${reason})${output && `:\n${output}`}`);
}

/**
 * What a tool prints for --version, or undefined if it is not installed.
 * @param {string[]} commandLine
 */
export function versionOf(...[command, ...args]) {
  const result = spawnSync(command, [...args, '--version'], { encoding: 'utf8' });
  return result.status === 0 ? result.stdout : undefined;
}

/** @param {string} folder */
function manifestIn(folder) {
  return JSON.parse(readIfPresent(join(folder, 'package.json')) ?? '{}');
}

/**
 * The command line of a tool that a development dependency provides, whether or not npm has put it on the PATH. It
 * names the tool's own script, since on Windows node_modules/.bin holds only scripts for shells.
 * @param {string} name
 */
export function localTool(name) {
  for (const dependency of Object.keys(manifestIn(root).devDependencies ?? {})) {
    const folder = join(root, 'node_modules', dependency);
    const { bin = {} } = manifestIn(folder);
    const script = (typeof bin === 'string' ? { [basename(dependency)]: bin } : bin)[name];
    if (script !== undefined) return [process.execPath, join(folder, script)];
  }
  return [process.execPath, join(root, 'node_modules/.bin', name)];
}

/** The command line of npm. On Windows the command `npm` is a batch file, which only a shell can start. */
export function npmCommand() {
  const running = process.env.npm_execpath;
  if (running?.endsWith('npm-cli.js')) return [process.execPath, running];
  if (process.platform !== 'win32') return ['npm'];
  return [process.execPath, join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js')];
}
