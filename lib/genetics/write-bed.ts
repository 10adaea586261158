import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { writeTogether } from '../files/write-whole.js';
import { isMatrix, type Matrix, type MatrixLike } from '../matrix/matrix.js';
import { asMatrix } from '../matrix/operands.js';
import { requireNotDetached } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import { BED_HEADER, bytesPerVariant } from './bed-file.js';
import { checkPrefix } from './genotypes.js';
import type { Samples, Variants } from './names.js';

const LINES_PER_PIECE = 4096;
const NAME = /^[^\s\0]+$/;

type Column = readonly (string | number)[];

function checkName(check: Check, what: () => string, value: unknown): string | number {
  if ((typeof value === 'string' && NAME.test(value)) || Number.isSafeInteger(value)) return value as string | number;
  throw check.mismatch(typeof value === 'string' ? 'ERR_VALUE' : 'ERR_TYPE', what(), 'a name without spaces', value);
}

/** Copies of the named columns of `info[part]`, which have one length. */
function checkColumns(check: Check, info: unknown, part: string, names: readonly string[]): Column[] {
  const table: unknown = Object(info)[part];
  const columns = names.map((name): Column => {
    const [what, column]: [string, unknown] = [`info.${part}.${name}`, Object(table)[name]];
    if (!isArrayLike(column)) throw check.mismatch('ERR_TYPE', what, 'an array', column);
    requireNotDetached(check, what, column);
    return Array.from({ length: column.length }, (_, k) => {
      const value = column[k];
      if (name !== 'position') return checkName(check, () => `${what}[${k}]`, value);
      if (Number.isSafeInteger(value)) return value as number;
      throw check.mismatch('ERR_VALUE', `${what}[${k}]`, 'an integer', value);
    });
  });
  const other = columns.findIndex(({ length }) => length !== columns[0].length);
  if (other < 0) return columns;
  const wanted = `${columns[0].length} elements, as ${names[0]} has`;
  throw check.error(
    'ERR_SHAPE',
    `expected info.${part}.${names[other]} to have ${wanted}; got ${columns[other].length}`,
  );
}

function* lines(count: number, line: (k: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_PER_PIECE)
    yield Array.from({ length: Math.min(LINES_PER_PIECE, count - first) }, (_, k) => `${line(first + k)}\n`).join('');
}

function isSequenceOfBlocks(counts: unknown): counts is AsyncIterable<unknown> | Iterable<unknown> {
  if (Array.isArray(counts)) return isMatrix(counts[0]);
  return (
    typeof counts === 'object' &&
    !isArrayLike(counts) &&
    [Symbol.asyncIterator, Symbol.iterator].some((key) => key in Object(counts))
  );
}

/** Packs blocks of variants in turn, and checks their sizes against the numbers of samples and variants. */
class Packer {
  #packed = 0;

  constructor(
    private readonly check: Check,
    private readonly samples: number,
    private readonly variants: number,
  ) {}

  /** Runs on this thread, since packing is as quick as copying the block for another thread. */
  pack(block: unknown): Uint8Array {
    const { check, samples } = this;
    const counts = asMatrix(check, 'counts', block);
    if (counts.rows !== samples)
      throw check.error(
        'ERR_SHAPE',
        `expected counts to have ${samples} rows, one for each sample; got ${counts.rows}`,
      );
    if (this.#packed + counts.cols > this.variants) throw this.#countError(this.#packed + counts.cols);
    const bytes = new Uint8Array(bytesPerVariant(samples) * counts.cols);
    run(check, 'packCalls', counts, this.#packed, bytes);
    this.#packed += counts.cols;
    return bytes;
  }

  requireAll(): void {
    if (this.#packed < this.variants) throw this.#countError(this.#packed);
  }

  #countError(got: number): Error {
    return this.check.error(
      'ERR_SHAPE',
      `expected counts to have ${this.variants} columns, one for each variant; got ${got}`,
    );
  }
}

/**
 * Writes `prefix`.bed, .bim and .fam: either all three files are written or, on a failure, none is. The .fam has no
 * parents, sex or phenotype.
 * @param counts Samples × variants, of 0, 1, 2 or NaN; or such matrices for one block of variants after another.
 * @example
 * const samples = { fid: ['a', 'b'], iid: ['a', 'b'] };
 * const variants = { chromosome: ['1'], id: ['rs1'], position: [100], allele1: ['A'], allele2: ['G'] };
 * await writeBed('pair', [[0], [2]], { samples, variants });
 */
export async function writeBed(
  prefix: string,
  counts: MatrixLike | AsyncIterable<Matrix> | Iterable<Matrix>,
  info: { samples: Samples; variants: Variants },
): Promise<void> {
  refuseExtra('writeBed', 3, arguments);
  const check = new Check('writeBed', 'counts');
  const path = checkPrefix(check, prefix, /\.bed$/);
  const [fid, iid] = checkColumns(check, info, 'samples', ['fid', 'iid']);
  const [chromosome, id, position, allele1, allele2] = checkColumns(check, info, 'variants', [
    'chromosome',
    'id',
    'position',
    'allele1',
    'allele2',
  ]);
  if (iid.length === 0) throw check.error('ERR_SHAPE', 'expected at least one sample; got none');
  const packer = new Packer(check, iid.length, id.length);
  const blocks = isSequenceOfBlocks(counts) ? counts : [];
  const whole = blocks === counts ? [] : [packer.pack(counts)];
  async function* bed(): AsyncGenerator<Uint8Array> {
    yield* [BED_HEADER, ...whole];
    for await (const block of blocks) yield packer.pack(block);
    packer.requireAll();
  }
  await writeTogether([
    [`${path}.fam`, lines(iid.length, (i) => `${fid[i]}\t${iid[i]}\t0\t0\t0\t-9`)],
    [
      `${path}.bim`,
      lines(id.length, (j) => `${chromosome[j]}\t${id[j]}\t0\t${position[j]}\t${allele1[j]}\t${allele2[j]}`),
    ],
    [`${path}.bed`, bed()],
  ]);
}
