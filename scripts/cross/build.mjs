// Brings one platform's binaries up to date.
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { stageEigen } from '../../eigen/stage.mjs';
import { runnableVariants } from '../native/variants.mjs';
import { inputsOf } from '../steps/addon.mjs';
import { hashFolder, hashValues, remove, sha256 } from '../support/files.mjs';
import { root } from '../support/paths.mjs';
import { report } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';
import { compileObjects, compilerFor, sourcesFor } from './compile.mjs';
import { link } from './link.mjs';
import { platforms } from './platforms.mjs';
import { crossFolder, PACKAGES } from './tools.mjs';

/** Laid out as prebuilds/ is, but apart from it, so that `npm pack` holds this machine's binaries alone. */
export const crossPrebuilds = join(crossFolder, 'prebuilds');

/** Those of a release that this machine runs. */
export const runnableCrossVariants = () => runnableVariants(join(crossPrebuilds, 'linux-x64/probe.node'));

const RECIPE = ['compile.mjs', 'link.mjs', 'builtins.mjs', 'common.h'].map((file) => `scripts/cross/${file}`);

/**
 * @param {string} name
 * @param {string} target
 */
async function buildIfOutdated(name, target) {
  const binary = join(crossPrebuilds, name, `${target}.node`);
  const recipe = [
    hashFolder(join(root, 'native/host')),
    ...RECIPE.map((file) => sha256(readFileSync(join(root, file)))),
  ];
  const inputs = hashValues(inputsOf(target), recipe, compilerFor(name, target), PACKAGES);
  if (existsSync(binary) && isStamped(`cross/${name}/${target}`, inputs)) return;

  report(`building ${name}/${target}.node with zig`);
  const start = performance.now();
  // A folder of its own, since the linker for Windows writes other files too.
  const draft = join(crossFolder, 'linked', name, `${target}.node`);
  remove(binary);
  for (const file of [draft, binary]) mkdirSync(join(file, '..'), { recursive: true });
  await link(name, await compileObjects(name, target, sourcesFor(name, target)), draft);
  renameSync(draft, binary);
  stamp(`cross/${name}/${target}`, inputs);
  report(`built ${name}/${target}.node in ${((performance.now() - start) / 1000).toFixed(0)} s`);
}

/**
 * @param {string} name A key of `platforms`.
 * @param {string[]} [variants] By default, all that a release has.
 * @returns {Promise<string>} The folder that holds them, and the probe.
 */
export async function buildPlatform(name, variants = platforms[name].variants) {
  await stageEigen();
  for (const target of ['probe', ...variants]) await buildIfOutdated(name, target);
  return join(crossPrebuilds, name);
}
