import type { Option } from 'commander';
import {
  AUTOSOMAL,
  CHROMOSOME_RULES,
  type ChromosomeRule,
  countKinds,
  EXCLUDED,
  KINDS,
  nonAutosomalWarnings,
  ON_MT,
  ON_X,
  ON_Y,
} from '../../genetics/chromosomes.js';
import type { Genotypes } from '../../genetics/genotypes.js';
import { founderWarnings, MALE } from '../../genetics/pedigree.js';
import { choice } from '../options.js';
import { sourceOf } from './file-set.js';

// The flag --chromosomes.

export interface ChromosomeFlags {
  readonly chromosomes?: ChromosomeRule;
}

export function chromosomesFlag(description: string): Option {
  return choice('--chromosomes <rule>', description, CHROMOSOME_RULES);
}

/** The indices of the variants whose kind of chromosome is wanted; undefined where that is all of them. */
function variantsWhere(kinds: Uint8Array, isWanted: (kind: number) => boolean): Int32Array | undefined {
  if (KINDS.every((kind) => isWanted(kind) || !kinds.includes(kind))) return undefined;
  return Int32Array.from(kinds.keys()).filter((j) => isWanted(kinds[j]));
}

/** The variants that get a line from `assoc`, and a note if plink2's rules were applied without --chromosomes. */
export function scannedVariants(
  genotypes: Genotypes,
  { chromosomes }: ChromosomeFlags,
): { listed: Int32Array | undefined; notes: string[] } {
  if (chromosomes === 'diploid') return { listed: undefined, notes: [] };
  const { kinds, pedigree } = sourceOf(genotypes);
  const hasMales = pedigree.sex.includes(MALE);
  const listed = variantsWhere(kinds, (kind) => kind !== EXCLUDED && (hasMales || kind !== ON_Y));
  const counts = countKinds(kinds, [ON_X, ON_Y, ON_MT]);
  if (counts === undefined || chromosomes !== undefined) return { listed, notes: [] };
  const rules =
    "the .fam's sex is a covariate on X (23), Y (24) is tested in males, and Y and MT (26) count from 0 to 1";
  const remedy = 'to test all as autosomal, as in a species with more chromosomes, give --chromosomes diploid';
  return { listed, notes: [`variants that are treated as in plink2: ${counts}; ${rules}; ${remedy}`] };
}

/** The variants that `grm` and `pca` use, how many those are, and where plink2 would give other results. */
export function relatedVariants(
  genotypes: Genotypes,
  { chromosomes }: ChromosomeFlags,
): { chosen: Int32Array | undefined; count: number; warnings: string[] } {
  const { kinds, pedigree } = sourceOf(genotypes);
  const chosen = chromosomes === 'plink' ? variantsWhere(kinds, (kind) => kind === AUTOSOMAL) : undefined;
  if (chosen?.length === 0)
    throw new Error(`expected an autosomal variant, for --chromosomes plink; got ${countKinds(kinds)}`);
  const remedy = 'give --chromosomes plink to leave them out, or diploid to keep them';
  const warnings = chromosomes === undefined ? nonAutosomalWarnings(kinds, remedy) : [];
  return { chosen, count: (chosen ?? kinds).length, warnings: [...warnings, ...founderWarnings(pedigree)] };
}
