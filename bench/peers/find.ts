import { existsSync, readFileSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { cpuFlags } from '../harness/machine.js';
import { benchPath, type Command, execute, interruption, nodeCommand, withEnv } from '../harness/processes.js';
import { type PeerName, R_PACKAGES } from '../harness/work.js';
import { betterKernel, blasEnvironment, holdsToAvx2, REPORT_BLAS, reportedBlas } from './blas.js';
import { installedProgram } from './install.js';
import { type Build, isOnMkl, type Peer, type PeerList } from './peer.js';

const INSTALL_PEERS = 'npm run bench -- --install-peers';

const INSTALL: readonly { readonly name: PeerName; readonly install: string }[] = [
  ...(['base R', ...R_PACKAGES, 'NumPy', 'SciPy', 'glum'] as const).map((name) => ({ name, install: INSTALL_PEERS })),
  { name: 'plink2', install: 'apt-get install plink2 libopenblas0-pthread' },
  { name: 'ml-matrix', install: 'npm install' },
  { name: 'gl-matrix', install: 'npm install' },
];

interface Search {
  readonly env: NodeJS.ProcessEnv;
  /** The CPU's flags. There are none where the kernel is already chosen. */
  readonly flags: readonly string[];
}

/** A peer that has two builds has the one on MKL second. */
export async function findPeers(
  threads: number,
  flags: readonly string[] = cpuFlags(),
): Promise<{ installed: Peer[]; list: PeerList }> {
  const heldToAvx2 = holdsToAvx2(process.env.EIGENSTAT_VARIANT, flags);
  const env = { ...blasEnvironment(threads, heldToAvx2), PYTHONDONTWRITEBYTECODE: '1' };
  const search = { env, flags: heldToAvx2 ? [] : flags };
  const installed = [
    ...(await findInR(search)),
    ...(await findInPython('NumPy', 'numpy.linalg', search)),
    ...(await findInPython('SciPy', 'scipy.linalg', search)),
    ...(await findGlum(search)),
    ...(await findPlink(threads, search)),
    ...findInNode('ml-matrix', threads),
    ...findInNode('gl-matrix', threads),
  ];
  const missing: PeerList['missing'][number][] = INSTALL.filter(
    ({ name }) => !installed.some((peer) => peer.name === name),
  );
  if (process.arch === 'x64' && !installed.some(isOnMkl)) missing.push({ name: 'MKL', install: INSTALL_PEERS });
  const builds = installed.map(({ name, version, blas }) => ({ name, version, blas }));
  return { installed, list: { builds, missing, heldToAvx2 } };
}

/** The programs in a variable such as PATH. A relative path is resolved, since the peers run in other folders. */
function listedIn(variable: string | undefined): string[] | undefined {
  return variable
    ? variable.split(delimiter).map((path) => (basename(path) === path ? path : resolve(path)))
    : undefined;
}

/** Every python3 on the PATH, since a version manager's often hides the one that has the system's packages. */
function pythons(): string[] {
  const { EIGENSTAT_BENCH_PYTHON: chosen, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).map((folder) => resolve(folder, 'python3'));
  const ours = (['python-openblas', 'python-mkl', 'python-glum'] as const).map((name) =>
    installedProgram(name, 'python'),
  );
  return listedIn(chosen) ?? [...new Set([...ours, ...onPath])].filter(existsSync);
}

export function rscripts(): string[] {
  return listedIn(process.env.EIGENSTAT_BENCH_RSCRIPT) ?? ['Rscript', installedProgram('r', 'Rscript')];
}

/** The first build on MKL, and the first on any other BLAS. */
async function findInPython(name: PeerName, module: string, search: Search): Promise<Peer[]> {
  const builds: Peer[] = [];
  for (const program of pythons()) {
    const found = await inspect(name, program, 'py', module, search);
    if (found && !builds.some((build) => isOnMkl(build) === isOnMkl(found)))
      builds.push({ ...found, layouts: ['C', 'F'] });
    if (builds.length === 2) break;
  }
  return builds.toSorted((a, b) => Number(isOnMkl(a)) - Number(isOnMkl(b)));
}

/** glum takes data frames, so it has no layouts to try. */
async function findGlum(search: Search): Promise<Peer[]> {
  const builds = await findInPython('glum', 'glum', search);
  return builds.map(({ layouts: _, ...build }) => build);
}

/** An R on a tuned BLAS comes before one that may have the reference BLAS, and then a newer one before an older. */
function strongerR(a: Build, b: Build): number {
  return (
    Number(b.blas !== undefined) - Number(a.blas !== undefined) ||
    b.version.localeCompare(a.version, 'en', { numeric: true })
  );
}

/** Each package runs in the strongest R that has it. */
async function findInR(search: Search): Promise<Peer[]> {
  const bases: Peer[] = [];
  for (const program of rscripts()) {
    const found = await inspect('base R', program, 'R', 'base', search);
    if (found) bases.push(found);
  }
  bases.sort(strongerR);

  const peers = bases.slice(0, 1);
  for (const name of R_PACKAGES) {
    for (const base of bases) {
      const found = await inspect(name, base.runner.program, 'R', name, search);
      if (found === undefined) continue;
      peers.push({ ...found, version: `${found.version}, R ${base.version}` });
      break;
    }
  }
  return peers;
}

function findInNode(name: PeerName, threads: number): Peer[] {
  try {
    // A package need not export its package.json, so this looks in its folder.
    const manifest = benchPath(`../node_modules/${name}/package.json`);
    const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
    return [{ name, version, runner: nodeCommand('runners/time-call.ts', threads) }];
  } catch {
    return [];
  }
}

async function findPlink(threads: number, { env, flags }: Search): Promise<Peer[]> {
  const runner = { program: 'plink2', args: [], env };
  const found = await settle('plink2', runner, ['--version'], flags);
  return found ? [{ ...found, flags: ['--threads', `${threads}`] }] : [];
}

/** Loads a package in an interpreter. */
function inspect(
  name: PeerName,
  program: string,
  extension: 'R' | 'py',
  module: string,
  { env, flags }: Search,
): Promise<Peer | undefined> {
  const runner = { program, args: [benchPath(`runners/time-call.${extension}`)], env };
  return settle(name, runner, [benchPath(`peers/version.${extension}`), module], flags);
}

/** Runs the program with `probeArgs`, to learn its version and its BLAS, and to settle its OpenBLAS kernel. */
async function settle(
  name: PeerName,
  runner: Command,
  probeArgs: readonly string[],
  flags: readonly string[],
): Promise<Peer | undefined> {
  const probe = withEnv({ ...runner, args: probeArgs }, REPORT_BLAS);
  const report = await execute(probe, []).catch(() => interruption.throwIfAborted());
  if (!report) return undefined;

  const version = report.stdout
    .replace(/^MKL_VERBOSE.*\n/gm, '')
    .split('\n')[0]
    .trim();
  const blas = reportedBlas(report);
  const better = blas?.kernel && betterKernel(blas.kernel, flags);
  if (better) {
    const override = { OPENBLAS_CORETYPE: better };
    const forced = reportedBlas(await execute(withEnv(probe, override), []));
    if (forced?.kernel === better) {
      return { name, version, runner: withEnv(runner, override), blas: { ...forced, insteadOf: blas.kernel } };
    }
  }
  return { name, version, runner, blas };
}
