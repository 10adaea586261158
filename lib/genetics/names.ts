import { stat } from 'node:fs/promises';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { FieldBlock } from './field-block.js';
import { countLines, forEachBlock, unevenFields } from './fields.js';
import { type Pedigree, sexOf } from './pedigree.js';
import { TextColumn } from './text-column.js';

/** The first two columns of a .fam file. */
export interface Samples {
  /** Family ids. */
  fid: string[];
  /** Individual ids. */
  iid: string[];
}

/** The columns of a .bim file, except the genetic distance. */
export interface Variants {
  /** Each variant's chromosome as the file spells it, such as '1' or 'X'. */
  chromosome: string[];
  /** Each variant's name, such as 'rs123'. */
  id: string[];
  /** Each variant's position, in base pairs. */
  position: ArrayLike<number>;
  /** The allele that is counted: the fifth column. */
  allele1: string[];
  /** The other allele: the sixth column. */
  allele2: string[];
}

/** The columns of text among them. */
export type VariantNames = Readonly<Record<Exclude<keyof Variants, 'position'>, TextColumn>>;

/** The variants from `first` to before `end`. */
export interface VariantRange {
  readonly first: number;
  readonly end: number;
}

const MAX_SAMPLES = 10_000_000;
/** Six fields of one byte, and what follows each. */
const SHORTEST_LINE = 12;
/** The most variants whose names are held. A JavaScript array cannot be much longer. */
export const MAX_VARIANTS = 100_000_000;

/**
 * A header must be recognised here: the .bed's size may not reveal one sample too many, as its last byte has room for
 * up to three.
 */
function isHeader(fields: readonly string[]): boolean {
  return /^#[FI]ID$/.test(fields[0]) || /^"?(sex|gender|V5)"?$/i.test(fields[4]);
}

/** The first row of a .fam file's first block that is a sample's. */
function firstSample(block: FieldBlock): number {
  if (block.widths[0] < 6) throw block.fault(0, tooFewFields(block.widths[0]));
  const fields = [0, 1, 2, 3, 4].map((k) => block.strings(k, 0, 1)[0]);
  // plink2 allows this header.
  if (fields[0] === '#FID' && fields[1] === 'IID') return 1;
  if (isHeader(fields)) throw block.fault(0, 'is a header, which a .fam file does not have; remove it');
  return 0;
}

function tooFewFields(count: number): string {
  return `has ${count} of the 6 fields of a .fam file`;
}

function countNonFounders(block: FieldBlock, from: number): number {
  const [fathers, mothers] = [2, 3].map((k) => block.strings(k, from));
  return fathers.filter((father, i) => father !== '0' || mothers[i] !== '0').length;
}

export async function readFam(check: Check, path: string): Promise<{ samples: Samples; pedigree: Pedigree }> {
  const tooMany = (): Error =>
    check.error('ERR_TOO_LARGE', `expected at most ${MAX_SAMPLES} samples; ${path} has more`);
  // Count the lines first, since parsing that many would take seconds.
  if ((await stat(path)).size > MAX_SAMPLES * SHORTEST_LINE && (await countLines(check, path)) > MAX_SAMPLES)
    throw tooMany();
  const [fid, iid] = [new TextColumn(false), new TextColumn(false)];
  const sex: number[][] = [];
  let [count, nonFounders] = [0, 0];
  let width: number | undefined;
  await forEachBlock(check, path, (block) => {
    const from = width === undefined ? firstSample(block) : 0;
    width ??= block.widths[0];
    const uneven = block.findUneven(width, from, block.rows);
    if (uneven >= 0) {
      const found = block.widths[uneven];
      throw block.fault(uneven, found < 6 ? tooFewFields(found) : unevenFields(found, width));
    }
    count += block.rows - from;
    if (count > MAX_SAMPLES) throw tooMany();
    fid.add(block.cells(0, from));
    iid.add(block.cells(1, from));
    nonFounders += countNonFounders(block, from);
    sex.push(block.strings(4, from).map(sexOf));
    return block.rows - from;
  });
  if (count === 0) throw check.error('ERR_FILE_FORMAT', `expected samples in ${path}; it is empty`);
  const samples = { fid: fid.strings(), iid: iid.strings() };
  return { samples, pedigree: { sex: ([] as number[]).concat(...sex), nonFounders } };
}

/**
 * For a line of five fields: whether it lacks an id or an allele, and not the genetic distance. Numeric alleles go up
 * to 4, so a larger fourth field is a position.
 */
function hasLostField(text: string, fourth: string): boolean {
  return (text.includes('\t\t') && text.split('\t')[2] !== '') || Number(fourth) > 4;
}

/** @param width The number of fields in the file's first line. */
function requireBimFields(block: FieldBlock, width: number, from: number, to: number): void {
  // plink2 lets the genetic distance be left out.
  const isAllowed = (count: number): boolean => count === 5 || count === 6;
  const uneven = isAllowed(width) ? block.findUneven(width, from, to) : from;
  if (uneven >= 0) {
    const found = block.widths[uneven];
    throw block.fault(
      uneven,
      isAllowed(found) ? unevenFields(found, width) : `has ${found} fields, where a .bim file has 6`,
    );
  }
  if (width === 6) return;
  const lost = block.strings(3, from, to).findIndex((fourth, i) => hasLostField(block.text(from + i), fourth));
  if (lost >= 0) throw block.fault(from + lost, 'has an empty field, where a .bim file has 6 that are filled');
}

/** Each column of names becomes strings when it is first read. */
function lazyVariants(names: VariantNames, position: Float64Array): Variants {
  return {
    get chromosome() {
      return names.chromosome.strings();
    },
    get id() {
      return names.id.strings();
    },
    position,
    get allele1() {
      return names.allele1.strings();
    },
    get allele2() {
      return names.allele2.strings();
    },
  };
}

/** Counts all the variants, and keeps those in `range`, which may reach past them. */
export async function readBim(
  check: Check,
  path: string,
  { first, end }: VariantRange,
  keepsBytes: boolean,
): Promise<{ variants: Variants; names: VariantNames; count: number }> {
  const columns = Array.from({ length: 4 }, () => new TextColumn(keepsBytes));
  const positions: Float64Array[] = [];
  let count = 0;
  let width: number | undefined;
  await forEachBlock(check, path, (block) => {
    width ??= block.widths[0];
    const [from, to] = [Math.max(first - count, 0), Math.min(end - count, block.rows)];
    count += block.rows;
    if (from >= to) return 0;
    requireBimFields(block, width, from, to);
    const fault = (row: number, text: string): Error =>
      block.fault(row, `has ${describe(text)} where a position should be`);
    positions.push(block.integers(width - 3, from, to, fault));
    for (const [j, k] of [0, 1, width - 2, width - 1].entries()) columns[j].add(block.cells(k, from, to));
    return to - from;
  });
  const position = new Float64Array(positions.reduce((total, { length }) => total + length, 0));
  let filled = 0;
  for (const piece of positions) {
    position.set(piece, filled);
    filled += piece.length;
  }
  const [chromosome, id, allele1, allele2] = columns;
  const names = { chromosome, id, allele1, allele2 };
  const variants = lazyVariants(names, position);
  return { variants: keepsBytes ? variants : { ...variants }, names, count };
}
