// The two ways to compile a target. Each returns the path of the binary that it made.
import { cpSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { localTool, run } from '../support/commands.mjs';
import { hashValues, remove } from '../support/files.mjs';
import { root, workFolder } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';
import { parallelJobs } from './jobs.mjs';
import { findCompiler, isInstalled, requireMake } from './toolchain.mjs';

/** Paths under the base folder are hashed as relative ones, so that clones share the cache. */
const CCACHE_ENV = { CCACHE_BASEDIR: root };

/** @param {string} target */
function buildWithCmakeJs(target) {
  const folder = join(workFolder, 'cmake', target);
  const generator = isInstalled('ninja') ? 'Ninja' : 'Unix Makefiles';
  if (generator !== 'Ninja') requireMake();
  const env = { ...CCACHE_ENV, CXX: findCompiler().join(' ') };
  const launcher = isInstalled('ccache') ? 'ccache' : '';

  // CMake remembers these from its first run in a folder, and ignores or refuses a change.
  const toolchain = hashValues(root, generator, env.CXX, process.env.CXXFLAGS, process.env.LDFLAGS);
  if (!isStamped(`cmake/${target}`, toolchain)) remove(folder);
  stamp(`cmake/${target}`, toolchain);

  const options = ['--out', folder, '--generator', generator, '--log-level', 'error'];
  const variables = [
    `--CDEIGENSTAT_TARGET=${target}`,
    `--CDEIGENSTAT_NODE=${process.execPath}`,
    `--CDCMAKE_CXX_COMPILER_LAUNCHER=${launcher}`,
  ];
  const cmakeJs = localTool('cmake-js');
  // Configuring each time picks up added and removed sources.
  run(`configure ${target}`, [...cmakeJs, 'configure', ...options, ...variables], { env, quiet: true });
  run(`compile ${target}`, [...cmakeJs, 'build', ...options, '--parallel', String(parallelJobs())], { env });
  return join(folder, 'Release/addon.node');
}

const NODE_PREFIX = dirname(dirname(process.execPath));

/** A checkout has its own node-gyp. An installed package uses the package manager's, or that of Node's own npm. */
function findNodeGyp() {
  const [node, local] = localTool('node-gyp');
  const bundled = join(NODE_PREFIX, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js');
  const script = [local, process.env.npm_config_node_gyp, bundled].find((path) => path && existsSync(path));
  if (script !== undefined) return [node, script];
  if (isInstalled('node-gyp')) return ['node-gyp'];
  throw new BuildError('node-gyp is needed and was not found. Install npm, which holds it, or put it on the PATH.');
}

/** node-gyp downloads Node's headers unless it is told where they are, though most installations have them. */
function localHeaderOptions() {
  const usable = !process.env.npm_config_nodedir && existsSync(join(NODE_PREFIX, 'include/node/common.gypi'));
  return usable ? [`--nodedir=${NODE_PREFIX}`] : [];
}

/** @param {string} target */
function buildWithNodeGyp(target) {
  requireMake();
  const compiler = [...(isInstalled('ccache') ? ['ccache'] : []), ...findCompiler()].join(' ');
  const options = ['--release', '--loglevel=error', `--jobs=${parallelJobs()}`, ...localHeaderOptions()];
  // Not in a trial's own folder, since the paths in binding.gyp count on this depth.
  const folder = join(root, '.build/gyp');
  cpSync(join(root, 'scripts/native/binding.gyp'), join(folder, 'binding.gyp'));
  // From scratch, because gyp's makefiles do not notice a change in system headers, such as Eigen's.
  run(`compile ${target}`, [...findNodeGyp(), 'rebuild', ...options, '--', `-Deigenstat_target=${target}`], {
    cwd: folder,
    env: { ...CCACHE_ENV, CXX: compiler },
  });
  return join(folder, 'build/Release/addon.node');
}

export const builders = { 'cmake-js': buildWithCmakeJs, 'node-gyp': buildWithNodeGyp };
