import { Check } from '../../checks/check.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { storedAs } from '../../files/gzip.js';
import { writeWhole } from '../../files/write-whole.js';
import { compressed, snapshotOf } from '../../matrix/compressed.js';
import { copyOf } from '../../matrix/convert.js';
import type { Matrix } from '../../matrix/matrix.js';
import { requireMatrix } from '../../matrix/operands.js';
import { run } from '../../native/call.js';
import type { Strided } from '../../native/kernels.js';
import type { Compressed } from '../../native/sparse-kernels.js';
import { isSparse, type SparseMatrix } from '../sparse-matrix.js';
import { asPath } from './path.js';

/** The event loop turns after each piece of this many characters. */
const PIECE_LENGTH = 2 ** 18;

/** The fewest digits that give the number back, in a form that C's `strtod` reads too. */
function spell(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

function* coordinateText([rows, cols, starts, indices, values]: Compressed): Generator<string> {
  let text = `%%MatrixMarket matrix coordinate real general\n${rows} ${cols} ${values.length}\n`;
  for (let k = 0, col = 0; k < values.length; k++) {
    while (starts[col + 1] <= k) col++;
    text += `${indices[k] + 1} ${col + 1} ${spell(values[k])}\n`;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** For a column-major matrix. */
function* arrayText({ rows, cols, data }: Strided): Generator<string> {
  let text = `%%MatrixMarket matrix array real general\n${rows} ${cols}\n`;
  for (const value of data) {
    text += `${spell(value)}\n`;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** From a copy, so that the file holds the matrix as it was at the call. */
function textOf(check: Check, a: unknown): Iterable<string> {
  if (isSparse(a)) {
    const copy = snapshotOf(check, compressed(check, 'a', a));
    run(check, 'sparseCheck', ...copy);
    return coordinateText(copy);
  }
  const dense = requireMatrix(check, 'a', a, 'a SparseMatrix or a Matrix');
  return arrayText(copyOf(check, dense));
}

/**
 * Writes a SparseMatrix as a coordinate file and a Matrix as an array file, with every digit; gzipped where `path` ends
 * in `.gz`. A failure leaves an existing file as it was.
 */
export async function writeMatrixMarket(path: string, a: SparseMatrix | Matrix): Promise<void> {
  refuseExtra('writeMatrixMarket', 2, arguments);
  const check = new Check('writeMatrixMarket');
  const target = asPath(check, path);
  const text = textOf(check, a);
  await writeWhole(target, storedAs(target, text));
}
