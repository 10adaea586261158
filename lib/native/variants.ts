/** The instruction set that a binary of the addon is compiled for. */
export type Variant = 'baseline' | 'avx2' | 'avx512' | 'neon';

export const VARIANTS: readonly Variant[] = ['baseline', 'avx2', 'avx512', 'neon'];

/** The variant that every CPU of an architecture runs. */
export function portableVariant(arch: string): Variant {
  return arch === 'arm64' ? 'neon' : 'baseline';
}
