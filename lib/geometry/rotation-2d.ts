import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import type { VectorLike } from '../matrix/vectors.js';
import {
  PRECISION,
  readFinite,
  readPrecision,
  readRotationMatrix,
  readVector,
  requireNoOverflow,
} from './arguments.js';
import { type Rows, times, toMatrix } from './rows.js';
import { toTyped } from './vectors.js';

const TURN = 2 * Math.PI;

/** @internal */
export function planeRotation(angle: number): Rows {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [
    [cos, 0 - sin],
    [sin, cos],
  ];
}

function smallest(angle: number): number {
  const rest = angle % TURN;
  return Math.abs(rest) > Math.PI ? rest - Math.sign(rest) * TURN : rest;
}

function angleOf(check: Check, other: unknown): number {
  if (other instanceof Rotation2D) return other.angle;
  throw check.mismatch('ERR_TYPE', 'other', 'a Rotation2D', other);
}

function computed(check: Check, angle: number): Rotation2D {
  requireNoOverflow(check, [angle]);
  return new Rotation2D(angle);
}

/**
 * An immutable counter-clockwise rotation of the plane.
 * @example
 * new Rotation2D(Math.PI / 2).apply([1, 0]); // about [0, 1]
 */
export class Rotation2D {
  /** The angle in radians, as it was given, even if it exceeds a whole turn. */
  readonly angle: number;

  constructor(angle: number) {
    refuseExtra('Rotation2D', 1, arguments);
    this.angle = readFinite(new Check('Rotation2D'), 'angle', angle);
    Object.freeze(this);
  }

  /**
   * The same rotation, as an angle.
   * @throws `ERR_VALUE` for a 2 × 2 matrix that scales, shears or reflects.
   */
  static fromRotationMatrix(m: MatrixLike): Rotation2D {
    const [[cos], [sin]] = readRotationMatrix(new Check('Rotation2D.fromRotationMatrix'), 'm', m, 2);
    return new Rotation2D(Math.atan2(sin, cos));
  }

  /** The same rotation's angle from −π to π. */
  smallestAngle(): number {
    return smallest(this.angle);
  }

  /** The same rotation's angle from 0 to 2π. */
  smallestPositiveAngle(): number {
    const rest = this.angle % TURN;
    return rest < 0 ? rest + TURN : Math.abs(rest);
  }

  /** The rotation by the opposite angle. */
  inverse(): Rotation2D {
    return new Rotation2D(0 - this.angle);
  }

  /** The rotation by the sum of the two angles. */
  multiply(other: Rotation2D): Rotation2D {
    const check = new Check('Rotation2D.multiply');
    return computed(check, this.angle + angleOf(check, other));
  }

  /** The rotated vector. */
  apply(vector: VectorLike): Float64Array {
    return toTyped(times(planeRotation(this.angle), readVector(new Check('Rotation2D.apply'), 'vector', vector, 2)));
  }

  /** Interpolates along the shorter arc, from this rotation at `t` = 0 to `other` at 1. */
  slerp(t: number, other: Rotation2D): Rotation2D {
    const check = new Check('Rotation2D.slerp');
    return computed(check, this.angle + readFinite(check, 't', t) * smallest(angleOf(check, other) - this.angle));
  }

  /** 2 × 2. */
  toRotationMatrix(): Matrix {
    return toMatrix(planeRotation(this.angle));
  }

  /**
   * As in Eigen, whether the angles differ by at most `precision` times the smaller angle. Angles that differ by a
   * whole turn count as different.
   */
  isApprox(other: Rotation2D, precision: number = PRECISION): boolean {
    const check = new Check('Rotation2D.isApprox');
    const [a, b] = [this.angle, angleOf(check, other)];
    const allowed = readPrecision(check, precision) * Math.min(Math.abs(a), Math.abs(b));
    return a === b || Math.abs(a - b) <= allowed;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Rotation2D';
  }

  static {
    guardMethods('Rotation2D', Rotation2D.prototype, (value) => value instanceof Rotation2D, { isApprox: 2 });
  }
}
