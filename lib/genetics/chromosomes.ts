// Which variants plink2 treats apart from those of the autosomes.

import type { Variants } from './names.js';

/** The pseudoautosomal regions (XY, PAR1 and PAR2) and unplaced variants count as autosomal. */
export const AUTOSOMAL = 0;
export const ON_X = 1;
export const ON_Y = 2;
export const ON_MT = 3;
/** A negative position is PLINK's mark of a variant to leave out. */
export const EXCLUDED = 4;
export const KINDS = [AUTOSOMAL, ON_X, ON_Y, ON_MT, EXCLUDED];

const DESCRIPTIONS = ['', 'on X', 'on Y', 'on MT', 'at a negative position'];

/** How to treat X, Y, MT and negative positions. */
export const CHROMOSOME_RULES = ['plink', 'diploid'] as const;
export type ChromosomeRule = (typeof CHROMOSOME_RULES)[number];

/** The numbers are those of the human genome, as plink2's are by default. */
function kindOf(chromosome: string): number {
  if (/^(chr)?(23|0?X)$/i.test(chromosome)) return ON_X;
  if (/^(chr)?(24|0?Y)$/i.test(chromosome)) return ON_Y;
  return /^(chr)?(26|0?M|MT)$/i.test(chromosome) ? ON_MT : AUTOSOMAL;
}

/** One of the constants above for each variant. */
export function kindsOf({ chromosome, position }: Variants): Uint8Array {
  const kinds = new Uint8Array(chromosome.length);
  for (let j = 0, kind = AUTOSOMAL; j < kinds.length; j++) {
    if (j === 0 || chromosome[j] !== chromosome[j - 1]) kind = kindOf(chromosome[j]);
    kinds[j] = position[j] < 0 ? EXCLUDED : kind;
  }
  return kinds;
}

/** Such as "3 on X, 1 on MT", for those of `wanted` that occur; undefined if none does. */
export function countKinds(
  kinds: Uint8Array,
  wanted: readonly number[] = [ON_X, ON_Y, ON_MT, EXCLUDED],
): string | undefined {
  const present = wanted.filter((kind) => kinds.includes(kind));
  if (present.length === 0) return undefined;
  const counts = new Int32Array(DESCRIPTIONS.length);
  for (let j = 0; j < kinds.length; j++) counts[kinds[j]]++;
  return present.map((kind) => `${counts[kind]} ${DESCRIPTIONS[kind]}`).join(', ');
}

/** For the relationship matrix and its components. */
export function nonAutosomalWarnings(kinds: Uint8Array, remedy: string): string[] {
  const counts = countKinds(kinds);
  return counts === undefined ? [] : [`variants that are used, where plink2 leaves them out: ${counts}; ${remedy}`];
}
