import { Brand, type KeyedConstructor } from '../checks/brand.js';
import { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { refusingExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { compressed } from '../matrix/compressed.js';
import { INSPECT } from '../matrix/format.js';
import type { Apply } from '../matrix/matrix.js';
import { isMatrix, type Matrix, type MatrixLike } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { requireShape, requireSquare } from '../matrix/shapes.js';
import { allocate } from '../matrix/storage.js';
import type { VectorLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import type { Compressed } from '../native/sparse-kernels.js';
import { entriesOf, shapeOf, valueAt } from './compressed.js';
import * as construct from './construct.js';
import { formatSparse } from './format.js';
import * as operations from './operations.js';

const CONSTRUCTOR_KEY = Symbol();

/**
 * The SparseMatrix of what a kernel returned.
 * @internal
 */
export function sparseOf(made: Compressed): SparseMatrix {
  return new (SparseMatrix as unknown as KeyedConstructor<Compressed, SparseMatrix>)(CONSTRUCTOR_KEY, made);
}

/**
 * False for an object that only borrows the prototype.
 * @internal
 */
export function isSparse(value: unknown): value is SparseMatrix {
  return Brand.has(value, 'SparseMatrix');
}

/** @internal */
export function asSparse(check: Check, what: string, value: unknown): Compressed {
  if (isSparse(value)) return compressed(check, what, value);
  const hint = isMatrix(value) || Array.isArray(value) ? ', such as SparseMatrix.fromDense makes' : '';
  throw check.error('ERR_TYPE', `expected ${what} to be a SparseMatrix${hint}; got ${describe(value)}`);
}

/**
 * A sparse matrix in compressed-column form. Where its entries are is fixed, but writing to `values` changes them for
 * every later call.
 * @example
 * const a = SparseMatrix.fromTriplets(2, 2, { row: [0, 1], col: [0, 1], value: [2, 3] });
 * a.matmul([1, 1]); // Float64Array [2, 3]
 */
export class SparseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The number of stored entries, which may include zeros. */
  readonly nonZeros: number;
  /** Column j holds the entries from `outerIndex[j]` up to `outerIndex[j + 1]`. */
  readonly outerIndex: Int32Array;
  /** The row of each entry, ascending within a column. */
  readonly innerIndex: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;

  private constructor(key: symbol, parts: Compressed) {
    if (key !== CONSTRUCTOR_KEY) {
      const wanted = 'SparseMatrix.fromTriplets, fromCompressed, fromDense or identity';
      throw new Check('SparseMatrix').error('ERR_TYPE', `expected ${wanted}; got new SparseMatrix`);
    }
    [this.rows, this.cols, this.outerIndex, this.innerIndex, this.values] = parts;
    this.nonZeros = this.values.length;
    Brand.add(this, 'SparseMatrix');
  }

  static {
    guardMethods('SparseMatrix', SparseMatrix.prototype, (value) => #begin in value, { pruned: 1 });
  }

  /** From a list of entries, which need not be sorted. Those for one cell add up, and zeros are stored. */
  static fromTriplets(
    rows: number,
    cols: number,
    triplets: { row: ArrayLike<number>; col: ArrayLike<number>; value: VectorLike },
  ): SparseMatrix {
    return new SparseMatrix(CONSTRUCTOR_KEY, construct.fromTriplets(rows, cols, triplets));
  }

  /**
   * Shares the three arrays.
   * @throws `ERR_VALUE` unless the starts ascend, and the rows are in range and ascend within each column.
   */
  static fromCompressed(
    rows: number,
    cols: number,
    parts: { outerIndex: Int32Array; innerIndex: Int32Array; values: Float64Array },
  ): SparseMatrix {
    return new SparseMatrix(CONSTRUCTOR_KEY, construct.fromCompressed(rows, cols, parts));
  }

  /** Stores every cell that is not 0. */
  static fromDense(a: MatrixLike): SparseMatrix {
    return new SparseMatrix(CONSTRUCTOR_KEY, construct.fromDense(a));
  }

  /** Ones on the diagonal. */
  static identity(size: number): SparseMatrix {
    return new SparseMatrix(CONSTRUCTOR_KEY, construct.identity(size));
  }

  /** What every method starts with. */
  #begin(method: string): [Check, Compressed] {
    const check = new Check(`SparseMatrix.${method}`, 'the matrix');
    return [check, compressed(check, 'the matrix', this)];
  }

  /** 0 where nothing is stored. */
  get(row: number, col: number): number {
    const [check, a] = this.#begin('get');
    return valueAt(check, a, check.index('row', row, this.rows), check.index('col', col, this.cols));
  }

  /** The stored entries, column by column. */
  entries(): IterableIterator<[row: number, col: number, value: number]> {
    return entriesOf(...this.#begin('entries'));
  }

  /** A copy with every cell. */
  toDense(): Matrix {
    const [check, a] = this.#begin('toDense');
    const dense = newMatrix(check, this.rows, this.cols);
    run(check, 'sparseToDense', ...a, dense);
    return dense;
  }

  /** A copy, compressed by its own columns. */
  transpose(): SparseMatrix {
    const [check, a] = this.#begin('transpose');
    return sparseOf(run(check, 'sparseTranspose', ...a));
  }

  /** A copy of the `rows` × `cols` cells from (row, col). */
  block(row: number, col: number, rows: number, cols: number): SparseMatrix {
    const [check, a] = this.#begin('block');
    return sparseOf(operations.block(check, a, { row, col, rows, cols }));
  }

  /** A copy, with 0 where nothing is stored. */
  diagonal(): Float64Array {
    const [check, a] = this.#begin('diagonal');
    const diagonal = allocate(check, Math.min(this.rows, this.cols), 1);
    run(check, 'sparseDiagonal', ...a, diagonal);
    return diagonal;
  }

  /** Without the entries whose magnitude is `threshold` or less. NaN stays. */
  pruned(threshold: number = 0): SparseMatrix {
    const [check, a] = this.#begin('pruned');
    return sparseOf(operations.prune(check, a, threshold));
  }

  /**
   * Reorders the rows, the columns or both. Each list is a permutation, and says where the result's lines come from.
   */
  permuted(order: { rows?: ArrayLike<number> | undefined; cols?: ArrayLike<number> | undefined }): SparseMatrix {
    const [check, a] = this.#begin('permuted');
    return sparseOf(operations.permute(check, a, order));
  }

  /** Sparse, on the union of the patterns, where `other` is sparse; otherwise dense. */
  add(other: SparseMatrix): SparseMatrix;
  add(other: MatrixLike): Matrix;
  add(other: unknown): SparseMatrix | Matrix {
    return this.#addWithSign('add', 1, other);
  }

  /** As `add`. An entry that cancels stays in the pattern. */
  sub(other: SparseMatrix): SparseMatrix;
  sub(other: MatrixLike): Matrix;
  sub(other: unknown): SparseMatrix | Matrix {
    return this.#addWithSign('sub', -1, other);
  }

  #addWithSign(method: string, sign: number, other: unknown): SparseMatrix | Matrix {
    const [check, a] = this.#begin(method);
    if (!isSparse(other)) return operations.addDense(check, a, sign, other);
    requireShape(check, 'other', other, this);
    return sparseOf(run(check, 'sparseAdd', ...a, sign, ...compressed(check, 'other', other)));
  }

  /** Element-wise. A cell that is not stored stays 0, even against NaN or an infinity. */
  mul(other: SparseMatrix | MatrixLike | number): SparseMatrix {
    const [check, a] = this.#begin('mul');
    if (typeof other === 'number') return sparseOf(run(check, 'sparseTimesNumber', ...a, other));
    if (!isSparse(other)) {
      const dense = operations.denseLike(check, a, other, 'a number, a SparseMatrix');
      return sparseOf(run(check, 'sparseTimesDense', ...a, dense));
    }
    requireShape(check, 'other', other, this);
    return sparseOf(run(check, 'sparseTimesSparse', ...a, ...compressed(check, 'other', other)));
  }

  /** this × other, of the same kind as `other`. */
  matmul(other: MatrixLike): Matrix;
  matmul(other: VectorLike): Float64Array;
  matmul(other: SparseMatrix): SparseMatrix;
  matmul(other: unknown): Matrix | Float64Array | SparseMatrix {
    const [check, a] = this.#begin('matmul');
    if (!isSparse(other)) return operations.matmulDense(check, a, other);
    return sparseOf(operations.matmulSparse(check, a, compressed(check, 'other', other)));
  }

  /** dense × this. */
  premultiply(dense: MatrixLike): Matrix {
    return operations.premultiply(...this.#begin('premultiply'), dense);
  }

  /** Of all entries, with compensation for rounding. */
  sum(): number {
    return this.#total('sum');
  }

  /** The Frobenius norm, at any magnitude. */
  norm(): number {
    return this.#total('norm');
  }

  /** The sum of the entries' squares. */
  squaredNorm(): number {
    return this.#total('squaredNorm');
  }

  #total(kind: 'sum' | 'norm' | 'squaredNorm'): number {
    const [check, a] = this.#begin(kind);
    return run(check, 'sparseTotal', ...a, kind);
  }

  /** One triangle with the diagonal, read in place. `solve` throws `ERR_SINGULAR` for a 0 on the diagonal. */
  triangularView(triangle: 'lower' | 'upper'): { solve: Apply; toSparse(): SparseMatrix } {
    const side = operations.asTriangle(this.#begin('triangularView')[0], triangle);
    return {
      solve: refusingExtra('SparseMatrix.triangularView().solve', (b: unknown) =>
        operations.solveTriangle(...this.#begin('triangularView().solve'), side, b),
      ) as Apply,
      toSparse: refusingExtra('SparseMatrix.triangularView().toSparse', () => {
        const [check, a] = this.#begin('triangularView().toSparse');
        return sparseOf(run(check, 'sparseTriangle', ...a, side));
      }),
    };
  }

  /** The symmetric matrix that one triangle stands for, read in place. */
  selfadjointView(triangle: 'lower' | 'upper'): { matmul: Apply; toSparse(): SparseMatrix } {
    const [viewCheck, whole] = this.#begin('selfadjointView');
    const side = operations.asTriangle(viewCheck, triangle);
    requireSquare(viewCheck, viewCheck.subject, shapeOf(whole));
    return {
      matmul: refusingExtra('SparseMatrix.selfadjointView().matmul', (b: unknown) =>
        operations.matmulDense(...this.#begin('selfadjointView().matmul'), b, side),
      ) as Apply,
      toSparse: refusingExtra('SparseMatrix.selfadjointView().toSparse', () => {
        const [check, a] = this.#begin('selfadjointView().toSparse');
        return sparseOf(run(check, 'sparseMirror', ...a, side));
      }),
    };
  }

  /** What `console.log` shows: the shape and the first entries. */
  toString(): string {
    return formatSparse(this, 0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return formatSparse(this, depth);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SparseMatrix';
  }
}
