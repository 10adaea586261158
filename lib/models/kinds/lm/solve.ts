// The ways of solving a linear model, in memory or from the triangle of a stream.

import type { Check } from '../../../checks/check.js';
import { scratchNumbers } from '../../../data/scratch.js';
import type { Design } from '../../../design/design.js';
import type { Schema } from '../../../formula/schema.js';
import type { LinearModelFacts, LinearRows, LmMethodName, ReducedRows } from '../../../native/model-kernels.js';
import { kernel, part, ready, type Steps } from '../../../native/steps.js';
import type { Solved } from '../../core/estimates.js';
import {
  denseStrategy,
  newReduction,
  newUncertainty,
  type Strategy,
  solvedOf,
  strategyFor,
} from '../../least-squares/reduced-rows.js';

/**
 * The cross-product is first tried on a sample of rows. With this many rows, the trial costs far less than it saves.
 */
const MIN_CROSS_PRODUCT_ROWS = 32_768;
/** A wider design is seldom well enough conditioned for the cross-product. */
const MAX_CROSS_PRODUCT_COLS = 256;
/** The cross-product's share of the progress. The rest is for the residuals, or for the QR that replaces it. */
const CROSS_PRODUCT_SHARE = 0.4;

export interface LinearMethod {
  readonly method: LmMethodName;
  readonly tol: number;
}

export interface LinearProblem extends LinearMethod {
  readonly design: Design;
  readonly rows: LinearRows;
  /** A constant column of the design, or −1. */
  readonly interceptColumn: number;
}

export interface TriangleSolution {
  readonly solved: Solved;
  readonly facts: LinearModelFacts;
}

export interface RowValues {
  readonly fitted: Float64Array;
  readonly residuals: Float64Array;
}

export interface LinearSolution extends TriangleSolution {
  readonly reduced: ReducedRows;
  /** The rank tolerance that was applied. */
  readonly tol: number;
  values(): Steps<RowValues>;
}

export function* solveTriangle(
  check: Check,
  [, , , triangle]: ReducedRows,
  observations: number,
  { method, tol }: LinearMethod,
): Steps<TriangleSolution> {
  const coefficients = new Float64Array(triangle.cols - 1);
  const uncertainty = newUncertainty(check, denseStrategy(coefficients.length), triangle.rows);
  const [se, root] = uncertainty;
  const facts = yield* kernel('fitTriangle', [triangle, observations, method, tol, coefficients, se, root]);
  return { solved: solvedOf(coefficients, uncertainty, facts.rank), facts };
}

/** With the coefficients after the first `count` terms held at 0. */
export function* solveLeading(
  { assign }: Schema,
  reduced: ReducedRows,
  tol: number,
  count: number,
): Steps<Float64Array> {
  const held = Float64Array.from(assign, (owner) => (owner <= count ? Number.NaN : 0));
  const coefficients = new Float64Array(held.length);
  yield* kernel('solveReduction', [...reduced, tol, held, coefficients, undefined]);
  return coefficients;
}

function newRowValues(check: Check, { rows }: Design): RowValues {
  return { fitted: scratchNumbers(check, rows), residuals: scratchNumbers(check, rows) };
}

/**
 * Solves from a triangle so well conditioned that no refinement against the rows is needed. Returns undefined if a
 * column is dropped.
 * @param isAsync If so, the residuals are found at once, since a later call would block. Otherwise they wait to be
 *   asked for.
 */
export function* solveWellConditioned(
  check: Check,
  problem: LinearProblem,
  reduced: ReducedRows,
  observations: number,
  isAsync: boolean,
): Steps<LinearSolution | undefined> {
  const { design, rows, tol } = problem;
  const { solved, facts } = yield* part(0, 0, solveTriangle(check, reduced, observations, problem));
  if (facts.rank < design.cols) return undefined;

  let known: RowValues | undefined;
  function* values(): Steps<RowValues> {
    if (known !== undefined) return known;
    const found = newRowValues(check, design);
    yield* kernel('linearResiduals', [...design.arrays, ...rows, solved.coefficients, found.fitted, found.residuals]);
    known = found;
    return found;
  }
  if (isAsync) yield* values();
  return { solved, facts, reduced, tol, values };
}

/** Solves in one pass over the rows. Returns undefined if the columns are too ill conditioned for that. */
function* solveByCrossProduct(
  check: Check,
  problem: LinearProblem,
  isAsync: boolean,
): Steps<LinearSolution | undefined> {
  const { design, rows } = problem;
  const reduced = newReduction(check, denseStrategy(design.cols), design.rows);
  const reducing = kernel('reduceDistinctColumns', [...design.arrays, ...rows, reduced[3]]);
  const observations = yield* part(0, CROSS_PRODUCT_SHARE, reducing);
  if (observations === 0) return undefined;
  return yield* part(CROSS_PRODUCT_SHARE, 1, solveWellConditioned(check, problem, reduced, observations, isAsync));
}

export function suitsCrossProduct({ rows, cols }: Design): boolean {
  return rows >= MIN_CROSS_PRODUCT_ROWS && cols <= MAX_CROSS_PRODUCT_COLS;
}

/** @param given The rows, where they are already reduced, with this level taken out of the response. */
export function* solveBy(
  check: Check,
  problem: LinearProblem,
  strategy: Strategy,
  given?: { readonly reduced: ReducedRows; readonly level: number },
): Steps<LinearSolution> {
  const { design, rows, method, interceptColumn } = problem;
  const values = newRowValues(check, design);
  const { fitted, residuals } = values;
  const coefficients = scratchNumbers(check, design.cols);
  const reduced = given?.reduced ?? newReduction(check, strategy, design.rows);
  const uncertainty = newUncertainty(check, strategy, design.rows);
  const tol = Math.max(problem.tol, strategy.minTolerance);
  const facts = yield* kernel('fitLinearModel', [
    ...design.arrays,
    ...rows,
    method,
    tol,
    strategy.isWide,
    interceptColumn === 0,
    ...reduced,
    given?.level,
    coefficients,
    ...uncertainty,
    fitted,
    residuals,
  ]);
  // The residuals of an exact fit are rounding error. R gives zeros.
  if (facts.dfResidual === 0) residuals.set(residuals.map((residual, i) => (rows[1]?.[i] === 0 ? residual : 0)));
  return { solved: solvedOf(coefficients, uncertainty, facts.rank), facts, reduced, tol, values: () => ready(values) };
}

export function* solveLinear(check: Check, problem: LinearProblem, isAsync: boolean): Steps<LinearSolution> {
  const { design, method, interceptColumn } = problem;
  const strategy = strategyFor(design.columns, design.rows);
  if (suitsCrossProduct(design) && !strategy.isWide && method === 'ordered-qr' && interceptColumn <= 0) {
    const solution = yield* solveByCrossProduct(check, problem, isAsync);
    return solution ?? (yield* part(CROSS_PRODUCT_SHARE, 1, solveBy(check, problem, strategy)));
  }
  const solution = yield* solveBy(check, problem, strategy);
  // The methods differ only in how they treat dependent columns, and a wide fit treats them only as 'ordered-qr' does.
  if (!strategy.isWide || method === 'ordered-qr' || solution.facts.rank === design.cols) return solution;
  return yield* solveBy(check, problem, denseStrategy(design.cols));
}
