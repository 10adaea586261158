import { InvalidArgumentError } from 'commander';
import { Check } from '../../checks/check.js';
import { endsAsFolder } from '../../files/paths.js';
import { type Pieces, writeTogether } from '../../files/write-whole.js';
import { checkGenotypes, checkPrefix, type Genotypes, type Opened, openRange } from '../../genetics/genotypes.js';
import type { VariantRange } from '../../genetics/names.js';
import { STANDARD } from '../destinations.js';
import { cannot, UsageError } from '../failure.js';
import { openStage } from '../progress.js';

// The argument that names a PLINK file set by the prefix that its files share.

export const PREFIX_ARGUMENT = ['<prefix>', 'the PLINK 1 files PREFIX.bed, PREFIX.bim and PREFIX.fam'] as const;

/** Small enough that a part's number times the count of variants is exact. */
const MAX_PARTS = 1_000_000;

export interface Part {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export function part(text: string): Part {
  const [, index, count] = Array.from(/^(\d+)\/(\d+)$/.exec(text) ?? [], Number);
  if (index >= 1 && index <= count && count <= MAX_PARTS) return { index, count };
  throw new InvalidArgumentError(`Expected K/N, such as 3/20, with K from 1 to N, and N at most ${MAX_PARTS}.`);
}

export function genotypePaths(prefix: string): string[] {
  const name = checkPrefix(new Check('openBed'), prefix);
  return ['.bed', '.bim', '.fam'].map((suffix) => name + suffix);
}

export function sourceOf(genotypes: Genotypes): Opened {
  return checkGenotypes(new Check('openBed'), genotypes);
}

/** Opens one part of the variants for as long as `work` takes. */
export async function withGenotypes<Result>(
  prefix: string,
  work: (genotypes: Genotypes) => Promise<Result>,
  { index, count }: Part = { index: 1, count: 1 },
): Promise<Result> {
  openStage('Reading the names of the variants');
  const choose = (variants: number): VariantRange => ({
    first: Math.floor(((index - 1) * variants) / count),
    end: Math.floor((index * variants) / count),
  });
  const genotypes = await openRange(new Check('openBed'), prefix, choose, true);
  return work(genotypes).finally(() => genotypes.close());
}

/** The files that `--out name` stands for, keyed as `checkDestinations` takes them. `name` may be one of them. */
export function outputPaths(name: string, suffixes: readonly string[]): Record<string, string> {
  const given = suffixes.find((suffix) => name.endsWith(suffix)) ?? '';
  const stem = name.slice(0, name.length - given.length);
  if (stem === '' || stem === STANDARD || endsAsFolder(stem))
    throw new UsageError(`expected --out to be a name, to which ${suffixes.join(' and ')} are added; got '${name}'`);
  return Object.fromEntries(suffixes.map((suffix) => [`--out (${suffix})`, stem + suffix]));
}

/** Writes all of the files, or none. */
export async function deliverTogether(paths: readonly string[], contents: readonly Pieces[]): Promise<void> {
  await writeTogether(paths.map((path, k) => [path, contents[k]])).catch(cannot(`write ${paths.join(', ')}`));
}
