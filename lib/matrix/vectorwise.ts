import type { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import type { Arithmetic, Extreme, ReductionName } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { checkMethod } from './arguments.js';
import { requireHeapRoom } from './convert.js';
import { combineInto } from './elementwise.js';
import type { Matrix } from './matrix.js';
import { type ReductionOptions, skipsMissing } from './reductions.js';
import { allocate, allocateIndices, columnMajor } from './storage.js';
import { asVectorAlong, type VectorLike } from './vectors.js';
import { transposed } from './views.js';

/**
 * A matrix seen as a list of vectors: its columns for `colwise()`, and its rows for `rowwise()`. A reduction gives one
 * result for each vector, by the rules of the `Matrix` method of the same name.
 */
export class Vectorwise {
  readonly #matrix: Strided;
  readonly #name: 'colwise' | 'rowwise';
  /** The vectors are the columns of this. */
  readonly #lines: Strided;
  /** Passed in by the Matrix that makes this object, to avoid an import cycle. */
  readonly #matrixOf: (layout: Strided) => Matrix;

  /** @internal */
  constructor(matrix: Strided, name: 'colwise' | 'rowwise', matrixOf: (layout: Strided) => Matrix) {
    this.#matrixOf = matrixOf;
    this.#matrix = matrix;
    this.#name = name;
    this.#lines = name === 'colwise' ? matrix : transposed(matrix);
  }

  /** The sum of each vector. */
  sum(options?: ReductionOptions): Float64Array {
    return this.#reduce('sum', options);
  }

  /** The product of each vector's cells. */
  prod(options?: ReductionOptions): Float64Array {
    return this.#reduce('prod', options);
  }

  /** The mean of each vector. */
  mean(options?: ReductionOptions): Float64Array {
    return this.#reduce('mean', options);
  }

  /** The smallest cell of each vector. */
  minCoeff(options?: ReductionOptions): Float64Array {
    return this.#reduce('min', options, 'minCoeff');
  }

  /** The largest cell of each vector. */
  maxCoeff(options?: ReductionOptions): Float64Array {
    return this.#reduce('max', options, 'maxCoeff');
  }

  /** The Euclidean length of each vector. */
  norm(options?: ReductionOptions): Float64Array {
    return this.#reduce('norm', options);
  }

  /** The sum of squares of each vector. */
  squaredNorm(options?: ReductionOptions): Float64Array {
    return this.#reduce('squaredNorm', options);
  }

  /** The sample variance of each vector, dividing by n − 1; NaN for fewer than two values. */
  variance(options?: ReductionOptions): Float64Array {
    return this.#reduce('variance', options);
  }

  /** The index of the first smallest cell of each vector, ignoring NaN. It is −1 for a vector that has no numbers. */
  argMin(): Int32Array {
    return this.#locate('min', 'argMin');
  }

  /** The index of the first largest cell of each vector, by the same rules as `argMin`. */
  argMax(): Int32Array {
    return this.#locate('max', 'argMax');
  }

  /** For each vector, whether none of its cells is 0. */
  all(): boolean[] {
    return this.#test('all', this.#lines.rows);
  }

  /** For each vector, whether it has a cell other than 0. */
  any(): boolean[] {
    return this.#test('any', 1);
  }

  /** For each vector, the number of cells that are not 0. */
  count(): Int32Array {
    return new Int32Array(this.#reduce('count', undefined));
  }

  /** A new matrix, with `vector` added to each column or row. */
  add(vector: VectorLike): Matrix {
    return this.#combine('add', vector);
  }

  /** A new matrix, with `vector` subtracted from each column or row. */
  sub(vector: VectorLike): Matrix {
    return this.#combine('sub', vector);
  }

  /** A new matrix, with each column or row multiplied by `vector`, cell by cell. */
  mul(vector: VectorLike): Matrix {
    return this.#combine('mul', vector);
  }

  /** A new matrix, with each column or row divided by `vector`, cell by cell. */
  div(vector: VectorLike): Matrix {
    return this.#combine('div', vector);
  }

  #check(method: string): Check {
    return checkMethod(`Matrix.${this.#name}().${method}`, this.#matrix);
  }

  #reduce(reduction: ReductionName, options: unknown, method: string = reduction): Float64Array {
    const check = this.#check(method);
    const skipMissing = skipsMissing(check, options);
    const results = allocate(check, 1, this.#lines.cols);
    run(check, 'reduceColumns', reduction, this.#lines, skipMissing, results);
    return results;
  }

  #test(method: string, minCount: number): boolean[] {
    requireHeapRoom(this.#check(method), { rows: 1, cols: this.#lines.cols }, 'count');
    const counts = this.#reduce('count', undefined, method);
    const flags = new Array<boolean>(counts.length);
    for (let k = 0; k < counts.length; k++) flags[k] = counts[k] >= minCount;
    return flags;
  }

  #locate(extreme: Extreme, method: string): Int32Array {
    const check = this.#check(method);
    const indices = allocateIndices(check, this.#lines.cols);
    run(check, 'findColumnExtremes', extreme, this.#lines, indices);
    return indices;
  }

  #combine(operation: Arithmetic, vector: unknown): Matrix {
    const check = this.#check(operation);
    const isColumn = this.#name === 'colwise';
    const cells = asVectorAlong(check, 'vector', vector, this.#lines.rows, isColumn ? 'row' : 'column');
    const column = columnMajor(cells, cells.length, 1);
    return this.#matrixOf(combineInto(check, operation, this.#matrix, isColumn ? column : transposed(column)));
  }

  static {
    guardMethods('Vectorwise', Vectorwise.prototype, (value) => #matrix in value);
  }
}
