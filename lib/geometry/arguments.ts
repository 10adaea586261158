import type { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import type { Matrix } from '../matrix/matrix.js';
import { asMatrix } from '../matrix/operands.js';
import { requireShape } from '../matrix/shapes.js';
import { asVector, isArrayLike, toCell } from '../matrix/vectors.js';
import { determinant, distanceFromOrthogonal, type Rows } from './rows.js';
import { directionOf, type Vector } from './vectors.js';

/** Eigen's default for `isApprox`. */
export const PRECISION = 1e-12;

/** How far a given matrix may be from orthogonal. Single precision passes, and so does 0.866 for cos 30°. */
const ORTHOGONAL_WITHIN = 1e-4;

export function readFinite(check: Check, what: string, value: unknown): number {
  const number = check.number(what, value);
  if (Number.isFinite(number)) return number;
  throw check.mismatch('ERR_NOT_FINITE', what, 'finite', value);
}

export function readPrecision(check: Check, value: unknown): number {
  const precision = check.number('precision', value);
  if (precision >= 0) return precision;
  throw check.mismatch('ERR_VALUE', 'precision', 'at least 0', value);
}

/** A copy of coordinates to be moved, in which NaN is a missing one. */
export function readVector(check: Check, what: string, value: unknown, length: number): Vector {
  const given = isArrayLike(value) && value.length > 0 ? value : asVector(check, what, value);
  if (given.length !== length)
    throw check.error('ERR_SHAPE', `expected ${what} to have length ${length}; got ${given.length}`);
  const vector: number[] = [];
  for (let k = 0; k < length; k++) {
    const element = given[k];
    vector.push(toCell(element) ?? check.number(`${what}[${k}]`, element));
  }
  return vector;
}

export function readFiniteVector(check: Check, what: string, value: unknown, length: number): Vector {
  const vector = readVector(check, what, value, length);
  const bad = vector.findIndex((element) => !Number.isFinite(element));
  if (bad >= 0) readFinite(check, `${what}[${bad}]`, vector[bad]);
  return vector;
}

/** A position in two or three dimensions. */
export function readPosition(check: Check, value: unknown): Vector {
  const position = asVector(check, 'position', value);
  if (position.length === 2 || position.length === 3)
    return readFiniteVector(check, 'position', position, position.length);
  throw check.error('ERR_SHAPE', `expected position to have length 2 or 3; got ${position.length}`);
}

/** In three dimensions, scaled to length 1. */
export function readDirection(check: Check, what: string, value: unknown): Vector {
  const direction = directionOf(readFiniteVector(check, what, value, 3));
  if (direction !== undefined) return direction;
  throw check.error('ERR_VALUE', `expected ${what} to have a direction; got a zero vector`);
}

/** A factor for each axis, or one for all. */
export function readFactors(check: Check, what: string, value: unknown, dim: number): Vector {
  if (typeof value === 'object' && value !== null) return readFiniteVector(check, what, value, dim);
  if (typeof value !== 'number') throw check.mismatch('ERR_TYPE', what, 'a number or an array of numbers', value);
  return new Array<number>(dim).fill(readFinite(check, what, value));
}

function finiteRows(check: Check, what: string, matrix: Matrix): Rows {
  return matrix.toArray().map((row, i) => readFiniteVector(check, `${what}[${i}]`, row, row.length));
}

export function requireOrthogonal(check: Check, what: string, wanted: string, rows: Rows): void {
  const distance = distanceFromOrthogonal(rows);
  if (distance <= ORTHOGONAL_WITHIN) return;
  const gap = Number.isFinite(distance) ? `${Number(distance.toPrecision(2))} away` : 'far';
  throw check.error(
    'ERR_VALUE',
    `expected ${what} to be ${wanted}, orthogonal to within ${ORTHOGONAL_WITHIN}; got one that scales or shears, ${gap} from that`,
  );
}

export function readRotationMatrix(check: Check, what: string, value: unknown, dim: number, wanted?: string): Rows {
  const matrix = asMatrix(check, what, value, wanted);
  requireShape(check, what, matrix, { rows: dim, cols: dim });
  const rows = finiteRows(check, what, matrix);
  requireOrthogonal(check, what, 'a rotation matrix', rows);
  if (determinant(rows) > 0) return rows;
  throw check.error('ERR_VALUE', `expected ${what} to be a rotation matrix; got a reflection, of determinant −1`);
}

/** A square matrix of 3 or 4 rows, or one without its last row, which is then that of an affine transform. */
export function readHomogeneous(check: Check, what: string, value: unknown): Rows {
  const matrix = asMatrix(check, what, value);
  const dim = matrix.cols - 1;
  if ((dim !== 2 && dim !== 3) || (matrix.rows !== dim && matrix.rows !== dim + 1)) {
    throw check.error(
      'ERR_SHAPE',
      `expected ${what} to be 3 × 3 or 2 × 3 in two dimensions, and 4 × 4 or 3 × 4 in three; got ${describeShape(matrix)}`,
    );
  }
  const rows = finiteRows(check, what, matrix);
  return matrix.rows > dim ? rows : [...rows, rows[0].map((_, j) => (j === dim ? 1 : 0))];
}

/** Checks a result that was computed from finite numbers. */
export function requireNoOverflow(check: Check, values: Vector): void {
  if (!values.every(Number.isFinite)) throw check.error('ERR_NOT_FINITE', 'expected a finite result; it overflows');
}
