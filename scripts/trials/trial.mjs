// Builds a trial, and runs commands on it.
import { join } from 'node:path';
import { localTool, run } from '../support/commands.mjs';
import { root, trialFolder } from '../support/paths.mjs';

/** Tests of text, tables and tools, whose results no build of the addon can change. */
const BUILD_INDEPENDENT = [
  'test/{cli,data,dates,examples,files,plot,print,setup,skeleton,support,tables}/**',
  'test/*.test.ts',
];

/** Arguments for vitest that leave only the tests that exercise the addon. */
export const ADDON_TESTS = BUILD_INDEPENDENT.map((pattern) => `--exclude=${pattern}`);

/** @param {NodeJS.ProcessEnv} [env] */
export function build(env) {
  run('build', [process.execPath, 'scripts/build.mjs'], { env });
}

/** For a run whose binaries come from elsewhere. */
export function buildAllButAddon() {
  const steps = ['dependencies', 'eigen', 'typescript'].flatMap((step) => ['--only', step]);
  run('build', [process.execPath, 'scripts/build.mjs', ...steps]);
}

/**
 * Needs the working build, for Eigen's headers and dist/.
 * @param {string} name
 * @param {NodeJS.ProcessEnv} settings What the build reads, such as CXX and CXXFLAGS.
 * @returns {NodeJS.ProcessEnv} The environment in which the package loads this build.
 */
export function buildTrial(name, settings) {
  const command = [process.execPath, 'scripts/build.mjs', '--only', 'addon'];
  run(`build ${name}`, command, { env: { ...settings, EIGENSTAT_TRIAL: name } });
  return loadingFrom(join(trialFolder(name), 'prebuilds'));
}

/**
 * @param {string} prebuilds
 * @param {(path: string) => string} [spell] Gives a path as the processes under test know it.
 * @returns {NodeJS.ProcessEnv} The environment in which the package takes its binaries from this folder.
 */
export function loadingFrom(prebuilds, spell = (path) => path) {
  const redirect = `--require ${JSON.stringify(spell(join(root, 'scripts/trials/redirect.cjs')))}`;
  const NODE_OPTIONS = [process.env.NODE_OPTIONS, redirect].filter(Boolean).join(' ');
  return { TEST_PREBUILDS: spell(prebuilds), NODE_OPTIONS };
}

/**
 * @param {string} subject Completes "pass the tests …".
 * @param {string[]} args For vitest.
 * @param {NodeJS.ProcessEnv} env
 */
export function runTests(subject, args, env) {
  run(`pass the tests ${subject}`, [...localTool('vitest'), 'run', ...args], { env });
}
