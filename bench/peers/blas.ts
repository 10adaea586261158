// Which BLAS a peer really calls, and the instruction set that it is given.

export interface Blas {
  readonly library: 'OpenBLAS' | 'MKL';
  readonly version: string | undefined;
  readonly kernel?: string;
  /** The kernel that OpenBLAS takes when left alone, where we overrule it. */
  readonly insteadOf?: string | undefined;
}

const AVX512 = ['avx512f', 'avx512vl', 'avx512dq', 'avx512bw'];

/** Newest first. The first kernel of each is the one that every release of OpenBLAS with that instruction set knows. */
const INSTRUCTION_SETS = [
  { flags: AVX512, kernels: ['SkylakeX', 'Cooperlake', 'SapphireRapids'] },
  { flags: ['avx2', 'fma'], kernels: ['Haswell', 'Zen'] },
];

const HELD_TO_AVX2 = {
  OPENBLAS_CORETYPE: 'Haswell',
  MKL_ENABLE_INSTRUCTIONS: 'AVX2',
  // The names changed in NumPy 2.4, and each release passes over those that it does not know.
  NPY_DISABLE_CPU_FEATURES:
    'X86_V4 AVX512F AVX512CD AVX512_KNL AVX512_KNM AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL AVX512_SPR',
};

/** A user's settings that would hold a peer back unseen. */
const RESTRICTIONS = [...Object.keys(HELD_TO_AVX2), 'OPENBLAS_L2_SIZE', 'NPY_ENABLE_CPU_FEATURES', 'MKL_CBWR'];

/** Only where the variant was asked for. Had the addon merely fallen back to it, holding the peers would flatter us. */
export function holdsToAvx2(requestedVariant: string | undefined, cpuFlags: readonly string[]): boolean {
  return requestedVariant === 'avx2' && AVX512.every((flag) => cpuFlags.includes(flag));
}

/** Our environment, with the peers' thread count and instruction set. */
export function blasEnvironment(threads: number, heldToAvx2: boolean = false): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !RESTRICTIONS.includes(name)));
  for (const name of ['OPENBLAS_NUM_THREADS', 'OMP_NUM_THREADS', 'MKL_NUM_THREADS', 'VECLIB_MAXIMUM_THREADS']) {
    env[name] = String(threads);
  }
  return heldToAvx2 ? { ...env, ...HELD_TO_AVX2 } : env;
}

/** Makes OpenBLAS name its kernel on stderr as it loads, and MKL name each call on stdout. */
export const REPORT_BLAS = { OPENBLAS_VERBOSE: '2', MKL_VERBOSE: '1' };

/** From what a probe printed as it solved a system. MKL counts only if it took that call, and was not just loaded. */
export function reportedBlas({ stdout, stderr }: { stdout: string; stderr: string }): Blas | undefined {
  if (/^MKL_VERBOSE DGE(SV|TRF)/m.test(stdout)) {
    return { library: 'MKL', version: /^MKL_VERBOSE .*MKL (.+?) Product build/m.exec(stdout)?.[1] };
  }
  // The last one named, since SciPy may load an OpenBLAS of its own after NumPy's.
  const kernel = [...stderr.matchAll(/^Core: (\w+)/gm)].at(-1)?.[1];
  if (kernel === undefined) return undefined;
  return { library: 'OpenBLAS', version: /^OpenBLAS (.+)/m.exec(stdout)?.[1], kernel };
}

/** OpenBLAS falls back to an old kernel on a CPU that is newer than itself, which would flatter us. */
export function betterKernel(current: string, cpuFlags: readonly string[]): string | undefined {
  const best = INSTRUCTION_SETS.find(({ flags }) => flags.every((flag) => cpuFlags.includes(flag)));
  const isBest = best?.kernels.some((kernel) => kernel.toLowerCase() === current.toLowerCase());
  return isBest ? undefined : best?.kernels[0];
}
