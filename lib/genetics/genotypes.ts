import { existsSync } from 'node:fs';
import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { endsAsFolder } from '../files/paths.js';
import { watchTogether } from '../files/unchanged.js';
import { INSPECT } from '../matrix/format.js';
import { copyIndices } from '../matrix/indices.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { hasHeapRoom } from '../native/room.js';
import { BED_HEADER, BedFile, refusal } from './bed-file.js';
import { kindsOf } from './chromosomes.js';
import {
  MAX_VARIANTS,
  readBim,
  readFam,
  type Samples,
  type VariantNames,
  type VariantRange,
  type Variants,
} from './names.js';
import type { Pedigree } from './pedigree.js';
import { type BedVariants, SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';

/** A PLINK 1 file set that is open. The genotypes stay on disk; any number of calls may read them at once. */
export interface Genotypes {
  /** The samples from the .fam file, in its order. */
  readonly samples: Samples;
  /** The variants from the .bim file, in its order. */
  readonly variants: Variants;
  /**
   * How many copies of `allele1` each sample has, or NaN without a call. There is a row for each sample and a column
   * for each variant, ordered as they were asked for.
   * @throws `ERR_TOO_LARGE` where the matrix, at 8 bytes for each genotype, would not fit in memory.
   */
  read(selection?: ScanOptions & { samples?: ArrayLike<number> | undefined }): Promise<Matrix>;
  /** Closes the .bed file. Any later read of it, even by a call that is already running, fails with `ERR_VALUE`. */
  close(): Promise<void>;
}

/** What the library's functions use, out of reach of a caller's changes to `samples` and `variants`. */
export interface Opened extends BedVariants {
  readonly samples: Samples;
  readonly pedigree: Pedigree;
  /** The variants' names, if they were kept as bytes. */
  readonly names: VariantNames | undefined;
}

/** The heap for one variant's names, with room for the arrays to grow. */
const BYTES_PER_NAME = 160;

const opened = new WeakMap<object, Opened>();

export function checkGenotypes(check: Check, value: unknown): Opened {
  const found = opened.get(value as object);
  if (found === undefined) throw check.mismatch('ERR_TYPE', 'genotypes', 'what openBed resolves to', value);
  return found;
}

class OpenGenotypes implements Genotypes {
  constructor(
    readonly samples: Samples,
    readonly variants: Variants,
  ) {}

  async read(selection?: unknown): Promise<Matrix> {
    refuseExtra('read', 1, arguments);
    const check = new Check('read');
    const options = check.options(selection, ['samples', ...SCAN_OPTIONS]);
    const scan = new Scan(check, checkGenotypes(check, this), options);
    const chosen =
      options.samples === undefined ? undefined : copyIndices(check, 'samples', options.samples, scan.samples);
    const counts = newMatrix(check, chosen?.length ?? scan.samples, scan.count);
    await scan.pass(({ packed, first, end, run }) =>
      run('unpackCalls', ...packed, chosen, counts.block(0, first, counts.rows, end - first)),
    );
    return scan.finish(counts);
  }

  async close(): Promise<void> {
    refuseExtra('close', 0, arguments);
    await checkGenotypes(new Check('close'), this).bed.close();
  }

  [INSPECT](): string {
    const found = opened.get(this);
    return found
      ? `Genotypes: ${found.bed.samples} samples × ${found.count} variants, in ${found.bed.path}`
      : '[Genotypes]';
  }
}

/**
 * The name of the three files without their suffixes, given that or the name of one of them. A prefix may itself end
 * like a suffix, as `study.fam` of study.fam.bed does, and must then not be taken for another set's.
 */
export function checkPrefix(check: Check, value: unknown, suffix: RegExp = /\.(bed|bim|fam)$/): string {
  const wanted = "the files' path without .bed, .bim and .fam";
  if (typeof value !== 'string' || value === '') throw check.mismatch('ERR_TYPE', 'prefix', wanted, value);
  if (value.includes('\0')) throw check.mismatch('ERR_VALUE', 'prefix', `${wanted}, with no zero byte`, value);
  if (endsAsFolder(value)) throw check.mismatch('ERR_VALUE', 'prefix', `${wanted}, not a folder`, value);
  return existsSync(`${value}.bed`) ? value : value.replace(suffix, '');
}

function sizeError(check: Check, bed: BedFile, variants: number): Error {
  const wanted = `${BED_HEADER.length + variants * bed.stride} bytes`;
  const reason = `for the ${bed.samples} samples of its .fam and the ${variants} variants of its .bim`;
  return check.error('ERR_FILE_FORMAT', `expected ${bed.path} to have ${wanted}, ${reason}; got ${bed.size}`);
}

function requireRoomForNames(check: Check, bed: BedFile, variants: number): void {
  if (variants <= MAX_VARIANTS && hasHeapRoom(variants * BYTES_PER_NAME)) return;
  const wanted =
    variants > MAX_VARIANTS
      ? `at most ${MAX_VARIANTS} variants`
      : "the variants' names to fit Node's heap (see --max-old-space-size)";
  throw check.error('ERR_TOO_LARGE', `expected ${wanted}; by its size and its .fam, ${bed.path} has ${variants}`);
}

/**
 * `openBed` for a range of the variants, chosen by their count. The others' names take no memory.
 * @param keepsBytes Whether the variants' names become strings only when they are read.
 */
export async function openRange(
  check: Check,
  path: unknown,
  choose: (variants: number) => VariantRange,
  keepsBytes: boolean = false,
): Promise<Genotypes> {
  const prefix = checkPrefix(check, path);
  const paths = ['.fam', '.bed', '.bim'].map((suffix) => prefix + suffix);
  const requireUnchanged = await watchTogether(paths, (changed) => refusal(check, changed));
  const { samples, pedigree } = await readFam(check, `${prefix}.fam`);
  const bed = await BedFile.open(check, `${prefix}.bed`, samples.iid.length);
  try {
    const range = choose(Math.floor(bed.variants));
    requireRoomForNames(check, bed, range.end - range.first);
    const { variants, names, count } = await readBim(check, `${prefix}.bim`, range, keepsBytes);
    await requireUnchanged();
    if (count !== bed.variants) throw sizeError(check, bed, count);
    const genotypes = new OpenGenotypes({ fid: samples.fid.slice(), iid: samples.iid.slice() }, variants);
    const kinds = kindsOf(variants);
    opened.set(genotypes, {
      bed,
      first: range.first,
      count: kinds.length,
      kinds,
      samples,
      pedigree,
      names: keepsBytes ? names : undefined,
    });
    return genotypes;
  } catch (error) {
    await bed.close();
    throw error;
  }
}

/**
 * Opens `prefix`.bed, and reads the names in `prefix`.bim and `prefix`.fam.
 * @throws `ERR_FILE_FORMAT` where the .bed file has the wrong header, or its length does not match the other two files.
 * @example
 * const genotypes = await openBed('cohort');
 * const counts = await genotypes.read({ variants: [0, 1] });
 * await genotypes.close();
 */
export async function openBed(prefix: string): Promise<Genotypes> {
  refuseExtra('openBed', 1, arguments);
  return await openRange(new Check('openBed'), prefix, (variants) => ({ first: 0, end: variants }));
}
