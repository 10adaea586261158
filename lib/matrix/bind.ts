import { Check } from '../checks/check.js';
import { type Matrix, type MatrixLike, matrixOf } from './matrix.js';
import { bind } from './reshape.js';
import type { VectorLike } from './vectors.js';

/**
 * Joins matrices side by side; a vector is one column. Unlike in R, a short vector is not repeated to fit.
 * @example
 * cbind([1, 1], [[2, 3], [4, 5]]).toArray(); // [[1, 2, 3], [1, 4, 5]]
 */
export function cbind(...parts: (MatrixLike | VectorLike)[]): Matrix {
  return matrixOf(bind(new Check('cbind'), parts, 'rows'));
}

/** Stacks matrices; a vector is one row. */
export function rbind(...parts: (MatrixLike | VectorLike)[]): Matrix {
  return matrixOf(bind(new Check('rbind'), parts, 'columns'));
}
