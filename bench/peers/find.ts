import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { benchPath, type Command, execute, interruption, nodeCommand, withEnv } from '../harness/processes.js';
import type { PeerName } from '../harness/work.js';
import { betterKernel, blasEnvironment, type Kernel, REPORT_KERNEL, reportedKernel } from './openblas.js';

interface Installation {
  readonly version: string;
  readonly runner: Command;
  /** What a job's arguments follow. */
  readonly flags?: readonly string[];
  readonly kernel?: Kernel;
  /** The layouts of the input to try, where there is a choice. */
  readonly layouts?: readonly string[];
}

export interface Peer extends Installation {
  readonly name: PeerName;
}

export interface Peers {
  readonly installed: readonly Peer[];
  readonly missing: readonly { readonly name: PeerName; readonly install: string }[];
}

const INSTALL: Record<PeerName, string> = {
  'base R': 'apt-get install r-base-core libopenblas0-pthread',
  fixest: 'micromamba install -c conda-forge r-fixest, or in R, install.packages("fixest")',
  Matrix: 'apt-get install r-cran-matrix',
  RcppEigen: 'apt-get install r-cran-rcppeigen, or in R, install.packages("RcppEigen")',
  'data.table': 'apt-get install r-cran-data.table, or in R, install.packages("data.table")',
  plink2: 'apt-get install plink2',
  NumPy: 'apt-get install python3-numpy libopenblas0-pthread, or pip install numpy',
  SciPy: 'apt-get install python3-scipy libopenblas0-pthread, or pip install scipy',
  'ml-matrix': 'npm install',
  'gl-matrix': 'npm install',
};

export async function findPeers(threads: number): Promise<Peers> {
  const scipy = await findInPython(pythons(), 'scipy.linalg', threads);
  const found: Record<PeerName, Installation | undefined> = {
    'base R': await findInR('base', threads),
    fixest: await findInR('fixest', threads),
    Matrix: await findInR('Matrix', threads),
    RcppEigen: await findInR('RcppEigen', threads),
    'data.table': await findInR('data.table', threads),
    plink2: await findPlink(threads),
    NumPy: await findInPython(scipy ? [scipy.runner.program] : pythons(), 'numpy', threads),
    SciPy: scipy,
    'ml-matrix': findInNode('ml-matrix', threads),
    'gl-matrix': findInNode('gl-matrix', threads),
  };
  const names = Object.keys(found) as PeerName[];
  return {
    installed: names.flatMap((name) => (found[name] ? { name, ...found[name] } : [])),
    missing: names.filter((name) => !found[name]).map((name) => ({ name, install: INSTALL[name] })),
  };
}

/** Every python3 on the PATH, since a version manager's often hides the one that has the system's packages. */
function pythons(): string[] {
  const { EIGENSTAT_BENCH_PYTHON: chosen, PATH = '' } = process.env;
  return chosen ? [chosen] : PATH.split(delimiter).map((folder) => join(folder, 'python3'));
}

async function findInPython(programs: string[], module: string, threads: number): Promise<Installation | undefined> {
  const env = { ...blasEnvironment(threads), PYTHONDONTWRITEBYTECODE: '1' };
  for (const program of programs) {
    const found = await inspect(program, 'py', module, env);
    if (found) return { ...found, layouts: ['C', 'F'] };
  }
  return undefined;
}

export function rscripts(): string[] {
  return (process.env.EIGENSTAT_BENCH_RSCRIPT || 'Rscript').split(delimiter);
}

/** In the first R that has it, since Debian and conda-forge package different ones. */
async function findInR(library: string, threads: number): Promise<Installation | undefined> {
  for (const program of rscripts()) {
    const found = await inspect(program, 'R', library, blasEnvironment(threads));
    if (found) return found;
  }
  return undefined;
}

function findInNode(name: string, threads: number): Installation | undefined {
  try {
    // A package need not export its package.json, so this looks in its folder.
    const manifest = benchPath(`../node_modules/${name}/package.json`);
    const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
    return { version, runner: nodeCommand('runners/time-call.ts', threads) };
  } catch {
    return undefined;
  }
}

/** Loads a package in an interpreter. */
function inspect(
  program: string,
  extension: 'R' | 'py',
  name: string,
  env: NodeJS.ProcessEnv,
): Promise<Installation | undefined> {
  const runner = { program, args: [benchPath(`runners/time-call.${extension}`)], env };
  const probe = { program, args: [benchPath(`peers/version.${extension}`)], env: { ...env, ...REPORT_KERNEL } };
  return settle(runner, { ...probe, args: [...probe.args, name] });
}

function findPlink(threads: number): Promise<Installation | undefined> {
  const runner = { program: 'plink2', args: [], env: blasEnvironment(threads) };
  const found = settle(runner, withEnv({ ...runner, args: ['--version'] }, REPORT_KERNEL));
  return found.then((plink) => plink && { ...plink, flags: ['--threads', `${threads}`] });
}

/** Runs `probe`, to learn a peer's version and to settle its OpenBLAS kernel. */
async function settle(runner: Command, probe: Command): Promise<Installation | undefined> {
  const report = await execute(probe, []).catch(() => interruption.throwIfAborted());
  if (!report) return undefined;

  const version = report.stdout.trim();
  const detected = reportedKernel(report.stderr);
  if (detected === undefined) return { version: `${version}, BLAS kernel unknown`, runner };
  const better = betterKernel(detected);
  if (better !== undefined) {
    const override = { OPENBLAS_CORETYPE: better };
    const { stderr } = await execute(withEnv(probe, override), []);
    if (reportedKernel(stderr) === better) {
      return { version, runner: withEnv(runner, override), kernel: { name: better, insteadOf: detected } };
    }
  }
  return { version, runner, kernel: { name: detected } };
}
