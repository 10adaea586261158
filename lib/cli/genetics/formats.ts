import { endianness } from 'node:os';
import type { Pieces } from '../../files/write-whole.js';
import type { AssocResult } from '../../genetics/assoc.js';
import type { Samples, VariantNames, Variants } from '../../genetics/names.js';
import type { Matrix } from '../../matrix/matrix.js';
import { stage } from '../progress.js';
import { constant, integers, linePieces, numbers, probabilities, texts } from './lines.js';

// The files of plink2 and GCTA.

const FLOATS_PER_PIECE = 1 << 18;

/** As plink2's `--glm hide-covar omit-ref`, which takes allele2 of a .bim file for REF. */
export function glmPieces(
  names: Variants | VariantNames,
  position: Float64Array,
  result: AssocResult,
  isLogistic: boolean,
): Pieces {
  const { chromosome, id, allele1, allele2 } = names;
  const { n, beta, se, statistic, pValue, negLog10P } = result;
  const estimates = isLogistic ? ['OR', 'LOG(OR)_SE', 'Z_STAT'] : ['BETA', 'SE', 'T_STAT'];
  const header = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'A1', 'TEST', 'OBS_CT', ...estimates, 'P'];
  return linePieces(header, n.length, [
    texts(chromosome),
    integers(position),
    ...[id, allele2, allele1, allele1].map(texts),
    constant('ADD'),
    integers(n),
    ...[isLogistic ? beta.map(Math.exp) : beta, se, statistic].map(numbers),
    probabilities(pValue, negLog10P),
  ]);
}

export const componentNames = (count: number): string[] => Array.from({ length: count }, (_, k) => `PC${k + 1}`);

function samplePieces(header: readonly string[], { fid, iid }: Samples, columns: readonly Float64Array[]): Pieces {
  return linePieces(header, iid.length, [texts(fid), texts(iid), ...columns.map(numbers)]);
}

export function eigenvecPieces(samples: Samples, vectors: readonly Float64Array[]): Pieces {
  return samplePieces(['#FID', 'IID', ...componentNames(vectors.length)], samples, vectors);
}

export function eigenvalPieces(values: Float64Array): Pieces {
  return linePieces([], values.length, [numbers(values)]);
}

export function grmIdPieces(samples: Samples): Pieces {
  return samplePieces([], samples, []);
}

/** A lower triangle with its diagonal, row after row, as little-endian 32-bit floats. */
function* trianglePieces(size: number, fillRow: (row: number, cells: Float32Array) => void): Generator<Uint8Array> {
  const report = stage('Writing');
  for (let row = 0; row < size; ) {
    const floats = new Float32Array(FLOATS_PER_PIECE + size);
    let count = 0;
    for (; row < size && count < FLOATS_PER_PIECE; count += ++row)
      fillRow(row, floats.subarray(count, count + row + 1));
    report((row / size) ** 2);
    const bytes = Buffer.from(floats.buffer, 0, count * floats.BYTES_PER_ELEMENT);
    yield endianness() === 'LE' ? bytes : bytes.swap32();
  }
}

/** `matrix` is symmetric and contiguous, so the start of a column is the start of that row. */
export function grmBinPieces({ data, offset, rows }: Matrix): Iterable<Uint8Array> {
  return trianglePieces(rows, (row, cells) => {
    const start = offset + row * rows;
    cells.set(data.subarray(start, start + cells.length));
  });
}

/** A missing call is imputed, so every pair rests on all the variants, as with plink2's `meanimpute`. */
export function grmCountPieces(samples: number, variants: number): Iterable<Uint8Array> {
  return trianglePieces(samples, (_, cells) => cells.fill(variants));
}
