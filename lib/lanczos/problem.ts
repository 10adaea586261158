import type { Matrix } from '../matrix/matrix.js';
import type { Steps } from '../native/steps.js';
import type { Chebyshev, Which } from '../native/truncated-kernels.js';

/** Where the search stands when it asks for a product. */
export interface Stage {
  /** The product's share of the call's progress. */
  readonly from: number;
  readonly to: number;
  /** How many products came before. */
  readonly products: number;
  /** Whether the product must keep the digits of values far below the largest. */
  readonly isPrecise: boolean;
}

/** Writes every cell of y, and leaves x as it is. */
export type Product = (x: Matrix, y: Matrix, stage: Stage) => Steps<void>;

export interface Interval {
  readonly lowest: number;
  readonly highest: number;
}

export interface Polynomials {
  /** Limits on the eigenvalues, which may be infinite. */
  readonly bounds: Interval;
  times(polynomial: Chebyshev): Product;
}

/** A symmetric matrix, known by its products with blocks of vectors. */
export interface SymmetricMap {
  readonly size: number;
  /** How many vectors it should multiply at a time. */
  readonly width: number;
  readonly times: Product;
  /** Products with polynomials of the matrix. Given only where several products cost less than a step of the search. */
  readonly polynomials?: Polynomials | undefined;
  /**
   * Throws if `asymmetry` is too large. It is the difference between xᵀ(A y) and yᵀ(A x), relative to the largest
   * eigenvalue other than those of the `locked` vectors, which have already been found.
   */
  readonly checkAsymmetry?: ((asymmetry: number, locked: number) => void) | undefined;
}

/**
 * Settings for finding the largest eigenvalues when they span many orders of magnitude. The map's products must be
 * accurate for small eigenvalues once the eigenvectors of much larger ones have been projected out.
 */
export interface Grading {
  /** One search gives the values down to this share of its largest, and leaves the others to the next. */
  readonly range: number;
  /** A value below `noise` times the largest, or times `magnitude` if that is more, is rounding error. */
  readonly noise: number;
  readonly magnitude: number;
  /**
   * Rounding separates the copies of a repeated eigenvalue λ by about this times λ². A slow search loosens its
   * tolerance so that it need not tell them apart.
   */
  readonly roundingSpread?: number;
  /** Whether to call `Search.purify` after every search, even one that left no smaller eigenvalues to the next. */
  readonly alwaysPurifies?: boolean;
}

export interface Goal {
  readonly count: number;
  readonly which: Which;
  readonly tolerance: number;
  readonly maxSteps: number;
  /** What to do about ERR_NO_CONVERGENCE. */
  readonly advice: string;
  readonly seed?: number;
  readonly graded?: Grading;
}

/** As in block_lanczos.cpp: one search resolves values down to this share of its largest. */
export const RANGE = 1e-4;

/** The sort key of an eigenvalue, as in block_lanczos.cpp. The most wanted eigenvalue has the lowest key. */
export function rankOf(value: number, which: Which): number {
  if (which === 'LM') return value > 0 ? -value : value * (1 - 1e-12);
  return which === 'LA' ? -value : value;
}

export function columnsOf(matrix: Matrix, first: number, count: number): Matrix {
  return matrix.block(0, first, matrix.rows, count);
}
