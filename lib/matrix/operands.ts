import type { Check } from '../checks/check.js';
import { readInstance, readMatrix, readRightHandSide, readSquareSubject, readSubject } from './arguments.js';
import { identity } from './construct.js';
import { type Matrix, matrixOf, toMatrix } from './matrix.js';
import { newLayout, unfilledLayout } from './storage.js';

// Versions of the functions in arguments.ts and storage.ts that return a Matrix, for code that needs its methods.

/** A new column-major matrix of zeros, for a kernel to fill. */
export function newMatrix(check: Check, rows: number, cols: number): Matrix {
  return matrixOf(newLayout(check, rows, cols));
}

/** A new column-major matrix that may hold anything, for a kernel that writes every cell. */
export function unfilledMatrix(check: Check, rows: number, cols: number): Matrix {
  return matrixOf(unfilledLayout(check, rows, cols));
}

export function newIdentity(check: Check, size: number): Matrix {
  return matrixOf(identity(check, size, size));
}

/** For an argument that is written to, which an array of rows cannot stand for. */
export function requireMatrix(check: Check, what: string, value: unknown, wanted?: string): Matrix {
  return toMatrix(readInstance(check, what, value, wanted));
}

/** A Matrix as it is, or a copy of an array of rows. */
export function asMatrix(check: Check, what: string, value: unknown, wanted?: string): Matrix {
  return toMatrix(readMatrix(check, what, value, wanted));
}

/** The call's main operand, which must not be empty. */
export function asSubject(check: Check, value: unknown): Matrix {
  return toMatrix(readSubject(check, value));
}

export function asSquareSubject(check: Check, value: unknown): Matrix {
  return toMatrix(readSquareSubject(check, value));
}

export interface RightHandSide {
  readonly matrix: Matrix;
  /** A new column-major result, in the form in which b came. */
  shapeLike(result: Matrix): Matrix | Float64Array;
}

/** The argument `b`, which must have as many rows as the call's main operand. */
export function asRightHandSide(check: Check, value: unknown, rows: number): RightHandSide {
  const { matrix, isVector } = readRightHandSide(check, value, rows);
  return { matrix: toMatrix(matrix), shapeLike: (result) => (isVector ? result.data : result) };
}
