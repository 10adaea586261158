// What a .fam file says of its samples, beside their ids.

export const UNKNOWN_SEX = 0;
export const MALE = 1;
export const FEMALE = 2;

export interface Pedigree {
  /** One of the constants above for each sample. */
  readonly sex: readonly number[];
  /** How many samples have a parent named, whether or not that parent is in the file. */
  readonly nonFounders: number;
}

/** plink2 takes any other text, even "male", for an unknown sex. */
export function sexOf(field: string): number {
  if (field === '1' || field === 'M' || field === 'm') return MALE;
  return field === '2' || field === 'F' || field === 'f' ? FEMALE : UNKNOWN_SEX;
}

/** For results that rest on allele frequencies. */
export function founderWarnings({ nonFounders }: Pedigree): string[] {
  if (nonFounders === 0) return [];
  return [
    `samples that have a parent in the .fam: ${nonFounders}; they count in the allele frequencies, which in plink2 they do only with --nonfounders`,
  ];
}
