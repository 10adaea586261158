// Finds the tools that compile the addon.
import { versionOf } from '../support/commands.mjs';
import { BuildError } from '../support/report.mjs';

/** The same as cmake_minimum_required in CMakeLists.txt. */
const OLDEST_CMAKE = { major: 3, minor: 17 };

const INSTALL_HINT =
  process.platform === 'darwin'
    ? 'run `xcode-select --install`'
    : 'on Debian or Ubuntu, run `sudo apt-get install g++ make python3`';

/** The C++ compiler's command line. */
export function findCompiler() {
  const chosen = process.env.CXX?.trim();
  const candidates = chosen ? [chosen.split(/\s+/)] : [['c++'], ['g++'], ['clang++']];
  const compiler = candidates.find((candidate) => versionOf(...candidate) !== undefined);
  if (compiler !== undefined) return compiler;
  const problem = chosen ? `CXX is '${chosen}', which does not run` : 'found no c++, g++ or clang++';
  throw new BuildError(`a C++17 compiler (GCC or Clang) is needed: ${problem}. To install one, ${INSTALL_HINT}.`);
}

export function compilerIsClang() {
  return /clang/i.test(versionOf(...findCompiler()) ?? '');
}

/** @param {string} tool */
export function isInstalled(tool) {
  return versionOf(tool) !== undefined;
}

export function requireMake() {
  if (!isInstalled('make')) throw new BuildError(`make is needed and was not found. To install it, ${INSTALL_HINT}.`);
}

export function requireSupportedPlatform() {
  if (process.platform !== 'win32') return;
  throw new BuildError(
    `no binary loads on win32-${process.arch}, and Windows cannot build one. Use a release's tarball, with Node for x64`,
  );
}

function hasRecentCmake() {
  const [, major, minor] = (versionOf('cmake')?.match(/(\d+)\.(\d+)/) ?? []).map(Number);
  return major > OLDEST_CMAKE.major || (major === OLDEST_CMAKE.major && minor >= OLDEST_CMAKE.minor);
}

/** @returns {'cmake-js' | 'node-gyp'} */
export function chooseBuilder() {
  const chosen = process.env.EIGENSTAT_BUILDER;
  if (!chosen) return hasRecentCmake() ? 'cmake-js' : 'node-gyp';
  if (chosen !== 'cmake-js' && chosen !== 'node-gyp') {
    throw new BuildError(`expected EIGENSTAT_BUILDER to be cmake-js or node-gyp; got '${chosen}'`);
  }
  if (chosen === 'cmake-js' && !hasRecentCmake()) {
    throw new BuildError(`EIGENSTAT_BUILDER=cmake-js needs CMake ${OLDEST_CMAKE.major}.${OLDEST_CMAKE.minor} or later`);
  }
  return chosen;
}
