// The two ways to compile a target. Each returns the path of the binary that it made.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { localTool, run } from '../support/commands.mjs';
import { hashValues, remove } from '../support/files.mjs';
import { root, workFolder } from '../support/paths.mjs';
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

/** A checkout has its own node-gyp; an installed package uses the one that npm bundles. */
function findNodeGyp() {
  const [node, local] = localTool('node-gyp');
  const script = existsSync(local) ? local : process.env.npm_config_node_gyp;
  return script ? [node, script] : ['node-gyp'];
}

/** node-gyp downloads Node's headers unless it is told where they are, though most installations have them. */
function localHeaderOptions() {
  const prefix = dirname(dirname(process.execPath));
  const usable = !process.env.npm_config_nodedir && existsSync(join(prefix, 'include/node/common.gypi'));
  return usable ? [`--nodedir=${prefix}`] : [];
}

/** @param {string} target */
function buildWithNodeGyp(target) {
  requireMake();
  const compiler = [...(isInstalled('ccache') ? ['ccache'] : []), ...findCompiler()].join(' ');
  const options = ['--release', '--loglevel=error', `--jobs=${parallelJobs()}`, ...localHeaderOptions()];
  // From scratch, because gyp's makefiles do not notice a change in system headers, such as Eigen's.
  run(`compile ${target}`, [...findNodeGyp(), 'rebuild', ...options, '--', `-Deigenstat_target=${target}`], {
    env: { ...CCACHE_ENV, CXX: compiler },
  });
  return join(root, 'build/Release/addon.node');
}

export const builders = { 'cmake-js': buildWithCmakeJs, 'node-gyp': buildWithNodeGyp };
