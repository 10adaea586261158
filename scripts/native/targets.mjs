// What each binary is made of. CMakeLists.txt and binding.gyp both read this, through print-setting.mjs.
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { listFiles } from '../support/files.mjs';
import { root, targetArch, trial } from '../support/paths.mjs';
import { compilerIsClang } from './toolchain.mjs';

/**
 * The variants of each architecture, best first. native/probe/probe.cpp tests the CPU for these same features.
 * @type {Record<string, Record<string, string[]>>}
 */
export const INSTRUCTION_SETS = {
  x64: {
    avx512: ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw', '-mavx2', '-mfma', '-mpopcnt'],
    avx2: ['-mavx2', '-mfma', '-mpopcnt'],
    baseline: [],
  },
  arm64: { neon: [] },
};

const instructionSets = INSTRUCTION_SETS[targetArch] ?? { baseline: [] };

export const platformVariants = Object.keys(instructionSets);

export const COMPILE_FLAGS = [
  '-std=c++17',
  '-O3',
  // Double-double arithmetic is exact, and results repeat, only if the compiler fuses nothing of its own accord.
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fexceptions',
  '-frtti',
  '-fvisibility=hidden',
  '-fvisibility-inlines-hidden',
  '-pthread',
  '-Wall',
  '-Wextra',
  '-Wshadow',
];

const DEFINES = [
  'NDEBUG',
  'NAPI_VERSION=8',
  'NODE_ADDON_API_CPP_EXCEPTIONS',
  'NODE_ADDON_API_CPP_EXCEPTIONS_ALL',
  // A worker may be ended in mid-call, when nothing can be thrown any more.
  'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  'EIGEN_FAST_MATH=0',
  'EIGEN_MPL2_ONLY',
];

const LINK_FLAGS = [
  '-pthread',
  // Drops debug information, which only a trial's reports need, and keeps the symbols that perf needs.
  ...(trial ? [] : ['-Wl,-S']),
  // Or a worker's exit would unload the code that the pool's threads are running.
  ...(process.platform === 'darwin' ? [] : ['-Wl,-z,nodelete']),
];

/** @param {string} target */
function warningFlags(target) {
  const flags = process.env.EIGENSTAT_WERROR === '1' ? ['-Werror'] : [];
  // GCC 12 takes the deliberately undefined operands in its own AVX-512 intrinsics for mistakes.
  if (target === 'avx512' && !compilerIsClang()) flags.push('-Wno-maybe-uninitialized', '-Wno-uninitialized');
  return flags;
}

/** @param {string} folder */
function sourcesIn(folder) {
  return listFiles(join(root, folder))
    .filter((file) => file.endsWith('.cpp'))
    .map((file) => `${folder}/${file}`);
}

/** @param {string} target A variant, or 'probe'. */
export function foldersOf(target) {
  return target === 'probe' ? ['native/probe'] : ['native/core', 'native/binding'];
}

export function nodeAddonApiFolder() {
  return dirname(createRequire(import.meta.url).resolve('node-addon-api/package.json'));
}

/**
 * Paths are relative to the package, so that a space further up never reaches a makefile.
 * @type {Record<string, (target: string) => string[]>}
 */
export const settings = {
  sources: (target) => foldersOf(target).flatMap(sourcesIn),
  includes: () => ['native'],
  systemIncludes: () => ['eigen/include', relative(root, nodeAddonApiFolder())],
  defines: (target) => (target === 'probe' ? DEFINES : [...DEFINES, `EIGENSTAT_VARIANT=${target}`]),
  compileFlags: (target) => [...COMPILE_FLAGS, ...(instructionSets[target] ?? []), ...warningFlags(target)],
  linkFlags: () => LINK_FLAGS,
};
