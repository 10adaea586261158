// Compiles the sources for any platform.
import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { COMPILE_FLAGS, INSTRUCTION_SETS, settings } from '../native/targets.mjs';
import { remove, sha256 } from '../support/files.mjs';
import { root } from '../support/paths.mjs';
import { platforms } from './platforms.mjs';
import { crossFolder } from './tools.mjs';
import { inParallel, zig } from './zig.mjs';

/** @type {{ include_dir: string, symbols: Record<string, Record<string, string[]>> }} */
const nodeApi = createRequire(import.meta.url)('node-api-headers');

/** The functions of version 8, which the addon is written for. */
export const NODE_API_FUNCTIONS = Object.values(nodeApi.symbols.v8).flat();

const COMMON_HEADERS = 'scripts/cross/common.h';

const WINDOWS_IMPORTS = 'native/host/windows_imports.cpp';

const WINDOWS_SOURCES = [WINDOWS_IMPORTS, 'native/host/windows_sincos.cpp'];

const SYSTEM_FLAGS = {
  linux: ['-fPIC'],
  darwin: [],
  win32: [
    // M_PI and its like are no part of the standard.
    '-D_USE_MATH_DEFINES',
    '-DNAPI_EXTERN=',
    // Or Eigen takes Clang for an old MinGW GCC, and its workaround for that does not compile with AVX-512.
    ...['-U__GXX_ABI_VERSION', '-D__GXX_ABI_VERSION=1004'],
  ],
};

/**
 * @param {string} name A platform.
 * @param {string} target A variant, or 'probe'.
 */
export function compilerFor(name, target) {
  const { system, arch, triple } = platforms[name];
  const headers = [...settings.systemIncludes(target), relative(root, nodeApi.include_dir)];
  return [
    ...['c++', '-target', triple, '-g0', '-Werror'],
    ...COMPILE_FLAGS,
    // zig would turn -O3 into -O2, and keep a register for the frame pointer. macOS requires that one.
    ...['-Xclang', '-O3', ...(system === 'darwin' ? [] : ['-fomit-frame-pointer'])],
    ...(INSTRUCTION_SETS[arch][target] ?? []),
    // zig turns off each feature that is not named, even the wide registers that AVX-512 implies.
    ...(target === 'avx512' ? ['-mevex512'] : []),
    ...SYSTEM_FLAGS[system],
    ...settings.defines(target).map((define) => `-D${define}`),
    ...settings.includes(target).map((folder) => `-I${folder}`),
    ...headers.flatMap((folder) => ['-isystem', folder]),
  ];
}

/**
 * @param {string} name
 * @param {string} target
 */
export function sourcesFor(name, target) {
  return [...settings.sources(target), ...(platforms[name].system === 'win32' ? WINDOWS_SOURCES : [])];
}

/**
 * @param {string[]} compiler
 * @param {string} folder
 * @returns {Promise<string[]>} The options that use the precompiled header.
 */
async function precompile(compiler, folder) {
  const draft = join(folder, 'common.pch');
  const options = ['-fpch-instantiate-templates', '-Xclang', '-fno-pch-timestamp', '-x', 'c++-header'];
  await zig('precompile the common headers', [...compiler, ...options, COMMON_HEADERS, '-o', draft]);
  // zig's cache knows this file only by its name.
  const named = join(folder, `${sha256(readFileSync(draft))}.pch`);
  renameSync(draft, named);
  return ['-include-pch', named];
}

/**
 * @param {string} name
 * @param {string} target
 * @param {string[]} sources
 * @param {(source: string) => string[]} [optionsFor] Further options for the compiler.
 * @returns {Promise<string[]>} The objects.
 */
export async function compileObjects(name, target, sources, optionsFor = () => []) {
  const folder = join(crossFolder, 'objects', name, target);
  const objectOf = (/** @type {string} */ source) => join(folder, `${source.replaceAll('/', '.')}.o`);
  const imports = `-DEIGENSTAT_IMPORTS=${NODE_API_FUNCTIONS.map((each) => `EIGENSTAT_IMPORT(${each})`).join(' ')}`;
  remove(folder);
  mkdirSync(folder, { recursive: true });
  const compiler = compilerFor(name, target);
  const common = target === 'probe' ? [] : await precompile(compiler, folder);
  await inParallel(sources, (source) =>
    zig(`compile ${source} for ${name}`, [
      ...compiler,
      ...optionsFor(source),
      ...(source === WINDOWS_IMPORTS ? [imports] : common),
      ...['-c', source, '-o', objectOf(source)],
    ]),
  );
  return sources.map(objectOf);
}
