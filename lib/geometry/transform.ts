import { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import { INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import type { VectorLike } from '../matrix/vectors.js';
import * as read from './arguments.js';
import { invert } from './inverse.js';
import { MODES, type Mode, modeOfMatrix, modeOfProduct, modeOnceDeformed } from './modes.js';
import { move } from './points.js';
import { polarOf } from './polar.js';
import { type Rotation, readRotation } from './rotation.js';
import {
  corner,
  diagonal,
  distanceFromOrthogonal,
  homogeneous,
  identity,
  product,
  type Rows,
  times,
  toMatrix,
  transposed,
} from './rows.js';
import { directionOf, toTyped } from './vectors.js';

/** The prefix of a method that applies its step on the left, and so after the transform. */
type Side = '' | 'pre';

const CONSTRUCTOR_KEY = Symbol();
const ROWS = Symbol('rows');
/**
 * An isometry that is further than this from orthogonal came from rounded cells, so its transpose is not its inverse.
 */
const ROUNDING = 16 * Number.EPSILON;

function inverseOf(check: Check, what: string, rows: Rows, isSingular: boolean): Rows {
  const inverse = isSingular ? undefined : invert(rows);
  if (inverse === undefined)
    throw check.error('ERR_SINGULAR', `expected ${what} to have an inverse; it is singular, and isStepSingular space`);
  read.requireNoOverflow(check, inverse.flat());
  return inverse;
}

/**
 * An immutable transform in two or three dimensions. A method such as `scale` adds a step that is applied to a point
 * before the existing transform, and a method such as `prescale` adds a step that is applied after it. The result's
 * mode depends only on the kinds of step, so even `scale(1)` makes an isometry affine.
 * @example
 * Transform.identity(2).translate([1, 0]).scale(2).apply([3, 4]); // [7, 8]
 */
export class Transform {
  /** The number of coordinates of a point. */
  readonly dim: 2 | 3;
  /** The kind of transform. */
  readonly mode: Mode;
  /**
   * The matrix, square in every mode. It is not a private field, which deep equality would overlook.
   * @internal
   */
  readonly [ROWS]: Rows;
  /** Whether one of its factors is singular. Rounding can hide that from the product's cells. */
  readonly #isSingular: boolean;
  /** Cached, since a mesh has many normals to transform. */
  #inverseOfLinear: Rows | undefined;

  private constructor(key: symbol, rows: Rows, mode: Mode, isSingular: boolean) {
    if (key !== CONSTRUCTOR_KEY) {
      throw new Check('Transform').error(
        'ERR_TYPE',
        'expected Transform.identity, Transform.fromMatrix or the like; got new Transform',
      );
    }
    this.dim = rows.length === 3 ? 2 : 3;
    this.mode = mode;
    this[ROWS] = rows;
    this.#isSingular = isSingular;
    Object.freeze(this);
  }

  static #of(check: Check, rows: Rows, mode: Mode, isSingular: boolean = false): Transform {
    for (const row of rows) read.requireNoOverflow(check, row);
    return new Transform(CONSTRUCTOR_KEY, rows, mode, isSingular);
  }

  /** The transform that changes nothing. The mode is 'affine' by default. */
  static identity(dim: 2 | 3, mode?: Mode): Transform {
    const check = new Check('Transform.identity');
    const size = check.integer('dim', dim, 2, 3) + 1;
    return Transform.#of(check, identity(size), check.choice('mode', mode, MODES) ?? 'affine');
  }

  /**
   * Copies a (dim + 1) × (dim + 1) matrix, whose last row may be left out. The default mode is 'affine' if the matrix
   * is affine, and 'projective' otherwise.
   * @throws `ERR_VALUE` if the matrix is not of the kind that `mode` names.
   */
  static fromMatrix(m: MatrixLike, mode?: Mode): Transform {
    const check = new Check('Transform.fromMatrix');
    const rows = read.readHomogeneous(check, 'm', m);
    const kind = modeOfMatrix(check, rows, check.choice('mode', mode, MODES));
    const toInvert = kind === 'projective' ? rows : corner(rows, rows.length - 1);
    return Transform.#of(check, rows, kind, kind !== 'isometry' && invert(toInvert) === undefined);
  }

  /** The affine transform that scales, then rotates, then translates. */
  static fromPositionOrientationScale(position: VectorLike, orientation: Rotation, scale: VectorLike): Transform {
    const check = new Check('Transform.fromPositionOrientationScale');
    const offset = read.readPosition(check, position);
    const rotation = readRotation(check, 'orientation', orientation, offset.length);
    const factors = read.readFactors(check, 'scale', scale, offset.length);
    const rows = homogeneous(product(rotation, diagonal(factors)), offset);
    return Transform.#of(check, rows, 'affine', factors.includes(0));
  }

  get #rows(): Rows {
    return this[ROWS];
  }

  get #linear(): Rows {
    return corner(this.#rows, this.dim);
  }

  /** The homogeneous matrix, with dim + 1 rows and columns. In 'affine-compact' mode the last row is left off. */
  matrix(): Matrix {
    return this.mode === 'affine-compact' ? this.affine() : toMatrix(this.#rows);
  }

  /** The first dim rows. */
  affine(): Matrix {
    return toMatrix(this.#rows.slice(0, this.dim));
  }

  /** The top left dim × dim corner. */
  linear(): Matrix {
    return toMatrix(this.#linear);
  }

  /** The first dim cells of the last column. */
  translation(): Float64Array {
    return toTyped(this.#rows.slice(0, this.dim).map((row) => row[this.dim]));
  }

  /**
   * The rotation that `computeRotationScaling` gives. As in Eigen, for an isometry it is the linear part, even if that
   * includes a reflection.
   */
  rotation(): Matrix {
    if (this.mode === 'isometry') return this.linear();
    return toMatrix(polarOf(new Check('Transform.rotation'), this.#linear).rotation);
  }

  #compose(check: Check, side: Side, step: Rows, mode: Mode = this.mode, isStepSingular: boolean = false): Transform {
    const rows = side === 'pre' ? product(step, this.#rows) : product(this.#rows, step);
    return Transform.#of(check, rows, mode, isStepSingular || this.#isSingular);
  }

  #scale(side: Side, factor: unknown, second: unknown): Transform {
    const check = new Check(`Transform.${side}scale`);
    // Refuse scale(x, y), as a canvas takes it, which would otherwise scale every axis by x.
    if (second !== undefined)
      throw check.error(
        'ERR_TYPE',
        'expected one factor, or one array with a factor for each axis; got several arguments',
      );
    const factors = read.readFactors(check, 'factor', factor, this.dim);
    return this.#compose(check, side, diagonal([...factors, 1]), modeOnceDeformed(this.mode), factors.includes(0));
  }

  #translate(side: Side, offset: unknown): Transform {
    const check = new Check(`Transform.${side}translate`);
    const step = homogeneous(identity(this.dim), read.readFiniteVector(check, 'offset', offset, this.dim));
    return this.#compose(check, side, step);
  }

  #rotate(side: Side, rotation: unknown): Transform {
    const check = new Check(`Transform.${side}rotate`);
    return this.#compose(check, side, homogeneous(readRotation(check, 'rotation', rotation, this.dim)));
  }

  #shear(side: Side, sx: unknown, sy: unknown): Transform {
    const check = new Check(`Transform.${side}shear`);
    if (this.dim !== 2) throw check.error('ERR_SHAPE', 'expected a transform in 2 dimensions to shear; got one in 3');
    const [below, above] = [read.readFinite(check, 'sx', sx), read.readFinite(check, 'sy', sy)];
    const shear = [
      [1, above],
      [below, 1],
    ];
    return this.#compose(check, side, homogeneous(shear), modeOnceDeformed(this.mode), below * above === 1);
  }

  /** Scales before this transform, by one factor or by a factor for each axis. */
  scale(factor: number | VectorLike): Transform;
  scale(factor: unknown, second?: unknown): Transform {
    return this.#scale('', factor, second);
  }

  /** Scales after this transform. */
  prescale(factor: number | VectorLike): Transform;
  prescale(factor: unknown, second?: unknown): Transform {
    return this.#scale('pre', factor, second);
  }

  /** Translates before this transform. */
  translate(offset: VectorLike): Transform {
    return this.#translate('', offset);
  }

  /** Translates after this transform. */
  pretranslate(offset: VectorLike): Transform {
    return this.#translate('pre', offset);
  }

  /** Rotates before this transform. */
  rotate(rotation: Rotation): Transform {
    return this.#rotate('', rotation);
  }

  /** Rotates after this transform. */
  prerotate(rotation: Rotation): Transform {
    return this.#rotate('pre', rotation);
  }

  /** Shears the plane before this transform: (x, y) becomes (x + sy · y, y + sx · x), which is Eigen's convention. */
  shear(sx: number, sy: number): Transform {
    return this.#shear('', sx, sy);
  }

  /** Shears the plane after this transform, by the same matrix as `shear`. */
  preshear(sx: number, sy: number): Transform {
    return this.#shear('pre', sx, sy);
  }

  #requireAlike(check: Check, other: unknown): void {
    if (typeof other !== 'object' || other === null || !(#rows in other))
      throw check.mismatch('ERR_TYPE', 'other', 'a Transform', other);
    if (other.dim !== this.dim)
      throw check.error('ERR_SHAPE', `expected other to be in ${this.dim} dimensions; got one in ${other.dim}`);
  }

  /** The product of two transforms, in which `other` is applied first. It has the more general of the two modes. */
  multiply(other: Transform): Transform {
    const check = new Check('Transform.multiply');
    this.#requireAlike(check, other);
    return this.#compose(check, '', other.#rows, modeOfProduct(this.mode, other.mode), other.#isSingular);
  }

  #invertLinear(check: Check): Rows {
    if (this.#inverseOfLinear === undefined) {
      const linear = this.#linear;
      const isOrthogonal = this.mode === 'isometry' && distanceFromOrthogonal(linear) <= ROUNDING;
      // A singular projective matrix can still have an invertible linear part.
      const isSingular = this.#isSingular && this.mode !== 'projective';
      this.#inverseOfLinear = isOrthogonal
        ? transposed(linear)
        : inverseOf(check, 'the linear part', linear, isSingular);
    }
    return this.#inverseOfLinear;
  }

  /**
   * The transform that undoes this one, in the same mode.
   * @throws `ERR_SINGULAR` if the transform is singular. A small scale or a large translation alone never causes that.
   */
  inverse(): Transform {
    const check = new Check('Transform.inverse');
    if (this.mode === 'projective')
      return Transform.#of(check, inverseOf(check, 'the matrix', this.#rows, this.#isSingular), this.mode);
    const linear = this.#invertLinear(check);
    const offset = times(linear, [...this.translation()]).map((value) => 0 - value);
    return Transform.#of(check, homogeneous(linear, offset), this.mode);
  }

  /** The polar decomposition linear = rotation · scaling. The scaling is symmetric, and includes any reflection. */
  computeRotationScaling(): { rotation: Matrix; scaling: Matrix } {
    const polar = polarOf(new Check('Transform.computeRotationScaling'), this.#linear);
    return { rotation: toMatrix(polar.rotation), scaling: toMatrix(polar.scaling('right')) };
  }

  /** The polar decomposition linear = scaling · rotation, with the same rotation as `computeRotationScaling`. */
  computeScalingRotation(): { scaling: Matrix; rotation: Matrix } {
    const polar = polarOf(new Check('Transform.computeScalingRotation'), this.#linear);
    return { scaling: toMatrix(polar.scaling('left')), rotation: toMatrix(polar.rotation) };
  }

  /** Transforms many points at once, each a column of `points`. `out` may be `points`, or overlap it. */
  apply(points: MatrixLike, options?: { out?: Matrix | undefined }): Matrix;
  /** Transforms one point, with the perspective division if the mode is 'projective'. */
  apply(point: VectorLike): Float64Array;
  apply(points: unknown, options?: unknown): Matrix | Float64Array {
    return move(this.#rows, this.mode === 'projective', points, options);
  }

  /** Maps a direction, which the translation does not affect. */
  applyToVector(vector: VectorLike): Float64Array {
    const check = new Check('Transform.applyToVector');
    return toTyped(times(this.#rows, read.readVector(check, 'vector', vector, this.dim)));
  }

  /**
   * Maps a surface's normal so that it stays perpendicular to the mapped surface, and gives it length 1. Zeros stay
   * zeros.
   */
  applyToNormal(normal: VectorLike): Float64Array {
    const check = new Check('Transform.applyToNormal');
    const given = read.readVector(check, 'normal', normal, this.dim);
    const moved = times(transposed(this.#invertLinear(check)), directionOf(given) ?? given);
    return toTyped(directionOf(moved) ?? moved);
  }

  /** As in Eigen, whether the matrices differ by at most `precision` times the smaller, in Frobenius norm. */
  isApprox(other: Transform, precision: number = read.PRECISION): boolean {
    const check = new Check('Transform.isApprox');
    this.#requireAlike(check, other);
    const [a, b] = [this, other].map((t) => (this.mode === other.mode ? t.matrix() : toMatrix(t.#rows)));
    return a.isApprox(b, read.readPrecision(check, precision));
  }

  /** The mode and the matrix, as `console.log` shows them. */
  toString(): string {
    return this[INSPECT](0);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    const title = `Transform ${this.dim}-D ${this.mode}`;
    return depth !== null && depth < 0 ? `[${title}]` : String(this.matrix()).replace(/^.*/, title);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Transform';
  }

  static {
    guardMethods('Transform', Transform.prototype, (value) => #isSingular in value, { isApprox: 2 });
  }
}
