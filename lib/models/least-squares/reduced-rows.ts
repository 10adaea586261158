// A design's rows, reduced to what least squares needs of them. native/core/stats/reduction.h describes the arrays.

import type { Check } from '../../checks/check.js';
import { scratchNumbers } from '../../data/scratch.js';
import { type Columns, columnCount, partWidth, termWidth } from '../../design/columns.js';
import type { Design } from '../../design/design.js';
import { columnMajor } from '../../matrix/storage.js';
import type { ReducedRows, Uncertainty } from '../../native/model-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import type { Solved } from '../core/estimates.js';

/** Must equal kMinSparseColumns in native/core/design/design.cpp. */
const MIN_SPARSE_COLUMNS = 16;
/** Rows times columns squared. Below this a dense factorisation takes under a millisecond, and it refines its solution. */
const MIN_WIDE_WORK = 4e6;
/**
 * A second large factor is eliminated through its cross-product. A smaller tolerance would take that product's rounding
 * error for information.
 */
const MIN_SPARSE_TOLERANCE = 1e-8;

const NOTHING = new Float64Array();

/** How a design's rows are reduced. */
export interface Strategy {
  /** Whether large factors stay as codes, instead of being expanded to indicator columns. */
  readonly isWide: boolean;
  /** The first column and the width of the largest term of indicators, which is absorbed. */
  readonly absorbedAt: number;
  readonly groups: number;
  /** The number of columns that are not absorbed. */
  readonly others: number;
  readonly minTolerance: number;
}

export function denseStrategy(cols: number): Strategy {
  return { isWide: false, absorbedAt: 0, groups: 0, others: cols, minTolerance: 0 };
}

export function strategyFor(columns: Columns, rows: number): Strategy {
  const cols = columnCount(columns);
  if (rows * cols ** 2 < MIN_WIDE_WORK) return denseStrategy(cols);
  const { variables, terms, hasIntercept } = columns;
  let [first, sparseTerms, absorbedAt, groups] = [Number(hasIntercept), 0, 0, 0];
  for (const term of terms) {
    const factors = term.filter(({ variable }) => variables[variable].levels !== undefined);
    const cells = factors.reduce((count, part) => count * partWidth(variables[part.variable], part), 1);
    const areIndicators = factors.every(({ contrasts = 'none' }) => ['none', 'treatment', 'SAS'].includes(contrasts));
    if (areIndicators && cells >= MIN_SPARSE_COLUMNS) {
      sparseTerms++;
      if (factors.length === term.length && cells > groups) [absorbedAt, groups] = [first, cells];
    }
    first += termWidth(variables, term);
  }
  const minTolerance = sparseTerms > Math.sign(groups) ? MIN_SPARSE_TOLERANCE : 0;
  return { isWide: sparseTerms > 0, absorbedAt, groups, others: cols - groups, minTolerance };
}

function zeros(check: Check, rows: number, cols: number): Strided {
  return columnMajor(rows * cols === 0 ? NOTHING : scratchNumbers(check, rows, cols), rows, cols);
}

/** Allocates the reduction of up to `rows` rows. It starts as the reduction of no rows. */
export function newReduction(check: Check, { absorbedAt, groups, others }: Strategy, rows: number): ReducedRows {
  const width = others + 1;
  return [
    absorbedAt,
    zeros(check, groups, 1).data,
    zeros(check, width, groups),
    zeros(check, Math.min(rows, width), width),
  ];
}

/** @param triangle The R of √w [x y]. */
export function reductionOfTriangle(triangle: Strided): ReducedRows {
  return [0, NOTHING, columnMajor(NOTHING, triangle.cols, 0), triangle];
}

export function newUncertainty(check: Check, { groups, others }: Strategy, rows: number): Uncertainty {
  const cols = groups + others;
  return [
    scratchNumbers(check, cols),
    zeros(check, cols, Math.min(rows, others)),
    groups > 0 ? new Float64Array(cols) : NOTHING,
  ];
}

/** What a kernel wrote, without the columns of the root that it did not need. */
export function solvedOf(coefficients: Float64Array, [se, root, diagonal]: Uncertainty, rank: number): Solved {
  let cols = rank;
  for (let j = 0; j < diagonal.length; j++) if (diagonal[j] !== 0) cols--;
  return { coefficients, se, root: { dense: columnMajor(root.data, root.rows, cols), diagonal }, rank };
}

/** Reduces weighted rows again and again, as the steps of an iteration or the batches of a stream need. */
export class Reducer {
  #triesCrossProduct: boolean;

  /**
   * @param mayRound Whether about eleven digits are enough. The cross-product may then be used, which halves the work.
   */
  constructor(
    readonly check: Check,
    readonly strategy: Strategy,
    mayRound: boolean,
  ) {
    this.#triesCrossProduct = mayRound;
  }

  *reduce(design: Design, y: Float64Array, weights: Float64Array | undefined): Steps<ReducedRows> {
    const { isWide, others } = this.strategy;
    const reduced = newReduction(this.check, this.strategy, design.rows);
    // For few rows, the cross-product is no faster than a QR factorisation.
    const tries = this.#triesCrossProduct && design.rows > Math.max(1024, 8 * others);
    const suits = yield* kernel('reduceRows', [...design.arrays, y, weights, isWide, tries, ...reduced]);
    if (tries) this.#triesCrossProduct = suits;
    return reduced;
  }

  /** The reduction of no rows, to which `add` adds. */
  empty(): ReducedRows {
    return newReduction(this.check, this.strategy, Number.POSITIVE_INFINITY);
  }

  *add(total: ReducedRows, design: Design, y: Float64Array, weights: Float64Array | undefined): Steps<void> {
    yield* kernel('mergeReductions', [...total, ...(yield* this.reduce(design, y, weights))]);
  }

  tolerance(wanted: number): number {
    return Math.max(wanted, this.strategy.minTolerance);
  }

  /**
   * A dropped coefficient is 0.
   * @param held Where it is not NaN, the value at which a coefficient is held.
   */
  *solve(reduced: ReducedRows, tol: number, held?: Float64Array): Steps<Pick<Solved, 'coefficients' | 'rank'>> {
    const coefficients = new Float64Array(this.strategy.groups + this.strategy.others);
    const rank = yield* kernel('solveReduction', [...reduced, this.tolerance(tol), held, coefficients, undefined]);
    return { coefficients, rank };
  }

  /** With the standard errors for a dispersion of 1. */
  *solveFully(reduced: ReducedRows, tol: number): Steps<Solved> {
    const coefficients = new Float64Array(this.strategy.groups + this.strategy.others);
    const uncertainty = newUncertainty(this.check, this.strategy, reduced[3].rows + this.strategy.groups);
    const rank = yield* kernel('solveReduction', [
      ...reduced,
      this.tolerance(tol),
      undefined,
      coefficients,
      ...uncertainty,
    ]);
    return solvedOf(coefficients, uncertainty, rank);
  }
}
