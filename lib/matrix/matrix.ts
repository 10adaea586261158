// Matrix, ComplexMatrix, LLT and LDLT share this file because each makes the others with no instance of them at hand:
// `add({ re, im })` gives a ComplexMatrix, `selfadjointView().llt()` an LLT, and both of those give a Matrix. They hold
// only signatures and documentation. The work is in the modules imported here, which take and return plain layouts.

import { Brand, type KeyedConstructor } from '../checks/brand.js';
import { Check } from '../checks/check.js';
import { refuseExtra, refusingExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import type { Arithmetic } from '../native/array-kernels.js';
import type { AsyncOptions } from '../native/job.js';
import type { Strided } from '../native/kernels.js';
import { copyRightHandSide } from './arguments.js';
import type { Complex } from './complex-algebra.js';
import * as algebra from './complex-algebra.js';
import * as construct from './construct.js';
import { copyOf, toRows } from './convert.js';
import * as elementwise from './elementwise.js';
import type { SymmetricOptions } from './factors/factoriser.js';
import * as ldlt from './factors/ldlt.js';
import * as llt from './factors/llt.js';
import { isSemidefinite } from './factors/pivot-signs.js';
import { DIGITS, formatFactorisation, formatMatrix, INSPECT } from './format.js';
import { formatAlike, formatComplex } from './format-numbers.js';
import * as products from './products.js';
import type { Location, ReductionOptions } from './reductions.js';
import * as reductions from './reductions.js';
import * as reshape from './reshape.js';
import type { Selector } from './selectors.js';
import * as slices from './slices.js';
import { requireAttached } from './storage.js';
import { SelfAdjointView, TriangularView } from './triangle-views.js';
import { fromLines, type VectorLike } from './vectors.js';
import { Vectorwise } from './vectorwise.js';
import * as views from './views.js';

/** What a matrix argument may be. Nested arrays are read row by row. */
export type MatrixLike = Matrix | readonly VectorLike[];

/** An operation that takes a matrix or a vector. A matrix gives a matrix, and a vector gives a vector. */
export interface Apply {
  (b: MatrixLike): Matrix;
  (b: VectorLike): Float64Array;
}

const CONSTRUCTOR_KEY = Symbol();
const GET = new Check('Matrix.get');
const SET = new Check('Matrix.set');
const GET_COMPLEX = new Check('ComplexMatrix.get');

/**
 * A new Matrix of a layout that is known to be sound.
 * @internal
 */
export function matrixOf(layout: Strided): Matrix {
  return new (Matrix as unknown as KeyedConstructor<Strided, Matrix>)(CONSTRUCTOR_KEY, layout);
}

/**
 * As `matrixOf`, but a layout that is a Matrix already, such as the caller's `out`, keeps its identity.
 * @internal
 */
export function toMatrix(layout: Strided): Matrix {
  return isMatrix(layout) ? layout : matrixOf(layout);
}

/** @internal */
export function complexOf(cells: algebra.ComplexCells): ComplexMatrix {
  return new (ComplexMatrix as unknown as KeyedConstructor<algebra.ComplexCells, ComplexMatrix>)(
    CONSTRUCTOR_KEY,
    cells,
  );
}

/**
 * False for an object that only borrows the prototype.
 * @internal
 */
export function isMatrix(value: unknown): value is Matrix {
  return Brand.has(value, 'Matrix');
}

/**
 * Makes an `Apply` of `operation`, which gets a finite copy of b that it may overwrite and return.
 * @internal
 */
export function applying(
  name: string,
  rows: number,
  operation: (check: Check, b: Matrix) => Matrix,
  subject?: string,
): Apply {
  const check = new Check(name, subject);
  return refusingExtra(name, (value: unknown) => {
    const { matrix, isVector } = copyRightHandSide(check, value, rows);
    const result = operation(check, matrixOf(matrix));
    return isVector ? result.data : result;
  }) as Apply;
}

/**
 * A dense matrix of doubles, stored in a Float64Array that several matrices may share. A matrix that eigenstat
 * allocates is column-major. Rows and columns count from 0, and a missing cell is NaN.
 * @example
 * const a = Matrix.from([[1, 2], [3, 4]]);
 * a.transpose().get(0, 1); // 3
 */
export class Matrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The storage, which views share. Element (i, j) is at the index `offset + i * rowStride + j * colStride`. */
  readonly data: Float64Array;
  /** Where in `data` element (0, 0) is. */
  readonly offset: number;
  /** The step in `data` from one row to the next. */
  readonly rowStride: number;
  /** The step in `data` from one column to the next. */
  readonly colStride: number;

  private constructor(key: symbol, layout: Strided) {
    if (key !== CONSTRUCTOR_KEY) {
      throw new Check('Matrix').error(
        'ERR_TYPE',
        'expected Matrix.from, Matrix.wrap, Matrix.zeros or the like; got new Matrix',
      );
    }
    this.rows = layout.rows;
    this.cols = layout.cols;
    this.data = layout.data;
    this.offset = layout.offset;
    this.rowStride = layout.rowStride;
    this.colStride = layout.colStride;
    Brand.add(this, 'Matrix');
  }

  static {
    guardMethods('Matrix', Matrix.prototype, (value) => #position in value, { identity: 2, diagonal: 1, isApprox: 2 });
  }

  /**
   * A matrix that uses `data` without copying it. `data` must have exactly rows × cols elements. The order is 'column'
   * by default.
   */
  static wrap(
    data: Float64Array,
    rows: number,
    cols: number,
    options?: { order?: 'column' | 'row' | undefined },
  ): Matrix {
    return matrixOf(construct.wrap(data, rows, cols, options));
  }

  /** Copies an array of rows. */
  static from(rows: readonly VectorLike[]): Matrix {
    return matrixOf(fromLines(new Check('Matrix.from'), 'rows', rows, 'row'));
  }

  /** Copies an array of columns. */
  static fromColumns(columns: readonly VectorLike[]): Matrix {
    return matrixOf(fromLines(new Check('Matrix.fromColumns'), 'columns', columns, 'column'));
  }

  /** A matrix of zeros. With `shared`, it is stored in a SharedArrayBuffer, so that an async call need not copy it. */
  static zeros(rows: number, cols: number, options?: { shared?: boolean | undefined }): Matrix {
    return matrixOf(construct.zeros(rows, cols, options));
  }

  /** Every cell is `value`. */
  static constant(rows: number, cols: number, value: number): Matrix {
    return matrixOf(construct.constant(rows, cols, value));
  }

  /** Ones on the diagonal; square unless `cols` is given. */
  static identity(rows: number, cols: number = rows): Matrix {
    return matrixOf(construct.identity(new Check('Matrix.identity'), rows, cols));
  }

  /** Square, with `values` on the diagonal. */
  static diagonal(values: VectorLike): Matrix {
    return matrixOf(construct.diagonal(values));
  }

  /** Calls `value` for each cell, down each column in turn. */
  static generate(rows: number, cols: number, value: (row: number, col: number) => number): Matrix {
    return matrixOf(construct.generate(rows, cols, value));
  }

  /**
   * Draws each cell from the standard normal distribution, or with 'uniform' from the uniform distribution on [0, 1).
   * An integer `seed` makes the result reproducible. It is not suitable for cryptography.
   */
  static random(
    rows: number,
    cols: number,
    options?: { seed?: number | undefined; distribution?: 'normal' | 'uniform' | undefined },
  ): Matrix {
    return matrixOf(construct.random(rows, cols, options));
  }

  #position(check: Check, row: number, col: number): number {
    requireAttached(check, 'the matrix', this);
    return (
      this.offset +
      check.index('row', row, this.rows) * this.rowStride +
      check.index('col', col, this.cols) * this.colStride
    );
  }

  /**
   * Reads one cell.
   * @throws `ERR_VALUE` for an index out of range.
   */
  get(row: number, col: number): number {
    return this.data[this.#position(GET, row, col)];
  }

  /** Writes one cell. The change shows in every view that includes the cell. */
  set(row: number, col: number, value: number): void {
    this.data[this.#position(SET, row, col)] = SET.number('value', value);
  }

  /** A copy, as an array of rows. */
  toArray(): number[][] {
    return toRows(new Check('Matrix.toArray'), this);
  }

  /** A column-major copy. */
  toFloat64Array(): Float64Array {
    return copyOf(new Check('Matrix.toFloat64Array'), this).data;
  }

  /** A column-major copy that shares nothing. */
  clone(): Matrix {
    return matrixOf(copyOf(new Check('Matrix.clone'), this));
  }

  /** A view with rows and columns exchanged. */
  transpose(): Matrix {
    return matrixOf(views.transposed(this));
  }

  /** A view of `rows` × `cols` cells whose top left is at (`row`, `col`). */
  block(row: number, col: number, rows: number, cols: number): Matrix {
    return matrixOf(views.checkedBlock(this, row, col, rows, cols));
  }

  /** A view of one row, 1 × cols. */
  row(index: number): Matrix {
    return matrixOf(views.blockOf(this, new Check('Matrix.row').index('index', index, this.rows), 0, 1, this.cols));
  }

  /** A view of one column, rows × 1. */
  col(index: number): Matrix {
    return matrixOf(views.blockOf(this, 0, new Check('Matrix.col').index('index', index, this.cols), this.rows, 1));
  }

  /** A view of a diagonal, as one column. A positive `offset` is above the main diagonal. */
  diagonal(offset: number = 0): Matrix {
    return matrixOf(views.diagonalOf(this, offset));
  }

  /**
   * The chosen rows and columns. The result shares this matrix's cells, unless a list or a mask forces a copy.
   * @example
   * a.slice(seq(1, last), [2, 0]);
   */
  slice(rows: Selector, cols: Selector): Matrix {
    return matrixOf(slices.slice(this, rows, cols));
  }

  /** Overwrites every cell with a number, or from a matrix of the same shape, which may overlap this one. */
  assign(source: MatrixLike | number): this {
    slices.assign(this, source);
    return this;
  }

  /**
   * Overwrites the cells that `slice` would select, even if `slice` would return a copy. If an index is repeated, the
   * last write wins.
   */
  setSlice(rows: Selector, cols: Selector, source: MatrixLike | number): this {
    slices.setSlice(this, rows, cols, source);
    return this;
  }

  /** A copy in another shape, read and filled in column-major order. */
  reshaped(rows: number, cols: number): Matrix {
    return matrixOf(reshape.reshaped(this, rows, cols));
  }

  /** A copy that is truncated, or padded with 0, at the bottom and right, as by Eigen's conservativeResize. */
  resized(rows: number, cols: number): Matrix {
    return matrixOf(reshape.resized(this, rows, cols));
  }

  /** This matrix tiled `rowFactor` times down and `colFactor` times across. */
  replicate(rowFactor: number, colFactor: number): Matrix {
    return matrixOf(reshape.replicate(this, rowFactor, colFactor));
  }

  /** The matrix product. The result is a vector if `other` is a vector. `out` may overlap the operands. */
  matmul(other: MatrixLike, options?: { out?: Matrix | undefined }): Matrix;
  matmul(other: VectorLike): Float64Array;
  matmul(other: ComplexMatrix): ComplexMatrix;
  matmul(other: unknown, options?: unknown): Matrix | Float64Array | ComplexMatrix {
    if (algebra.isComplexMatrix(other)) return complexOf(algebra.realTimesComplex(this, other, options));
    const product = products.matmul(this, other, options);
    return product instanceof Float64Array ? product : toMatrix(product);
  }

  /** The inner product of two vectors, each one row or one column. */
  dot(other: MatrixLike | VectorLike): number {
    return products.dot(this, other);
  }

  /** The cross product of two vectors of length 3, in the shape of this one. */
  cross(other: MatrixLike | VectorLike): Matrix {
    return matrixOf(products.cross(this, other));
  }

  /** One row or column, divided by its norm. Zeros stay zeros. */
  normalized(): Matrix {
    return matrixOf(products.normalized(this));
  }

  #arithmetic(operation: Arithmetic, other: unknown, options: unknown): Matrix | ComplexMatrix {
    return algebra.isComplexOperand(other)
      ? complexOf(algebra.realWithComplex(this, operation, other, options))
      : toMatrix(elementwise.arithmetic(this, operation, other, options));
  }

  /** The sum, cell by cell. A single row or column on either side is repeated; `out` may overlap the operands. */
  add(other: MatrixLike | number, options?: { out?: Matrix | undefined }): Matrix;
  add(other: ComplexMatrix | Complex): ComplexMatrix;
  add(other: unknown, options?: unknown): Matrix | ComplexMatrix {
    return this.#arithmetic('add', other, options);
  }

  /** The difference, with operands as for `add`. */
  sub(other: MatrixLike | number, options?: { out?: Matrix | undefined }): Matrix;
  sub(other: ComplexMatrix | Complex): ComplexMatrix;
  sub(other: unknown, options?: unknown): Matrix | ComplexMatrix {
    return this.#arithmetic('sub', other, options);
  }

  /** The product cell by cell, with operands as for `add`. The matrix product is `matmul`. */
  mul(other: MatrixLike | number, options?: { out?: Matrix | undefined }): Matrix;
  mul(other: ComplexMatrix | Complex): ComplexMatrix;
  mul(other: unknown, options?: unknown): Matrix | ComplexMatrix {
    return this.#arithmetic('mul', other, options);
  }

  /** The quotient cell by cell, with operands as for `add`. */
  div(other: MatrixLike | number, options?: { out?: Matrix | undefined }): Matrix;
  div(other: ComplexMatrix | Complex): ComplexMatrix;
  div(other: unknown, options?: unknown): Matrix | ComplexMatrix {
    return this.#arithmetic('div', other, options);
  }

  /** Each cell to a power. As in R and C, 1 to any power and anything to the power 0 are 1. */
  pow(exponent: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'pow', exponent, 'pow', 'exponent'));
  }

  /** The smaller of each pair of cells, or NaN if either is NaN. */
  cwiseMin(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'min', other, 'cwiseMin'));
  }

  /** The larger of each pair of cells, or NaN if either is NaN. */
  cwiseMax(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'max', other, 'cwiseMax'));
  }

  /** The absolute value of each cell. */
  abs(): Matrix {
    return matrixOf(elementwise.transform(this, 'abs'));
  }

  /** The square root of each cell. */
  sqrt(): Matrix {
    return matrixOf(elementwise.transform(this, 'sqrt'));
  }

  /** The exponential of each cell. */
  exp(): Matrix {
    return matrixOf(elementwise.transform(this, 'exp'));
  }

  /** The natural logarithm of each cell. */
  log(): Matrix {
    return matrixOf(elementwise.transform(this, 'log'));
  }

  /** The square of each cell. */
  square(): Matrix {
    return matrixOf(elementwise.transform(this, 'square'));
  }

  /** The sine of each cell. */
  sin(): Matrix {
    return matrixOf(elementwise.transform(this, 'sin'));
  }

  /** The cosine of each cell. */
  cos(): Matrix {
    return matrixOf(elementwise.transform(this, 'cos'));
  }

  /** The reciprocal of each cell. */
  cwiseInverse(): Matrix {
    return matrixOf(elementwise.transform(this, 'inverse', 'cwiseInverse'));
  }

  /** 1 where a cell is greater than `other`, and 0 elsewhere. */
  gt(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'gt', other));
  }

  /** 1 where a cell is at least `other`, and 0 elsewhere. */
  ge(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'ge', other));
  }

  /** 1 where a cell is less than `other`, and 0 elsewhere. */
  lt(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'lt', other));
  }

  /** 1 where a cell is at most `other`, and 0 elsewhere. */
  le(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'le', other));
  }

  /** 1 where a cell equals `other`, and 0 elsewhere. */
  eq(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'eq', other));
  }

  /** 1 where a cell differs from `other`, and 0 elsewhere. NaN differs from everything, including itself. */
  ne(other: MatrixLike | number): Matrix {
    return matrixOf(elementwise.combine(this, 'ne', other));
  }

  /**
   * `whereFalse` where a cell is 0, and `whereTrue` elsewhere.
   * @example
   * a.lt(0).select(0, a); // negative cells become 0
   */
  select(whereTrue: MatrixLike | number, whereFalse: MatrixLike | number): Matrix {
    return matrixOf(elementwise.select(this, whereTrue, whereFalse));
  }

  /** Calls `f` for each cell, down each column in turn. */
  map(f: (value: number, row: number, col: number) => number): Matrix {
    return matrixOf(elementwise.map(this, f));
  }

  /** The sum of all cells, as accurate as summing in twice the precision. */
  sum(options?: ReductionOptions): number {
    return reductions.reduce(this, 'sum', options);
  }

  /** The product of all cells. */
  prod(options?: ReductionOptions): number {
    return reductions.reduce(this, 'prod', options);
  }

  /** The mean of all cells, or NaN if there are none. */
  mean(options?: ReductionOptions): number {
    return reductions.reduce(this, 'mean', options);
  }

  /** The smallest cell, or Infinity if there are none. */
  minCoeff(options?: ReductionOptions): number {
    return reductions.reduce(this, 'min', options, 'minCoeff');
  }

  /** The largest cell, or −Infinity if there are none. */
  maxCoeff(options?: ReductionOptions): number {
    return reductions.reduce(this, 'max', options, 'maxCoeff');
  }

  /** The Euclidean (Frobenius) norm. It overflows or underflows only if the result does. */
  norm(options?: ReductionOptions): number {
    return reductions.reduce(this, 'norm', options);
  }

  /** The sum of squares. */
  squaredNorm(options?: ReductionOptions): number {
    return reductions.reduce(this, 'squaredNorm', options);
  }

  /** (Σ |cell|ᵖ)^(1/p) over all cells, for p above 0. `Infinity` gives the largest magnitude. */
  lpNorm(p: number): number {
    return reductions.lpNorm(this, p);
  }

  /** The sum of the main diagonal. */
  trace(): number {
    return reductions.trace(this);
  }

  /** Whether no cell is 0. */
  all(): boolean {
    return reductions.reduce(this, 'count', undefined, 'all') === this.rows * this.cols;
  }

  /** Whether any cell is other than 0. */
  any(): boolean {
    return reductions.reduce(this, 'count', undefined, 'any') > 0;
  }

  /** The number of cells that are not 0, including those that are NaN. */
  count(): number {
    return reductions.reduce(this, 'count');
  }

  /**
   * The position of the smallest cell, ignoring NaN. Ties go to the first in column-major order. If the matrix has no
   * numbers, `row` and `col` are −1.
   */
  argMin(): Location {
    return reductions.locate(this, 'min', 'argMin');
  }

  /** The position of the largest cell, by the same rules as `argMin`. */
  argMax(): Location {
    return reductions.locate(this, 'max', 'argMax');
  }

  /**
   * Treats each column as a vector. For example, `colwise().mean()` gives the column means, and `colwise().sub(v)`
   * subtracts v from each column.
   */
  colwise(): Vectorwise {
    return new Vectorwise(this, 'colwise', matrixOf);
  }

  /** Treats each row as a vector. */
  rowwise(): Vectorwise {
    return new Vectorwise(this, 'rowwise', matrixOf);
  }

  /**
   * Whether ‖this − other‖ ≤ precision · min(‖this‖, ‖other‖), as in Eigen. The test is relative, so a matrix of zeros
   * is close only to another matrix of zeros.
   */
  isApprox(other: MatrixLike, precision: number = 1e-12): boolean {
    return reductions.isApprox(this, other, precision);
  }

  /** A view that treats one triangle of this square matrix as a symmetric matrix. */
  selfadjointView(triangle: 'lower' | 'upper'): SelfAdjointView {
    return new SelfAdjointView(this, triangle, { matrixOf, LLT, LDLT });
  }

  /**
   * A view that treats one triangle as a triangular matrix. Its diagonal is the stored one by default, or can be taken
   * as all ones or all zeros.
   */
  triangularView(
    triangle: 'lower' | 'upper',
    options?: { diagonal?: 'stored' | 'unit' | 'zero' | undefined },
  ): TriangularView {
    return new TriangularView(this, triangle, options, matrixOf);
  }

  /** The table that `console.log` shows: all of a small matrix, and the corners of a large one. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return formatMatrix(
      'Matrix',
      this,
      (col, rows) =>
        formatAlike(
          rows.map((row) => this.get(row, col)),
          DIGITS,
        ),
      depth,
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Matrix';
  }
}

/** A matrix of complex numbers. Every result is a new matrix. */
export class ComplexMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** Column-major, with real and imaginary parts interleaved. */
  readonly data: Float64Array;

  private constructor(key: symbol, cells: algebra.ComplexCells) {
    if (key !== CONSTRUCTOR_KEY) {
      throw new Check('ComplexMatrix').error('ERR_TYPE', 'expected ComplexMatrix.from; got new ComplexMatrix');
    }
    this.rows = cells.rows;
    this.cols = cells.cols;
    this.data = cells.data;
    Brand.add(this, 'ComplexMatrix');
  }

  static {
    guardMethods('ComplexMatrix', ComplexMatrix.prototype, (value) => #part in value);
  }

  /** Copies the real parts, and the imaginary parts, which are 0 by default. */
  static from(re: MatrixLike, im?: MatrixLike): ComplexMatrix {
    return complexOf(algebra.from(re, im));
  }

  /**
   * Reads one cell.
   * @throws `ERR_VALUE` for an index out of range.
   */
  get(row: number, col: number): Complex {
    requireAttached(GET_COMPLEX, 'the matrix', this);
    const position =
      2 * (GET_COMPLEX.index('row', row, this.rows) + GET_COMPLEX.index('col', col, this.cols) * this.rows);
    return { re: this.data[position], im: this.data[position + 1] };
  }

  #part(method: string, part: keyof Complex): Matrix {
    return matrixOf(copyOf(new Check(`ComplexMatrix.${method}`), algebra.partOf(this, part)));
  }

  /** A copy of the real parts. */
  real(): Matrix {
    return this.#part('real', 're');
  }

  /** A copy of the imaginary parts. */
  imag(): Matrix {
    return this.#part('imag', 'im');
  }

  /** The modulus of each cell. */
  abs(): Matrix {
    return matrixOf(algebra.modulus(this));
  }

  /** The complex conjugate, whose imaginary parts are negated. */
  conjugate(): ComplexMatrix {
    return complexOf(algebra.flipped(this, 'conjugate'));
  }

  /** A copy with rows and columns exchanged. */
  transpose(): ComplexMatrix {
    return complexOf(algebra.flipped(this, 'transpose'));
  }

  /** The conjugate transpose. */
  adjoint(): ComplexMatrix {
    return complexOf(algebra.flipped(this, 'adjoint'));
  }

  /** The sum, cell by cell. A single row or column on either side is repeated. */
  add(other: ComplexMatrix | Complex | MatrixLike | number): ComplexMatrix {
    return complexOf(algebra.arithmetic(this, 'add', other));
  }

  /** The difference, with operands as for `add`. */
  sub(other: ComplexMatrix | Complex | MatrixLike | number): ComplexMatrix {
    return complexOf(algebra.arithmetic(this, 'sub', other));
  }

  /** The product cell by cell, with operands as for `add`. */
  mul(other: ComplexMatrix | Complex | MatrixLike | number): ComplexMatrix {
    return complexOf(algebra.arithmetic(this, 'mul', other));
  }

  /** The quotient cell by cell, with operands as for `add`. */
  div(other: ComplexMatrix | Complex | MatrixLike | number): ComplexMatrix {
    return complexOf(algebra.arithmetic(this, 'div', other));
  }

  /** The matrix product. */
  matmul(other: ComplexMatrix | MatrixLike): ComplexMatrix {
    return complexOf(algebra.matmul(this, other));
  }

  /**
   * Solves A x = b by LU decomposition if A is square. For any other shape, it gives the minimum-norm x that minimises
   * ‖A x − b‖.
   * @throws `ERR_SINGULAR` for a square matrix whose reciprocal condition number is below epsilon.
   */
  solve(b: ComplexMatrix | MatrixLike): ComplexMatrix {
    return complexOf(algebra.solve(this, b));
  }

  /**
   * The eigenvalues of a Hermitian matrix in ascending order, and orthonormal eigenvectors, whose phases are arbitrary.
   * @throws `ERR_NOT_SYMMETRIC` if the matrix is clearly not Hermitian.
   */
  selfAdjointEigen(): { values: Float64Array; vectors: ComplexMatrix } {
    const { values, vectors } = algebra.selfAdjointEigen(this);
    return { values, vectors: complexOf(vectors) };
  }

  /** The table that `console.log` shows: all of a small matrix, and the corners of a large one. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return formatMatrix(
      'ComplexMatrix',
      this,
      (col, rows) =>
        formatComplex(
          rows.map((row) => this.get(row, col)),
          DIGITS,
        ),
      depth,
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'ComplexMatrix';
  }
}

/**
 * The Cholesky factorisation A = L Lᵀ of a symmetric positive definite matrix.
 * @throws `ERR_NOT_POSITIVE_DEFINITE`, naming the first pivot that fails.
 * @example
 * new LLT([[4, 2], [2, 10]]).matrixL().toArray(); // [[2, 0], [1, 3]]
 */
