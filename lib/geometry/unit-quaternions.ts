import type { Rows } from './rows.js';
import { addScaled, cross, directionOf, dot, lengthOf, scaled, type Vector } from './vectors.js';

// Quaternions as [w, x, y, z]. All but the product and the conjugate need length 1.

export function hamiltonProduct([aw, ax, ay, az]: Vector, [bw, bx, by, bz]: Vector): Vector {
  // Terms that cancel in q q* are grouped, so that its vector part is exactly 0.
  return [
    aw * bw - (ax * bx + ay * by + az * bz),
    aw * bx + ax * bw + (ay * bz - az * by),
    aw * by + ay * bw + (az * bx - ax * bz),
    aw * bz + az * bw + (ax * by - ay * bx),
  ];
}

export function conjugate([w, x, y, z]: Vector): Vector {
  return [w, 0 - x, 0 - y, 0 - z];
}

/** From 0 to π. */
export function angleOf([w, ...axis]: Vector): number {
  return 2 * Math.atan2(lengthOf(axis), Math.abs(w));
}

export function rowsOf([w, x, y, z]: Vector): Rows {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

/**
 * A multiple of the quaternion of a rotation matrix: the row of 4 q qᵀ for a large element of q, which comes out
 * positive. Shoemake, "Animating rotation with quaternion curves" (1985), with Eigen's choice of element.
 */
export function multipleFromRows([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]: Rows): Vector {
  if (xx + yy + zz > 0) return [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy];
  if (zz > Math.max(xx, yy)) return [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz];
  if (yy > xx) return [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy];
  return [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx];
}

function anyPerpendicular(a: Vector): Vector {
  const sizes = a.map(Math.abs);
  return cross(a, [0, 0, 0].with(sizes.indexOf(Math.min(...sizes)), 1));
}

/**
 * The least rotation from one unit vector to another. Their sum and difference give the half angle and the axis, and
 * keep the digits that 1 + a · b and a × b lose where the two are nearly opposite or equal.
 */
export function between(a: Vector, b: Vector): Vector {
  const [sum, difference] = [addScaled(b, 1, a), addScaled(b, -1, a)];
  const [cos, sin] = [lengthOf(sum) / 2, lengthOf(difference) / 2];
  const isOpposite = cos < 4 * Number.EPSILON;
  const axis = directionOf(isOpposite ? anyPerpendicular(a) : cross(a, cos < sin ? sum : difference));
  if (axis === undefined) return [1, 0, 0, 0];
  return isOpposite ? [0, ...axis] : [cos, ...scaled(axis, sin)];
}

/** Interpolates along the shorter arc. The angle comes from two chords, since acos loses precision near 1. */
export function slerp(a: Vector, t: number, b: Vector): Vector {
  const near = dot(a, b) < 0 ? scaled(b, -1) : b;
  const angle = 2 * Math.atan2(lengthOf(addScaled(a, -1, near)), lengthOf(addScaled(a, 1, near)));
  if (angle === 0) return a;
  const share = (fraction: number): number => Math.sin(fraction * angle) / Math.sin(angle);
  return addScaled(scaled(a, share(1 - t)), share(t), near);
}
