import { Brand, type KeyedConstructor } from '../checks/brand.js';
import { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import { INSPECT } from '../matrix/format.js';
import { type Matrix, matrixOf } from '../matrix/matrix.js';
import { columnMajor } from '../matrix/storage.js';
import { isList, readPerAxis, shapeError } from './arguments.js';
import * as construct from './construct.js';
import { type Axes, checkMethod, type Dense, requireData } from './dense.js';
import { combine, map, select, transform } from './elementwise.js';
import { formatTensor } from './format.js';
import { fromNested, type Nested, toNested } from './nested.js';
import { extractImagePatches, extractPatches, type ImagePatchOptions } from './patches.js';
import { contractWith, convolve } from './products.js';
import * as rearrange from './rearrange.js';
import { fold, locate, quantify, reduce, scan, trace } from './reductions.js';
import { gather, viewOf } from './view.js';

/**
 * A tensor of the same dimensions, or a number that stands for every element.
 * @inline
 */
type Operand = Tensor | number;

/**
 * Each is [an axis of the first tensor, an axis of the second].
 * @inline
 */
type Pairs = readonly (readonly [number, number])[];

const CONSTRUCTOR_KEY = Symbol();
const GET = new Check('Tensor.get', 'the tensor');
const SET = new Check('Tensor.set', 'the tensor');

/** @internal */
export function tensorOf(dense: Dense): Tensor {
  return new (Tensor as unknown as KeyedConstructor<Dense, Tensor>)(CONSTRUCTOR_KEY, dense);
}

/**
 * An array of rank 0 to 6. It is stored in column-major order, like an array of R or a tensor of Eigen. Every result is
 * a new tensor, and NaN propagates.
 * @example
 * Tensor.from([[1, 2], [3, 4]]).sum([0]).toArray(); // [4, 6]
 */
export class Tensor {
  /** The elements, in column-major order. */
  readonly data: Float64Array;
  /** The length of each axis. */
  readonly dimensions: readonly number[];
  /** The number of axes. */
  readonly rank: number;
  /** The number of elements. */
  readonly size: number;
  /** `dimensions` again, since V8 is slow to read a frozen array. */
  readonly #sizes: Axes;

  private constructor(key: symbol, dense: Dense) {
    if (key !== CONSTRUCTOR_KEY) {
      throw new Check('Tensor').error(
        'ERR_TYPE',
        'expected Tensor.from, Tensor.wrap, Tensor.zeros or the like; got new Tensor',
      );
    }
    this.#sizes = [...dense.dimensions];
    this.data = dense.data;
    this.dimensions = Object.freeze(dense.dimensions);
    this.rank = dense.dimensions.length;
    this.size = dense.data.length;
    Brand.add(this, 'Tensor');
    Object.freeze(this);
  }

  static {
    guardMethods('Tensor', Tensor.prototype, (value) => #sizes in value, { get: Number.POSITIVE_INFINITY });
  }

  /** A tensor over `data`, without a copy. The dimensions must multiply to its length. */
  static wrap(data: Float64Array, dimensions: Axes): Tensor {
    return tensorOf(construct.wrap(data, dimensions));
  }

  /** Copies nested arrays, of which the outermost is axis 0. */
  static from(nested: Nested): Tensor {
    return tensorOf(fromNested(nested));
  }

  /** Every element is 0. */
  static zeros(dimensions: Axes): Tensor {
    return tensorOf(construct.zeros(new Check('Tensor.zeros'), dimensions));
  }

  /** Every element is `value`. */
  static constant(dimensions: Axes, value: number): Tensor {
    return tensorOf(construct.constant(dimensions, value));
  }

  /** Draws each element from the standard normal distribution. A seed gives the same elements as in `Matrix.random`. */
  static random(dimensions: Axes, options?: { seed?: number | undefined }): Tensor {
    return tensorOf(construct.random(dimensions, options));
  }

  /** Copies a matrix into a tensor of rank 2. */
  static fromMatrix(m: Matrix): Tensor {
    return tensorOf(construct.fromMatrix(m));
  }

  #position(check: Check, index: Axes): number {
    requireData(check, check.subject, this);
    const sizes = this.#sizes;
    let position = Array.isArray(index) && index.length === sizes.length ? 0 : -1;
    for (let k = sizes.length - 1; k >= 0 && position >= 0; k--) {
      const i = index[k];
      position = Number.isInteger(i) && i >= 0 && i < sizes[k] ? position * sizes[k] + i : -1;
    }
    if (position >= 0) return position;
    if (check === GET && isList(index[0]))
      throw check.error('ERR_TYPE', 'expected each index as an argument of its own, as in get(...index); got an array');
    // Naming each entry is slow, so only a typed array or an invalid index takes this path.
    const checked = readPerAxis(check, 'index', index, this, (what, i, k) => check.index(what, i, sizes[k]));
    return this.#position(check, checked);
  }

  /** Reads one element. Give one index for each axis, counting from 0. */
  get(...index: number[]): number {
    return this.data[this.#position(GET, index)];
  }

  /** Writes one element. */
  set(index: Axes, value: number): void {
    this.data[this.#position(SET, index)] = SET.number('value', value);
  }

  /** A copy as nested arrays, in the form that `from` takes. For a tensor of rank 0, it is the single number. */
  toArray(): Nested {
    return toNested(this);
  }

  /** A copy of a tensor of rank 2. */
  toMatrix(): Matrix {
    const check = checkMethod('toMatrix', this);
    if (this.rank !== 2) throw shapeError(check, check.subject, 'rank 2, which reshape or chip can give', this);
    return matrixOf(columnMajor(gather(check, viewOf(this)).data, this.#sizes[0], this.#sizes[1]));
  }

  /** The sum, element by element. */
  add(other: Operand): Tensor {
    return tensorOf(combine(this, 'add', other));
  }

  /** The difference, element by element. */
  sub(other: Operand): Tensor {
    return tensorOf(combine(this, 'sub', other));
  }

  /** The product, element by element. */
  mul(other: Operand): Tensor {
    return tensorOf(combine(this, 'mul', other));
  }

  /** The quotient, element by element. */
  div(other: Operand): Tensor {
    return tensorOf(combine(this, 'div', other));
  }

  /** Each element to a power. */
  pow(exponent: number): Tensor {
    return tensorOf(combine(this, 'pow', exponent));
  }

  /** The smaller of each pair of elements. */
  cwiseMin(other: Operand): Tensor {
    return tensorOf(combine(this, 'min', other, 'cwiseMin'));
  }

  /** The larger of each pair of elements. */
  cwiseMax(other: Operand): Tensor {
    return tensorOf(combine(this, 'max', other, 'cwiseMax'));
  }

  /** −x for each element x. */
  neg(): Tensor {
    return tensorOf(combine(this, 'mul', -1, 'neg'));
  }

  /** |x| for each element x. */
  abs(): Tensor {
    return tensorOf(transform(this, 'abs'));
  }

  /** √x for each element x. */
  sqrt(): Tensor {
    return tensorOf(transform(this, 'sqrt'));
  }

  /** 1 / √x for each element x. */
  rsqrt(): Tensor {
    return tensorOf(transform(this, 'rsqrt'));
  }

  /** x² for each element x. */
  square(): Tensor {
    return tensorOf(transform(this, 'square'));
  }

  /** 1 / x for each element x. */
  inverse(): Tensor {
    return tensorOf(transform(this, 'inverse'));
  }

  /** eˣ for each element x. */
  exp(): Tensor {
    return tensorOf(transform(this, 'exp'));
  }

  /** ln x for each element x. */
  log(): Tensor {
    return tensorOf(transform(this, 'log'));
  }

  /** 1 where this is greater, and 0 elsewhere. */
  gt(other: Operand): Tensor {
    return tensorOf(combine(this, 'gt', other));
  }

  /** 1 where this is greater or equal, and 0 elsewhere. */
  ge(other: Operand): Tensor {
    return tensorOf(combine(this, 'ge', other));
  }

  /** 1 where this is less, and 0 elsewhere. */
  lt(other: Operand): Tensor {
    return tensorOf(combine(this, 'lt', other));
  }

  /** 1 where this is less or equal, and 0 elsewhere. */
  le(other: Operand): Tensor {
    return tensorOf(combine(this, 'le', other));
  }

  /** 1 where the two are equal, and 0 elsewhere. */
  eq(other: Operand): Tensor {
    return tensorOf(combine(this, 'eq', other));
  }

  /** 1 where the two differ or either is NaN, and 0 elsewhere. */
  ne(other: Operand): Tensor {
    return tensorOf(combine(this, 'ne', other));
  }

  /** 1 where neither is 0, and 0 elsewhere. */
  and(other: Tensor): Tensor {
    return tensorOf(combine(this, 'and', other));
  }

  /** 0 where both are 0, and 1 elsewhere. */
  or(other: Tensor): Tensor {
    return tensorOf(combine(this, 'or', other));
  }

  /** `whereFalse` where this is 0, and `whereTrue` elsewhere. */
  select(whereTrue: Operand, whereFalse: Operand): Tensor {
    return tensorOf(select(this, whereTrue, whereFalse));
  }

  /** Calls `f` on each element, in storage order. */
  map(f: (value: number) => number): Tensor {
    return tensorOf(map(this, f));
  }

  /** The sum over `axes`, which are removed from the result. Like every reduction, it uses all the axes by default. */
  sum(axes?: Axes): Tensor {
    return tensorOf(reduce(this, 'sum', axes));
  }

  /** The mean over `axes`, or NaN if there are no elements. */
  mean(axes?: Axes): Tensor {
    return tensorOf(reduce(this, 'mean', axes));
  }

  /** The product over `axes`. */
  prod(axes?: Axes): Tensor {
    return tensorOf(reduce(this, 'prod', axes));
  }

  /** The largest element over `axes`, or −∞ if there are no elements. */
  maximum(axes?: Axes): Tensor {
    return tensorOf(reduce(this, 'max', axes, 'maximum'));
  }

  /** The smallest element over `axes`, or ∞ if there are no elements. */
  minimum(axes?: Axes): Tensor {
    return tensorOf(reduce(this, 'min', axes, 'minimum'));
  }

  /** 1 where no element over `axes` is 0. */
  all(axes?: Axes): Tensor {
    return tensorOf(quantify(this, 'all', axes));
  }

  /** 1 where some element over `axes` is not 0. */
  any(axes?: Axes): Tensor {
    return tensorOf(quantify(this, 'any', axes));
  }

  /** The sum of the elements whose indices along `axes` are equal. */
  trace(axes?: Axes): Tensor {
    return tensorOf(trace(this, axes));
  }

  /** Combines the elements over `axes` by calling `f` on each in storage order, starting from `initial`. */
  reduce(axes: Axes, f: (total: number, value: number) => number, initial: number): Tensor {
    return tensorOf(fold(this, axes, f, initial));
  }

  /** The position along `axis` of the first maximum, or of the first NaN if there is one. */
  argmax(axis: number): Tensor {
    return tensorOf(locate(this, 'max', axis));
  }

  /** The position along `axis` of the first minimum, or of the first NaN if there is one. */
  argmin(axis: number): Tensor {
    return tensorOf(locate(this, 'min', axis));
  }

  /** Running sums along `axis`. */
  cumsum(axis: number): Tensor {
    return tensorOf(scan(this, 'sum', axis));
  }

  /** Running products along `axis`. */
  cumprod(axis: number): Tensor {
    return tensorOf(scan(this, 'prod', axis));
  }

  /** Sums products over pairs of axes. The unpaired axes remain: first those of this tensor, and then the other's. */
  contract(other: Tensor, pairs: Pairs): Tensor {
    return tensorOf(contractWith(this, other, pairs));
  }

  /**
   * Slides axis k of the kernel along axes[k]. As in Eigen, the kernel is not flipped, and only the positions where it
   * lies wholly inside the tensor are kept.
   */
  convolve(kernel: Tensor, axes: Axes): Tensor {
    return tensorOf(convolve(this, kernel, axes));
  }

  /** The same elements in the same storage order. */
  reshape(dimensions: Axes): Tensor {
    return tensorOf(rearrange.reshape(this, dimensions));
  }

  /** Permutes the axes. Axis i of the result is axis `order[i]` of this tensor. */
  shuffle(order: Axes): Tensor {
    return tensorOf(rearrange.shuffle(this, order));
  }

  /** Every steps[k]th element along each axis k, from the first. */
  stride(steps: Axes): Tensor {
    return tensorOf(rearrange.stride(this, steps));
  }

  /** The rectangular block that starts at `offsets` and has the dimensions `extents`. */
  slice(offsets: Axes, extents: Axes): Tensor {
    return tensorOf(rearrange.slice(this, offsets, extents));
  }

  /** Overwrites the block that starts at `offsets` with `source`, which may share this tensor's memory. */
  setSlice(offsets: Axes, source: Tensor): this {
    rearrange.setSlice(this, offsets, source);
    return this;
  }

  /** The elements at position `offset` along `axis`. That axis is removed from the result. */
  chip(offset: number, axis: number): Tensor {
    return tensorOf(rearrange.chip(this, offset, axis));
  }

  /** Reverses the axes whose flags are true. */
  reverse(flags: readonly boolean[]): Tensor {
    return tensorOf(rearrange.reverse(this, flags));
  }

  /** Repeats the whole tensor factors[k] times along each axis k. */
  broadcast(factors: Axes): Tensor {
    return tensorOf(rearrange.broadcast(this, factors));
  }

  /** Joins `other` to the end of this tensor along `axis`. */
  concatenate(other: Tensor, axis: number): Tensor {
    return tensorOf(rearrange.concatenate(this, other, axis));
  }

  /** Adds zeros at both ends of each axis. */
  pad(padding: readonly (readonly [before: number, after: number])[]): Tensor {
    return tensorOf(rearrange.pad(this, padding));
  }

  /** Every block of these dimensions, stacked along a new last axis in the storage order of their corners. */
  extractPatches(dimensions: Axes): Tensor {
    return tensorOf(extractPatches(this, dimensions));
  }

  /**
   * Cuts each image into patches. This tensor's axes are (depth, rows, cols, batch), and the result's are (depth,
   * patchRows, patchCols, patches, batch). The patches are listed with their row varying fastest.
   */
  extractImagePatches(patchRows: number, patchCols: number, options?: ImagePatchOptions): Tensor {
    return tensorOf(extractImagePatches(this, patchRows, patchCols, options));
  }

  /** The table that `console.log` shows. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return formatTensor(this, depth);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Tensor';
  }
}
