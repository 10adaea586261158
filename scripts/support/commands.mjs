import { spawnSync } from 'node:child_process';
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

/**
 * The command line of a tool that a dependency provides, whether or not npm has put it on the PATH.
 * @param {string} name
 */
export function localTool(name) {
  return [process.execPath, `${root}/node_modules/.bin/${name}`];
}
