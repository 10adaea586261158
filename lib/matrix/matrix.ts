import { Check } from '../checks/check.js';
import type { Strided } from '../native/kernels.js';
import * as construct from './construct.js';
import { copyOf, toRows } from './convert.js';
import { DIGITS, formatMatrix, INSPECT } from './format.js';
import { formatAlike } from './format-numbers.js';
import { requireAttached } from './storage.js';
import { fromLines, type VectorLike } from './vectors.js';

/** A Matrix, or an array of rows. */
export type MatrixLike = Matrix | readonly VectorLike[];

const CONSTRUCTOR_KEY = Symbol();
const GET = new Check('Matrix.get');
const SET = new Check('Matrix.set');

/**
 * The Matrix of a layout that is known to be sound.
 * @internal
 */
export let matrixOf: (layout: Strided) => Matrix;

/**
 * False for an object that only borrows the prototype.
 * @internal
 */
export let isMatrix: (value: unknown) => value is Matrix;

/**
 * A strided view of a Float64Array. New matrices are column-major, as in R and Eigen. Indices start at 0, and NaN is
 * the missing value.
 * @example
 * const a = Matrix.from([[1, 2], [3, 4]]);
 * a.transpose().get(0, 1); // 3
 */
export class Matrix {
  readonly rows: number;
  readonly cols: number;
  /** Element (i, j) is `data[offset + i * rowStride + j * colStride]`. Views share it. */
  readonly data: Float64Array;
  readonly offset: number;
  readonly rowStride: number;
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
  }

  static {
    matrixOf = (layout) => new Matrix(CONSTRUCTOR_KEY, layout);
    isMatrix = (value): value is Matrix => typeof value === 'object' && value !== null && #position in value;
  }

  /** Shares `data`, whose length must be rows × cols. The order is 'column' by default. */
  static wrap(data: Float64Array, rows: number, cols: number, options?: { order?: 'column' | 'row' }): Matrix {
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

  /** `shared` backs it with a SharedArrayBuffer, which async calls use in place instead of taking a snapshot. */
  static zeros(rows: number, cols: number, options?: { shared?: boolean }): Matrix {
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

  /** Standard normal by default; 'uniform' is [0, 1). An integer `seed` makes it repeat. Not for cryptography. */
  static random(rows: number, cols: number, options?: { seed?: number; distribution?: 'normal' | 'uniform' }): Matrix {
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

  /** @throws `ERR_VALUE` for an index out of range. */
  get(row: number, col: number): number {
    return this.data[this.#position(GET, row, col)];
  }

  /** Writes one cell, which every view of it then shows. */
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
    const { data, offset, rows, cols, rowStride, colStride } = this;
    return matrixOf({ data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride });
  }

  /** A view of `rows` × `cols` cells whose top left is at (`row`, `col`). */
  block(row: number, col: number, rows: number, cols: number): Matrix {
    const check = new Check('Matrix.block');
    const top = check.integer('row', row, 0, this.rows);
    const left = check.integer('col', col, 0, this.cols);
    return this.#view(
      top,
      left,
      check.integer('rows', rows, 0, this.rows - top),
      check.integer('cols', cols, 0, this.cols - left),
    );
  }

  /** A view of one row, 1 × cols. */
  row(index: number): Matrix {
    return this.#view(new Check('Matrix.row').index('index', index, this.rows), 0, 1, this.cols);
  }

  /** A view of one column, rows × 1. */
  col(index: number): Matrix {
    return this.#view(0, new Check('Matrix.col').index('index', index, this.cols), this.rows, 1);
  }

  #view(row: number, col: number, rows: number, cols: number): Matrix {
    const { data, offset, rowStride, colStride } = this;
    return matrixOf({ data, offset: offset + row * rowStride + col * colStride, rows, cols, rowStride, colStride });
  }

  /** The table that `console.log` shows: all of a small matrix, and the corners of a large one. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    if (!isMatrix(this)) return 'Matrix';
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
