import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { MatrixLike } from '../matrix/matrix.js';
import { readFinite, readRotationMatrix } from './arguments.js';
import { Quaternion, unitOf } from './quaternion.js';
import { planeRotation, Rotation2D } from './rotation-2d.js';
import type { Rows } from './rows.js';
import { rowsOf } from './unit-quaternions.js';

/**
 * A rotation in any accepted form. In two dimensions it may be an angle in radians. A matrix must be a rotation matrix.
 */
export type Rotation = number | Rotation2D | Quaternion | MatrixLike;

/** @internal */
export function readRotation(check: Check, what: string, value: unknown, dim: number): Rows {
  const wanted = dim === 2 ? 'an angle, a Rotation2D or a 2 × 2 matrix' : 'a Quaternion or a 3 × 3 matrix';
  const angle = value instanceof Rotation2D ? value.angle : value;
  const isPlanar = typeof angle === 'number';
  if (!isPlanar && !(value instanceof Quaternion)) return readRotationMatrix(check, what, value, dim, wanted);
  if (isPlanar !== (dim === 2))
    throw check.error('ERR_SHAPE', `expected ${what} to be ${wanted}, in ${dim} dimensions; got ${describe(value)}`);
  return isPlanar ? planeRotation(readFinite(check, what, angle)) : rowsOf(unitOf(check, what, value));
}
