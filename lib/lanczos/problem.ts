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
  /** Products with its polynomials, where several products cost less than a step of the search. */
  readonly polynomials?: Polynomials | undefined;
  /** Throws if xᵀ(A y) and yᵀ(A x) may not differ by this share of the largest value beside the `locked` vectors. */
  readonly checkAsymmetry?: ((asymmetry: number, locked: number) => void) | undefined;
}

/**
 * For the largest values of a map whose products keep the digits of small ones, once the vectors of far larger ones are
 * projected out.
 */
export interface Grading {
  /** One search gives the values down to this share of its largest, and leaves the others to the next. */
  readonly range: number;
  /** A value below `noise` times the largest, or times `magnitude` if that is more, is rounding error. */
  readonly noise: number;
  readonly magnitude: number;
  /** Rounding spreads the copies of a value by this times its square. A slow search stops short of telling them apart. */
  readonly blur?: number;
  /** Whether even the last search's vectors need one more product. */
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

/** As in block_lanczos.cpp: lower for a value that is wanted more. */
export function rankOf(value: number, which: Which): number {
  if (which === 'LM') return value > 0 ? -value : value * (1 - 1e-12);
  return which === 'LA' ? -value : value;
}

export function columnsOf(matrix: Matrix, first: number, count: number): Matrix {
  return matrix.block(0, first, matrix.rows, count);
}
