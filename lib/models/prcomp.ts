import { type Check, MAX_SIZE } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { areDates, isData, numericMatrix } from '../data/numeric-matrix.js';
import { asTable, type Data } from '../data/table.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asMatrix, newMatrix } from '../matrix/operands.js';
import { requireCells } from '../matrix/shapes.js';
import { allocate } from '../matrix/storage.js';
import { type Heavy, heavy, plan } from '../native/heavy.js';
import type { Kernels } from '../native/kernels.js';
import { PrincipalComponents } from './principal-components.js';

/** The options of `prcomp`. */
export interface PrcompOptions {
  /** Subtract each column's mean; true by default. */
  center?: boolean | undefined;
  /** Divide each column by its standard deviation (without `center`, its root mean square); false by default. */
  scale?: boolean | undefined;
  /** The maximum number of components to keep in `rotation` and `x`. `sdev` always has every component. */
  rank?: number | undefined;
}

interface Variables {
  readonly x: Matrix;
  readonly names: readonly string[] | undefined;
  readonly dates?: readonly boolean[];
}

function readVariables(check: Check, input: unknown): Variables {
  if (!isData(input)) return { x: asMatrix(check, 'x', input), names: undefined };
  const table = asTable(check, 'x', input);
  const names = Object.freeze([...table.names()]);
  return { x: numericMatrix(check, 'x', table, names), names, dates: areDates(table, names) };
}

function faultError(check: Check, names: Variables['names'], fault: ReturnType<Kernels['principalComponents']>): Error {
  const { column, row, value } = fault;
  const what = `column ${describe(names?.[column] ?? column)} of x`;
  if (row < 0) {
    const problem = `expected ${what} to vary, so that it can be scaled; got the constant ${value}`;
    return check.error(names ? 'ERR_DATA' : 'ERR_VALUE', problem);
  }
  if (names && Number.isNaN(value))
    return check.error('ERR_DATA', `expected ${what} to be complete; got a missing value in row ${row}`);
  return check.error('ERR_NOT_FINITE', `expected ${what} to be finite; got ${value} in row ${row}`);
}

/**
 * Principal components, as R's `prcomp`, of a matrix or of all columns of data. Signs are fixed, so that in each column
 * of `rotation` the entry with the largest absolute value is positive.
 * @throws An error naming the column that is not numeric, not finite, or constant under `scale`.
 * @example
 * const pca = prcomp({ height: [1, 2, 3, 4], weight: [2, 1, 5, 4] }, { scale: true });
 * pca.predict([{ height: 2, weight: 3 }]);
 */
export const prcomp: Heavy<[x: MatrixLike | Data], PrcompOptions, PrincipalComponents> = heavy(
  { name: 'prcomp', operands: ['x'], options: ['center', 'scale', 'rank'] },
  ({ check, options }, input) => {
    const centres = check.flag('center', options.center) ?? true;
    const scales = check.flag('scale', options.scale) ?? false;
    const rank = options.rank === undefined ? MAX_SIZE : check.integer('rank', options.rank, 1, MAX_SIZE);
    const { x, names, dates } = readVariables(check, input);
    requireCells(check, 'x', x);

    const [center, scale] = [allocate(check, x.cols, 1), allocate(check, x.cols, 1)];
    const sdev = allocate(check, Math.min(x.rows, x.cols), 1);
    const rotation = newMatrix(check, x.cols, Math.min(rank, sdev.length));
    const scores = newMatrix(check, x.rows, rotation.cols);
    return plan('principalComponents', [x, centres, scales, center, scale, sdev, rotation, scores], (fault) => {
      if (fault.column >= 0) throw faultError(check, names, fault);
      return new PrincipalComponents({ sdev, rotation, x: scores, center, scale, names }, dates);
    });
  },
);
