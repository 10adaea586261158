import type { Check } from '../checks/check.js';
import { isArrayLike } from '../matrix/vectors.js';
import { readArrowVector } from './arrow.js';
import { isArrowVector } from './arrow-layout.js';
import { readCells, type TypedCells } from './cells.js';

/** Reads an array, a typed array or an Arrow vector. Undefined for anything else. */
export function readColumn(check: Check, what: string, column: unknown): TypedCells | undefined {
  if (Array.isArray(column)) return readCells(check, what, column);
  if (isArrowVector(column)) return readArrowVector(check, what, column);
  return isArrayLike(column) ? readCells(check, what, column) : undefined;
}