export class LLT {
  readonly #factors: llt.Factors;

  /**
   * Solves A x = b.
   * @throws `ERR_SINGULAR` if A is singular, and could be factored only because of rounding error.
   */
  readonly solve: Apply;

  constructor(a: MatrixLike, options?: SymmetricOptions) {
    refuseExtra('LLT', 2, arguments);
    this.#factors = llt.factorsOf(a, options);
    this.solve = applying('LLT.solve', this.#factors.l.rows, (check, b) => {
      llt.solveInPlace(check, this.#factors, b);
      return b;
    });
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: SymmetricOptions & AsyncOptions): Promise<LLT> {
    return new LLT(await llt.factorAsync(a, options));
  }

  /** The lower triangular factor. */
  matrixL(): Matrix {
    return matrixOf(this.#factors.l).clone();
  }

  /** Lᵀ. */
  matrixU(): Matrix {
    return matrixOf(this.#factors.l).transpose().clone();
  }

  /** A⁻¹, exactly symmetric. Throws as `solve` does. */
  inverse(): Matrix {
    return matrixOf(llt.inverse(this.#factors));
  }

  /** log det A. */
  logDeterminant(): number {
    return llt.logDeterminant(this.#factors);
  }

  /** An estimate of the reciprocal condition number, in the 1-norm. */
  rcond(): number {
    return llt.rcond(this.#factors);
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation('LLT', this.#factors.l);
  }

  static {
    guardMethods('LLT', LLT.prototype, (value) => #factors in value);
  }
}

/**
 * The factorisation A = Pᵀ L D Lᵀ P of a symmetric matrix, pivoting on the largest remaining diagonal element. It works
 * for every definite or semidefinite matrix, and for the indefinite matrices on which such pivots are stable.
 * @throws `ERR_NOT_POSITIVE_DEFINITE` for any other matrix, such as [[0, 1], [1, 0]].
 */
export class LDLT {
  readonly #factors: ldlt.Factors;

  /**
   * An x with A x = b.
   * @throws `ERR_SINGULAR` where A is singular and there is no such x.
   */
  readonly solve: Apply;

  constructor(a: MatrixLike, options?: SymmetricOptions) {
    refuseExtra('LDLT', 2, arguments);
    this.#factors = ldlt.factorsOf(a, options);
    this.solve = applying('LDLT.solve', this.#factors.l.rows, (check, b) => {
      ldlt.solveInPlace(check, this.#factors, b);
      return b;
    });
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: SymmetricOptions & AsyncOptions): Promise<LDLT> {
    return new LDLT(await ldlt.factorAsync(a, options));
  }

  /** The factor L, which is lower triangular with ones on the diagonal. */
  matrixL(): Matrix {
    return matrixOf(this.#factors.l).clone();
  }

  /** The diagonal of D. A pivot that is no larger than its own rounding error is set to exactly 0. */
  vectorD(): Float64Array {
    return this.#factors.d.slice();
  }

  /** The indices of A's rows, in the order that P puts them in. */
  permutation(): Int32Array {
    return this.#factors.order.slice();
  }

  /** Whether A is positive semidefinite, apart from rounding error. */
  isPositive(): boolean {
    return isSemidefinite(new Check('LDLT.isPositive'), this.#factors.l, this.#factors.d, 1);
  }

  /** Whether A is negative semidefinite, apart from rounding error. */
  isNegative(): boolean {
    return isSemidefinite(new Check('LDLT.isNegative'), this.#factors.l, this.#factors.d, -1);
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation('LDLT', this.#factors.l);
  }

  /** Pᵀ L D Lᵀ P. */
  reconstructedMatrix(): Matrix {
    return matrixOf(ldlt.reconstruct(this.#factors));
  }

  static {
    guardMethods('LDLT', LDLT.prototype, (value) => #factors in value);
  }
}
