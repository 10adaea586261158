// The release's binary for arm64, and an arm64 Node under qemu-user to load it.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPlatform, crossPrebuilds } from '../cross/build.mjs';
import { isInstalled } from '../native/toolchain.mjs';
import { run } from '../support/commands.mjs';
import { remove } from '../support/files.mjs';
import { trialFolder } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';
import { loadingFrom } from './trial.mjs';

const NAME = 'arm64';
const COMPILER = 'aarch64-linux-gnu-g++';
const PACKAGES = { [COMPILER]: 'g++-aarch64-linux-gnu', 'qemu-aarch64': 'qemu-user', mmdebstrap: 'mmdebstrap' };

/** The first Debian whose Node is 20.19 or later. */
const SUITE = 'trixie';

function requireTools() {
  const missing = Object.entries(PACKAGES).flatMap(([tool, name]) => (isInstalled(tool) ? [] : [name]));
  if (missing.length > 0) throw new BuildError(`testing arm64 needs the Debian packages ${missing.join(', ')}`);
}

/** @param {string} system The folder to unpack Node and its libraries into. */
function unpackNode(system) {
  if (existsSync(join(system, 'lib'))) return;
  remove(system);
  const options = ['--quiet', '--mode=chrootless', '--variant=extract', '--arch=arm64', '--include=nodejs'];
  run('unpack an arm64 Node', ['mmdebstrap', ...options, SUITE, system]);
  // qemu would show these in place of the real ones.
  for (const folder of ['dev', 'etc', 'tmp', 'var']) remove(join(system, folder));
  symlinkSync('usr/lib', join(system, 'lib'));
}

/** Gives an executable that runs the arm64 Node. */
function emulatedNode() {
  const [system, launcher] = ['system', 'node'].map((name) => join(trialFolder(NAME), name));
  mkdirSync(trialFolder(NAME), { recursive: true });
  unpackNode(system);
  // The default CPU has pointer authentication, whose emulation halves the speed.
  const command = 'exec qemu-aarch64 -cpu cortex-a72 -L "$system" "$system/usr/bin/node" "$@"';
  writeFileSync(launcher, `#!/bin/sh\nsystem="$(dirname "$0")/system"\n${command}\n`, { mode: 0o755 });
  return launcher;
}

/** @returns {Promise<NodeJS.ProcessEnv>} The environment in which every Node that is started is the emulated one. */
export async function buildForArm64() {
  requireTools();
  const TEST_NODE = emulatedNode();
  await buildPlatform('linux-arm64');
  // For the tests that compile an addon of their own.
  const settings = { CXX: COMPILER, EIGENSTAT_TRIAL: NAME, EIGENSTAT_TRIAL_ARCH: 'arm64', EIGENSTAT_VARIANT: 'neon' };
  return { ...settings, ...loadingFrom(crossPrebuilds), TEST_NODE, TEST_BUILD: 'emulated' };
}
