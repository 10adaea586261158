// Several responses on one design: its rows are factorised once, with the responses as further columns.
import type { Check } from '../../../checks/check.js';
import { scratchNumbers } from '../../../data/scratch.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { columnMajor } from '../../../matrix/storage.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { newReduction, reductionOfTriangle, type Strategy, strategyFor } from '../../least-squares/reduced-rows.js';
import { type LinearProblem, type LinearSolution, solveBy, solveWellConditioned, suitsCrossProduct } from './solve.js';

/**
 * A factorisation costs the square of its columns, so very many responses are taken in batches. With this many in
 * each, or as many as the design has columns, the time is linear in the responses.
 */
const MIN_BATCH = 64;

export function batchSize({ design }: ModelFrame): number {
  return Math.max(MIN_BATCH, strategyFor(design.columns, design.rows).others);
}

export class SharedReduction {
  /**
   * @param observations The number of rows with positive weight if the cross-product was accurate enough; otherwise 0.
   */
  private constructor(
    private readonly check: Check,
    private readonly strategy: Strategy,
    private readonly all: ReducedRows,
    private readonly levels: Float64Array,
    private readonly observations: number,
  ) {}

  /** @param y A column for each response. */
  static *of(check: Check, { design, weights, offset, schema }: ModelFrame, y: Strided): Steps<SharedReduction> {
    const strategy = strategyFor(design.columns, design.rows);
    const all = newReduction(check, { ...strategy, others: strategy.others + y.cols - 1 }, design.rows);
    const levels = new Float64Array(y.cols);
    const method = [strategy.isWide, suitsCrossProduct(design), schema.hasIntercept] as const;
    const observations = yield* kernel('reduceResponses', [
      ...design.arrays,
      y,
      weights,
      offset,
      ...method,
      ...all,
      levels,
    ]);
    return new SharedReduction(check, strategy, all, levels, observations);
  }

  /** The design's columns, and response k. */
  #reductionOf(k: number): ReducedRows {
    const {
      check,
      strategy: { others, groups, isWide },
      all: [absorbedAt, weights, means, within],
    } = this;
    const rows = isWide ? within.rows : Math.min(within.rows, others + 1);
    const own = columnMajor(scratchNumbers(check, rows, others + 1), rows, others + 1);
    const column = (j: number): Float64Array => within.data.subarray(j * within.rows, (j + 1) * within.rows);
    for (let j = 0; j <= others; j++) own.data.set(column(j < others ? j : others + k).subarray(0, rows), j * rows);
    // To keep a triangle, replace the part of the response that the design does not explain by its length.
    if (rows < within.rows) own.data[rows * (others + 1) - 1] = Math.hypot(...column(others + k).subarray(others));

    const ownMeans = columnMajor(scratchNumbers(check, others + 1, groups), others + 1, groups);
    for (let g = 0; g < groups; g++) {
      for (let j = 0; j <= others; j++)
        ownMeans.data[g * (others + 1) + j] = means.data[g * means.rows + (j < others ? j : others + k)];
    }
    return [absorbedAt, weights, ownMeans, own];
  }

  /** @param problem The problem of response k. */
  *solve(k: number, problem: LinearProblem, isAsync: boolean): Steps<LinearSolution> {
    const { check, strategy, observations } = this;
    const [reduced, level] = [this.#reductionOf(k), this.levels[k]];
    if (observations > 0) {
      const triangle = { ...reduced[3], data: reduced[3].data.slice() };
      triangle.data[triangle.rows * (triangle.cols - 1)] += level * triangle.data[0];
      const solution = yield* solveWellConditioned(
        check,
        problem,
        reductionOfTriangle(triangle),
        observations,
        isAsync,
      );
      if (solution !== undefined) return solution;
    }
    return yield* solveBy(check, problem, strategy, { reduced, level });
  }
}
