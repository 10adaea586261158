import type { Check } from '../checks/check.js';
import { requireOrthogonal } from './arguments.js';
import { corner, type Rows } from './rows.js';

/** The kind of a transform. 'affine-compact' is the same as 'affine', but its matrix has no last row. */
export type Mode = 'isometry' | 'affine' | 'affine-compact' | 'projective';

/** Narrowest first, in the order in which Eigen's products widen. */
export const MODES: readonly Mode[] = ['isometry', 'affine-compact', 'affine', 'projective'];

export function modeOfProduct(a: Mode, b: Mode): Mode {
  return MODES.indexOf(a) > MODES.indexOf(b) ? a : b;
}

/** The mode after a scaling or a shear, whatever its factors. */
export function modeOnceDeformed(mode: Mode): Mode {
  return mode === 'isometry' ? 'affine' : mode;
}

/** The mode of a square matrix: `wanted` if it is of that mode, and by default 'affine' or else 'projective'. */
export function modeOfMatrix(check: Check, rows: Rows, wanted: Mode | undefined): Mode {
  const dim = rows.length - 1;
  // Compare exactly, since whether a cell of this row is small depends on the units.
  const isAffine = rows[dim].every((cell, j) => cell === (j === dim ? 1 : 0));
  const mode = wanted ?? (isAffine ? 'affine' : 'projective');
  if (!isAffine && mode !== 'projective') {
    throw check.error(
      'ERR_VALUE',
      `expected the last row of m to be [${'0, '.repeat(dim)}1] for mode '${mode}'; got [${rows[dim].join(', ')}], which is projective`,
    );
  }
  if (mode === 'isometry') requireOrthogonal(check, 'the linear part of m', 'that of an isometry', corner(rows, dim));
  return mode;
}
