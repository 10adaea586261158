import { Check } from '../checks/check.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { copyOf } from './convert.js';
import { DIGITS, formatMatrix, INSPECT } from './format.js';
import { formatAlike } from './format-numbers.js';
import { type Matrix, type MatrixLike, matrixOf } from './matrix.js';
import { asMatrix, requireShape } from './operands.js';
import { allocate, requireAttached } from './storage.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

const CONSTRUCTOR_KEY = Symbol();
const GET = new Check('ComplexMatrix.get');

/** @internal */
export let complexZeros: (check: Check, rows: number, cols: number) => ComplexMatrix;

/**
 * A view of the real or the imaginary parts.
 * @internal
 */
export function partOf({ data, rows, cols }: ComplexMatrix, part: keyof Complex): Strided {
  return { data, offset: part === 're' ? 0 : 1, rows, cols, rowStride: 2, colStride: 2 * rows };
}

/** A matrix of complex numbers, such as the eigenvectors of a rotation. */
export class ComplexMatrix {
  readonly rows: number;
  readonly cols: number;
  /** Column-major, with real and imaginary parts interleaved. */
  readonly data: Float64Array;

  private constructor(key: symbol, rows: number, cols: number, data: Float64Array) {
    if (key !== CONSTRUCTOR_KEY) {
      throw new Check('ComplexMatrix').error('ERR_TYPE', 'expected ComplexMatrix.from; got new ComplexMatrix');
    }
    this.rows = rows;
    this.cols = cols;
    this.data = data;
  }

  static {
    complexZeros = (check, rows, cols) =>
      new ComplexMatrix(CONSTRUCTOR_KEY, rows, cols, allocate(check, 2 * rows, cols));
  }

  /** Copies the real parts, and the imaginary parts, which are 0 by default. */
  static from(re: MatrixLike, im?: MatrixLike): ComplexMatrix {
    const check = new Check('ComplexMatrix.from');
    const real = asMatrix(check, 're', re);
    const result = complexZeros(check, real.rows, real.cols);
    run(check, 'copy', real, partOf(result, 're'));
    if (im === undefined) return result;
    const imaginary = asMatrix(check, 'im', im);
    requireShape(check, 'im', imaginary, real);
    run(check, 'copy', imaginary, partOf(result, 'im'));
    return result;
  }

  /** @throws `ERR_VALUE` for an index out of range. */
  get(row: number, col: number): Complex {
    requireAttached(GET, 'the matrix', partOf(this, 're'));
    const position = 2 * (GET.index('row', row, this.rows) + GET.index('col', col, this.cols) * this.rows);
    return { re: this.data[position], im: this.data[position + 1] };
  }

  /** A copy of the real parts. */
  real(): Matrix {
    return matrixOf(copyOf(new Check('ComplexMatrix.real'), partOf(this, 're')));
  }

  /** A copy of the imaginary parts. */
  imag(): Matrix {
    return matrixOf(copyOf(new Check('ComplexMatrix.imag'), partOf(this, 'im')));
  }

  /** The table that `console.log` shows: all of a small matrix, and the corners of a large one. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    if (this.data === undefined) return 'ComplexMatrix';
    return formatMatrix(
      'ComplexMatrix',
      this,
      (col, rows) => formatComplex(rows.map((row) => this.get(row, col))),
      depth,
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'ComplexMatrix';
  }
}

function formatComplex(cells: readonly Complex[]): string[] {
  const real = formatAlike(
    cells.map(({ re }) => re),
    DIGITS,
  );
  const imaginary = formatAlike(
    cells.map(({ im }) => Math.abs(im)),
    DIGITS,
  );
  return cells.map(({ im }, i) => `${real[i]}${im < 0 ? '-' : '+'}${imaginary[i]}i`);
}
