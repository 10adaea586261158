import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import type { VectorLike } from '../matrix/vectors.js';
import { readDirection, readFinite, readRotationMatrix, readVector, requireNoOverflow } from './arguments.js';
import { times, toMatrix } from './rows.js';
import { angleOf, between, conjugate, hamiltonProduct, multipleFromRows, rowsOf, slerp } from './unit-quaternions.js';
import { directionOf, dot, safeScale, scaled, toTyped, type Vector } from './vectors.js';

const CONSTRUCTOR = new Check('Quaternion');
const SELF = 'the quaternion';

function partsOf(check: Check, what: string, q: unknown): Vector {
  if (q instanceof Quaternion) return [q.w, q.x, q.y, q.z];
  throw check.mismatch('ERR_TYPE', what, 'a Quaternion', q);
}

/**
 * The parts of the unit quaternion that stands for the same rotation.
 * @internal
 */
export function unitOf(check: Check, what: string, q: unknown): Vector {
  const parts = partsOf(check, what, q);
  // Dividing by a length this close to 1 would only add rounding.
  const unit = Math.abs(dot(parts, parts) - 1) <= 2 * Number.EPSILON ? parts : directionOf(parts);
  if (unit !== undefined) return unit;
  throw check.error('ERR_VALUE', `expected ${what} to stand for a rotation; got a zero quaternion`);
}

function computed(check: Check, parts: Vector): Quaternion {
  requireNoOverflow(check, parts);
  return new Quaternion(parts[0], parts[1], parts[2], parts[3]);
}

/**
 * The immutable quaternion w + xi + yj + zk, which need not have length 1. Used as a rotation, it is treated as if it
 * were normalised, and a zero quaternion gives `ERR_VALUE`.
 * @example
 * Quaternion.fromAngleAxis(Math.PI / 2, [0, 0, 1]).apply([1, 0, 0]); // about [0, 1, 0]
 */
export class Quaternion {
  /** The real part. */
  readonly w: number;
  /** The coefficient of i. */
  readonly x: number;
  /** The coefficient of j. */
  readonly y: number;
  /** The coefficient of k. */
  readonly z: number;

  constructor(w: number, x: number, y: number, z: number) {
    refuseExtra('Quaternion', 4, arguments);
    this.w = readFinite(CONSTRUCTOR, 'w', w);
    this.x = readFinite(CONSTRUCTOR, 'x', x);
    this.y = readFinite(CONSTRUCTOR, 'y', y);
    this.z = readFinite(CONSTRUCTOR, 'z', z);
    Object.freeze(this);
  }

  /**
   * The rotation by `angle` about `axis`, by the right-hand rule. Only the direction of `axis` matters, and an axis of
   * length 0 gives `ERR_VALUE`.
   */
  static fromAngleAxis(angle: number, axis: VectorLike): Quaternion {
    const check = new Check('Quaternion.fromAngleAxis');
    const half = readFinite(check, 'angle', angle) / 2;
    return computed(check, [Math.cos(half), ...scaled(readDirection(check, 'axis', axis), Math.sin(half))]);
  }

  /**
   * The same rotation, as a quaternion of length 1.
   * @throws `ERR_VALUE` for a 3 × 3 matrix that scales, shears or reflects.
   */
  static fromRotationMatrix(m: MatrixLike): Quaternion {
    const check = new Check('Quaternion.fromRotationMatrix');
    return computed(check, multipleFromRows(readRotationMatrix(check, 'm', m, 3))).normalized();
  }

  /**
   * The smallest rotation that turns one direction into another. For opposite directions, it is one of the possible
   * half turns.
   */
  static fromTwoVectors(from: VectorLike, to: VectorLike): Quaternion {
    const check = new Check('Quaternion.fromTwoVectors');
    return computed(check, between(readDirection(check, 'from', from), readDirection(check, 'to', to)));
  }

  /** This quaternion, scaled to length 1. */
  normalized(): Quaternion {
    const check = new Check('Quaternion.normalized');
    return computed(check, unitOf(check, SELF, this));
  }

  /**
   * The inverse, which is the conjugate divided by the squared length.
   * @throws `ERR_SINGULAR` for a zero quaternion.
   */
  inverse(): Quaternion {
    const check = new Check('Quaternion.inverse');
    const parts = conjugate(partsOf(check, SELF, this));
    const scale = safeScale(parts);
    const safe = scaled(parts, scale);
    const squares = dot(safe, safe);
    if (squares === 0) throw check.error('ERR_SINGULAR', `expected ${SELF} to have an inverse; got a zero quaternion`);
    return computed(
      check,
      safe.map((part) => (part / squares) * scale),
    );
  }

  /** The Hamilton product. As a rotation, `other` acts first. */
  multiply(other: Quaternion): Quaternion {
    const check = new Check('Quaternion.multiply');
    return computed(check, hamiltonProduct(partsOf(check, SELF, this), partsOf(check, 'other', other)));
  }

  /** The rotated vector. */
  apply(vector: VectorLike): Float64Array {
    const check = new Check('Quaternion.apply');
    return toTyped(times(rowsOf(unitOf(check, SELF, this)), readVector(check, 'vector', vector, 3)));
  }

  /** Interpolates at a constant angular speed along the shorter arc, from this rotation at `t` = 0 to `other` at 1. */
  slerp(t: number, other: Quaternion): Quaternion {
    const check = new Check('Quaternion.slerp');
    return computed(check, slerp(unitOf(check, SELF, this), readFinite(check, 't', t), unitOf(check, 'other', other)));
  }

  /** The angle of the rotation between the two, from 0 to π. */
  angularDistance(other: Quaternion): number {
    const check = new Check('Quaternion.angularDistance');
    return angleOf(hamiltonProduct(unitOf(check, SELF, this), conjugate(unitOf(check, 'other', other))));
  }

  /** The rotation as an angle from 0 to π and a unit axis. If the angle is 0, the axis is the x axis. */
  toAngleAxis(): { angle: number; axis: Float64Array } {
    const unit = unitOf(new Check('Quaternion.toAngleAxis'), SELF, this);
    const [w, ...along] = unit;
    const axis = directionOf(w < 0 ? conjugate(unit).slice(1) : along) ?? [1, 0, 0];
    return { angle: angleOf(unit), axis: toTyped(axis) };
  }

  /** 3 × 3. */
  toRotationMatrix(): Matrix {
    return toMatrix(rowsOf(unitOf(new Check('Quaternion.toRotationMatrix'), SELF, this)));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Quaternion';
  }

  static {
    guardMethods('Quaternion', Quaternion.prototype, (value) => value instanceof Quaternion);
  }
}
