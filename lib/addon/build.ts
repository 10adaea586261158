import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { isWindows } from '../files/paths.js';
import { findInstallation } from '../native/installation.js';
import { declarations, wrappers } from './generate.js';
import { packageFolder, readFunctions } from './load.js';

/** What a compiler may need for one source that is heavy with Eigen. */
const BYTES_PER_JOB = 1.5e9;

/** The compiler runs in build/. */
const FLAGS = [
  '-fexceptions',
  '-frtti',
  '-fvisibility=hidden',
  '-fvisibility-inlines-hidden',
  '-Iheaders/eigenstat',
  '-isystemheaders/eigen',
  '-include',
  'headers/eigenstat/eigenstat/detail/checks.h',
];

/** The same for Visual C++. */
const MSVC_SETTINGS = {
  include_dirs: ['headers/eigenstat', 'headers/eigen'],
  'defines!': ['_HAS_EXCEPTIONS=0'],
  msvs_settings: {
    VCCLCompilerTool: {
      ExceptionHandling: 1,
      ForcedIncludeFiles: ['eigenstat/detail/checks.h'],
      // EIGENSTAT_EXPORT needs the standard preprocessor, and Eigen's templates overflow an ordinary object file.
      AdditionalOptions: ['/Zc:preprocessor', '/bigobj', '/utf-8', '/GR'],
    },
  },
};

const NEEDS = isWindows ? "Visual Studio's C++ tools and Python 3" : 'a C++17 compiler, make and Python 3';

/** What the package's binding.gyp includes. Paths are relative to build/. */
function gypSettings(sources: readonly string[]): object {
  return {
    sources: ['headers/eigenstat/eigenstat/detail/module.cpp', ...sources.map((source) => `../src/${source}`)],
    defines: ['NAPI_VERSION=8', 'EIGEN_FAST_MATH=0', 'EIGEN_MPL2_ONLY'],
    'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
    cflags_cc: FLAGS,
    // A worker's exit would otherwise unload the code under any thread that the user's functions have left running.
    ldflags: ['-Wl,-z,nodelete'],
    xcode_settings: { GCC_ENABLE_CPP_EXCEPTIONS: 'YES', GCC_ENABLE_CPP_RTTI: 'YES', OTHER_CPLUSPLUSFLAGS: FLAGS },
    conditions: [['OS=="win"', MSVC_SETTINGS]],
  };
}

function findSources(check: Check, folder: string): string[] {
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const sources = files
    .map((file) => file.replaceAll(sep, '/'))
    .filter((file) => /\.(cpp|cc|cxx)$/.test(file) && !/(^|\/)\./.test(file))
    .sort();
  if (sources.length === 0) throw check.error('ERR_VALUE', `expected a .cpp file in ${folder}; found none`);
  const awkward = sources.find((source) => /[^\w./+-]/.test(source));
  if (awkward === undefined) return sources;
  throw check.mismatch('ERR_VALUE', "a source's name", 'of letters, digits and . _ + -, which make can take', awkward);
}

/**
 * Links eigenstat's headers into build/, so that no space in a path further up reaches a makefile. Empties the folder
 * first where it was made with another eigenstat, since make does not watch system headers, such as Eigen's.
 */
function prepareBuildFolder(build: string): void {
  const { root, version } = findInstallation();
  const stampPath = join(build, 'headers/stamp');
  const stamp = JSON.stringify([root, version, process.platform, process.arch]);
  if (existsSync(stampPath) && readFileSync(stampPath, 'utf8') === stamp) return;
  rmSync(build, { recursive: true, force: true });
  mkdirSync(dirname(stampPath), { recursive: true });
  // On Windows a junction needs no privilege, unlike a symbolic link. Other systems ignore the type.
  symlinkSync(join(root, 'include'), join(build, 'headers/eigenstat'), 'junction');
  symlinkSync(join(root, 'eigen/include'), join(build, 'headers/eigen'), 'junction');
  writeFileSync(stampPath, stamp);
}

function runNodeGyp(check: Check, folder: string): void {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const prefix = isWindows ? dirname(process.execPath) : dirname(dirname(process.execPath));
  const script = [
    process.env.npm_config_node_gyp,
    join(prefix, isWindows ? '' : 'lib', 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js'),
  ].find((path) => path !== undefined && existsSync(path));
  const [command, ...args]: string[] = script === undefined ? ['node-gyp'] : [process.execPath, script];
  const jobs = Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / BYTES_PER_JOB)));
  args.push('configure', 'build', '--release', '--loglevel=error', `--jobs=${process.env.JOBS ?? jobs}`);
  // node-gyp downloads Node's headers unless it is told where they are. Windows needs node.lib too, which is not there.
  if (!isWindows && !process.env.npm_config_nodedir && existsSync(join(prefix, 'include/node/common.gypi')))
    args.push(`--nodedir=${prefix}`);
  // All output goes to stderr, because stdout may belong to `npm pack --json`.
  const { status, error } = spawnSync(command, args, { cwd: folder, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  const cause = error ? `node-gyp did not start (${error.message})` : 'see the messages above';
  throw check.error('ERR_NATIVE_MISSING', `could not compile ${folder}: ${cause}. The build needs ${NEEDS}`);
}

/**
 * Compiles the C++ in a package's src/ with node-gyp, and writes dist/index.js and dist/index.d.ts for the functions that
 * it exports. Call it once in a process: it loads the binary, which Node cannot unload.
 * @param folder Where the package's package.json and binding.gyp are: a path, or a file URL.
 * @throws `ERR_NATIVE_MISSING` where the compiler fails.
 */
export function buildAddon(folder: string | { readonly href: string }): void {
  refuseExtra('buildAddon', 1, arguments);
  const check = new Check('buildAddon');
  const root = packageFolder(check, folder);
  if (!existsSync(join(root, 'binding.gyp')))
    throw check.error('ERR_VALUE', `expected folder to hold a binding.gyp; found none in ${root}`);
  const sources = findSources(check, join(root, 'src'));
  prepareBuildFolder(join(root, 'build'));
  writeFileSync(join(root, 'build/eigenstat.gypi'), JSON.stringify(gypSettings(sources), null, 2));
  runNodeGyp(check, root);

  const signatures = readFunctions(root).map(({ signature }) => signature);
  const names = signatures.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined)
    throw check.error('ERR_VALUE', `expected each function to be exported once; got two named '${repeated}'`);
  mkdirSync(join(root, 'dist'), { recursive: true });
  writeFileSync(join(root, 'dist/index.js'), wrappers(signatures));
  writeFileSync(join(root, 'dist/index.d.ts'), declarations(signatures));
}
