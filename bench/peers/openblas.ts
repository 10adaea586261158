import { existsSync, readFileSync } from 'node:fs';

export interface Kernel {
  readonly name: string;
  /** The older kernel that OpenBLAS takes when left alone, where we overrule it. */
  readonly insteadOf?: string;
}

/** Newest first. The first kernel of each is the one that every release of OpenBLAS with that instruction set knows. */
const INSTRUCTION_SETS = [
  { flags: ['avx512f', 'avx512vl', 'avx512dq', 'avx512bw'], kernels: ['SkylakeX', 'Cooperlake', 'SapphireRapids'] },
  { flags: ['avx2', 'fma'], kernels: ['Haswell', 'Zen'] },
];

/** Our environment, with the peers' thread count and without the settings that hold OpenBLAS to an older kernel. */
export function blasEnvironment(threads: number): NodeJS.ProcessEnv {
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  for (const name of ['OPENBLAS_NUM_THREADS', 'OMP_NUM_THREADS', 'MKL_NUM_THREADS', 'VECLIB_MAXIMUM_THREADS']) {
    env[name] = String(threads);
  }
  return env;
}

/** Makes OpenBLAS name its kernel on stderr as it loads. */
export const REPORT_KERNEL = { OPENBLAS_VERBOSE: '2' };

/** The last one named, since SciPy may load an OpenBLAS of its own after NumPy's. */
export function reportedKernel(stderr: string): string | undefined {
  return [...stderr.matchAll(/^Core: (\w+)/gm)].at(-1)?.[1];
}

/** OpenBLAS falls back to an old kernel on a CPU that is newer than itself, which would flatter us. */
export function betterKernel(current: string): string | undefined {
  const cpuInfo = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const cpuFlags = /^flags\s*:(.*)/m.exec(cpuInfo)?.[1].split(' ') ?? [];
  const best = INSTRUCTION_SETS.find(({ flags }) => flags.every((flag) => cpuFlags.includes(flag)));
  const isBest = best?.kernels.some((kernel) => kernel.toLowerCase() === current.toLowerCase());
  return isBest ? undefined : best?.kernels[0];
}
