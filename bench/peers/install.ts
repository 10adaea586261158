import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { CONDA_FORGE_ONLY, CONDA_MANAGERS, findCondaManager } from '../../scripts/support/conda.mjs';
import { R_PACKAGES } from '../harness/work.js';

const OPENBLAS = 'libblas=*=*openblas';
const PYTHON = ['python', 'numpy', 'scipy'];

/** An environment has one BLAS, so NumPy and SciPy are there twice. glum is apart, since it can need an older Python. */
const ENVIRONMENTS = {
  r: ['r-base', ...R_PACKAGES.map((name) => `r-${name.toLowerCase()}`), OPENBLAS],
  'python-openblas': [...PYTHON, OPENBLAS],
  'python-mkl': [...PYTHON, 'libblas=*=*mkl'],
  'python-glum': ['python', 'glum', OPENBLAS],
};

type Environment = keyof typeof ENVIRONMENTS;

function peersFolder(): string {
  const { EIGENSTAT_BENCH_PEERS: chosen, XDG_CACHE_HOME: cache } = process.env;
  return resolve(chosen || join(cache || join(homedir(), '.cache'), 'eigenstat', 'bench-peers'));
}

/** Where `installPeers` puts a program, whether or not it has run. */
export function installedProgram(environment: Environment, program: string): string {
  return join(peersFolder(), environment, 'bin', program);
}

/** Installs or completes each environment, and returns the exit code. */
export function installPeers(): number {
  const manager = findCondaManager();
  if (manager === undefined) {
    console.error(`bench: expected one of ${CONDA_MANAGERS.join(', ')} on the PATH; found none.`);
    console.error("micromamba is a single file. Get it from your system's packages, as by `brew install micromamba`,");
    console.error('or as "Micromamba Installation" in the manual of Mamba describes.');
    return 1;
  }

  const failed: string[] = [];
  for (const [name, packages] of Object.entries(ENVIRONMENTS)) {
    if (name === 'python-mkl' && process.arch !== 'x64') continue;
    const prefix = join(peersFolder(), name);
    const action = existsSync(join(prefix, 'conda-meta')) ? 'install' : 'create';
    const args = [action, '--yes', '--prefix', prefix, ...CONDA_FORGE_ONLY, ...packages];
    console.log(`${manager} ${args.join(' ')}`);
    if (spawnSync(manager, args, { stdio: 'inherit' }).status !== 0) failed.push(name);
  }
  if (failed.length > 0) {
    console.error(`bench: ${manager} could not install ${failed.join(', ')}.`);
    return 1;
  }
  console.log(`The peers are in ${peersFolder()}, where the benchmark finds them. plink2 is not on conda-forge.`);
  return 0;
}
