import { existsSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { stagingRecord } from '../../eigen/stage.mjs';
import { compile } from '../native/compile.mjs';
import { foldersOf, nodeAddonApiFolder, platformVariants } from '../native/targets.mjs';
import { chooseBuilder } from '../native/toolchain.mjs';
import { wantedVariant } from '../native/variants.mjs';
import { hashFolder, hashValues, listFiles, readIfPresent, remove } from '../support/files.mjs';
import { binaryPath, prebuildsFolder, root } from '../support/paths.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';

const RECIPE_FILES = ['CMakeLists.txt', 'scripts/native/binding.gyp', 'scripts/native/targets.mjs'];
const RECIPE_VARIABLES = ['CXX', 'CXXFLAGS', 'LDFLAGS', 'EIGENSTAT_BUILDER', 'EIGENSTAT_WERROR'];

/**
 * A hash of everything that goes into a target's binary.
 * @param {string} target
 */
export function inputsOf(target) {
  return hashValues(
    foldersOf(target).map((folder) => hashFolder(join(root, folder))),
    RECIPE_FILES.map((file) => readIfPresent(join(root, file))),
    RECIPE_VARIABLES.map((name) => process.env[name] ?? ''),
    stagingRecord().headers,
    readIfPresent(join(nodeAddonApiFolder(), 'package.json')),
  );
}

/** Runs before any compiler, so that not even a failed build leaves an outdated binary to be loaded or packed. */
function removeOutdatedBinaries() {
  for (const file of listFiles(prebuildsFolder)) {
    if (!isStamped(file, inputsOf(basename(file, '.node')))) remove(join(prebuildsFolder, file));
  }
}

/** @param {string} target */
function buildIfMissing(target) {
  if (existsSync(binaryPath(target))) return;
  // Taken first, so that an edit made during the build counts as new.
  const inputs = inputsOf(target);
  compile(target, chooseBuilder());
  stamp(relative(prebuildsFolder, binaryPath(target)), inputs);
}

/** @param {{ allVariants: boolean }} options */
export function buildAddon({ allVariants }) {
  removeOutdatedBinaries();
  buildIfMissing('probe');
  for (const variant of allVariants ? platformVariants : [wantedVariant()]) buildIfMissing(variant);
}
