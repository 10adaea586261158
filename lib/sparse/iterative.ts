import { describe, listChoices } from '../checks/describe.js';
import { requireCells, requireSquare } from '../matrix/shapes.js';
import { allocate } from '../matrix/storage.js';
import { asVectorAlong, type VectorLike } from '../matrix/vectors.js';
import { type Call, heavy, heavySteps, plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';
import type { IterativeMethod, PreconditionerName } from '../native/sparse-kernels.js';
import { shapeOf } from './compressed.js';
import { solveByProducts } from './iterate-operator.js';
import { asOperator, isOperator, type Operator } from './operator.js';
import { asSparse, type SparseMatrix } from './sparse-matrix.js';

/** The options of the iterative solvers. */
export interface IterativeOptions {
  /**
   * The relative residual at which to stop; 1e-10 by default. A solver that never gets there throws
   * `ERR_NO_CONVERGENCE`.
   */
  tolerance?: number | undefined;
  /** By default twice the number of columns, and at least 1,000. */
  maxIterations?: number | undefined;
  /** Where to start; zeros by default. */
  guess?: VectorLike | undefined;
  /** The default is Eigen's, 'diagonal'. An `Operator` has no cells to make one from, so it takes only 'none'. */
  preconditioner?: 'none' | 'diagonal' | 'incomplete-cholesky' | 'incomplete-lu' | undefined;
}

/** What an iterative solver gives. */
export interface IterativeResult {
  /** The solution. */
  x: Float64Array;
  /** The steps that it took. */
  iterations: number;
  /** ‖b − A x‖ / ‖b‖, computed afresh from x. For least squares, ‖Aᵀ(b − A x)‖ / ‖Aᵀb‖. */
  error: number;
}

/** The type of `conjugateGradient`, `biCGSTAB` and `leastSquaresConjugateGradient`. */
export interface IterativeSolver {
  (a: SparseMatrix | Operator, b: VectorLike, options?: IterativeOptions): IterativeResult;
  /** The same result, bit for bit, computed on another thread. */
  async(a: SparseMatrix | Operator, b: VectorLike, options?: IterativeOptions & AsyncOptions): Promise<IterativeResult>;
}

const PRECONDITIONERS = ['none', 'diagonal', 'incomplete-cholesky', 'incomplete-lu'] as const;
const OPTIONS = ['tolerance', 'maxIterations', 'guess', 'preconditioner'] as const;

/** The preconditioners that a method cannot use, and why. */
type Unsuited = Partial<Record<PreconditionerName, string>>;

const NEED_CELLS: Unsuited = Object.fromEntries(
  PRECONDITIONERS.slice(1).map((kind) => [kind, 'needs the cells of a, and an Operator has none']),
);

function readSystem(
  { check, options }: Call<(typeof OPTIONS)[number]>,
  shape: { rows: number; cols: number },
  right: unknown,
  unsuited: Unsuited,
) {
  requireCells(check, 'a', shape);
  if (check.name !== 'leastSquaresConjugateGradient') requireSquare(check, 'a', shape);
  const b = asVectorAlong(check, 'b', right, shape.rows, 'row');

  const { guess: givenGuess, maxIterations: givenMost = Math.max(1000, 2 * shape.cols) } = options;
  const guess = givenGuess === undefined ? undefined : asVectorAlong(check, 'guess', givenGuess, shape.cols, 'column');
  const maxIterations = check.integer('maxIterations', givenMost, 0, Number.MAX_SAFE_INTEGER);
  const tolerance = check.tolerance('tolerance', options.tolerance) ?? 1e-10;
  const preconditioner =
    check.choice('preconditioner', options.preconditioner, PRECONDITIONERS) ??
    (unsuited.diagonal ? 'none' : 'diagonal');
  if (preconditioner in unsuited) {
    const suited = listChoices(PRECONDITIONERS.filter((kind) => !(kind in unsuited)).map(describe));
    const got = `${describe(preconditioner)}, which ${unsuited[preconditioner]}`;
    throw check.error('ERR_VALUE', `expected preconditioner to be ${suited}; got ${got}`);
  }
  return { b, guess, preconditioner, tolerance, maxIterations };
}

function iterativeSolver(name: IterativeMethod, unsuited: Unsuited): IterativeSolver {
  const signature = { name, operands: ['a', 'b'], options: OPTIONS };
  const ofMatrix = heavy(signature, (call, given, right) => {
    const a = asSparse(call.check, 'a', given);
    const { b, guess, preconditioner, tolerance, maxIterations } = readSystem(call, shapeOf(a), right, unsuited);
    const x = allocate(call.check, a[1], 1);
    return plan(
      'sparseIterate',
      [name, ...a, b, guess, preconditioner, tolerance, maxIterations, x],
      (convergence) => ({ x, ...convergence }),
    );
  });
  const ofOperator = heavySteps(signature, (call, given, right) => {
    const a = asOperator(call.check, given as object, name === 'leastSquaresConjugateGradient');
    const { b, guess, tolerance, maxIterations } = readSystem(call, a, right, NEED_CELLS);
    return solveByProducts(call.check, a, [name, a.rows, a.cols, tolerance, maxIterations], b, guess);
  });
  const formFor = ([a]: unknown[]) => (isOperator(a) ? ofOperator : ofMatrix);
  const solve = (...args: unknown[]): IterativeResult => formFor(args)(...args);
  solve.async = async (...args: unknown[]): Promise<IterativeResult> => await formFor(args).async(...args);
  return Object.defineProperty(solve, 'name', { value: name });
}

/**
 * Solves a x = b for a positive definite matrix, given whole or as one triangle.
 * @throws `ERR_NOT_SYMMETRIC`, `ERR_NOT_POSITIVE_DEFINITE`, `ERR_NO_CONVERGENCE`.
 * @example
 * conjugateGradient(SparseMatrix.fromDense([[4, 2], [2, 10]]), [6, 12]).x; // Float64Array [1, 1]
 */
export const conjugateGradient: IterativeSolver = iterativeSolver('conjugateGradient', {
  'incomplete-lu': 'is not symmetric',
});

/**
 * Solves a x = b for any square matrix. 'incomplete-cholesky' needs a positive definite one, given whole.
 * @throws `ERR_NO_CONVERGENCE`.
 */
export const biCGSTAB: IterativeSolver = iterativeSolver('biCGSTAB', {});

/**
 * Minimises ‖a x − b‖ for a matrix of any shape, without forming aᵀa.
 * @throws `ERR_NO_CONVERGENCE`.
 */
export const leastSquaresConjugateGradient: IterativeSolver = iterativeSolver('leastSquaresConjugateGradient', {
  'incomplete-cholesky': 'would need the product aᵀa',
  'incomplete-lu': 'would need the product aᵀa',
});
