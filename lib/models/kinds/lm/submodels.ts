// A linear model's rows are reduced once for all the terms in question, and each selection is solved on that.
import type { Check } from '../../../checks/check.js';
import { type Columns, columnCount } from '../../../design/columns.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { part, type Steps } from '../../../native/steps.js';
import {
  eachInTurn,
  type Refit,
  type Selection,
  type Submodel,
  type Submodels,
  selectedDesign,
} from '../../core/refit.js';
import { tabulate } from '../../core/rows.js';
import { ColumnIndex, unionOf } from '../../core/selections.js';
import { lossWithout, selectColumns, solveSelected, sumsOfSquares } from '../../least-squares/column-subsets.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import { numericResponse } from '../../least-squares/response.js';
import type { LinearEstimates } from './estimates.js';

/**
 * A scope up to this wide is reduced at once. A search may never reach most terms of a wider one, so those are reduced
 * on demand.
 */
const MAX_COLUMNS_AHEAD = 256;

interface Reduction {
  readonly columns: Columns;
  readonly reduced: ReducedRows;
  readonly tol: number;
  /** The number of rows as R's AIC counts them, including those of weight 0. */
  readonly rows: number;
}

function submodelOf(rank: number, deviance: number, rows: number): Submodel {
  return { rank, deviance, minusTwoLogLik: rows * Math.log(deviance / rows) };
}

function* solveAll(
  check: Check,
  { columns, reduced, tol, rows }: Reduction,
  selections: readonly Selection[],
  near: Selection | undefined,
  nearFit?: Submodel,
): Steps<Submodel[]> {
  const index = new ColumnIndex(columns.variables, columns);
  const reductionOf = (selection: Selection): ReducedRows =>
    selectColumns(check, reduced, index.positionsOf(selection));
  function* solveAfresh(selection: Selection): Steps<Submodel> {
    const { rank, residual } = yield* sumsOfSquares(reductionOf(selection), tol);
    return submodelOf(rank, residual, rows);
  }
  if (near === undefined) return yield* eachInTurn(selections, solveAfresh);

  const nearIndex = new ColumnIndex(columns.variables, near);
  const base = nearFit ?? (yield* part(0, 0, solveAfresh(near)));
  const isFullRank = base.rank > 0 && base.rank === nearIndex.cols;
  const solved = isFullRank ? yield* part(0, 0, solveSelected(check, reductionOf(near), tol)) : undefined;
  // Given the solution of `near`, dropping a few of its columns costs far less than factorising the rest.
  return yield* eachInTurn(selections, function* (selection) {
    const kept = nearIndex.positionsOf(selection);
    if (kept.includes(-1)) return yield* solveAfresh(selection);
    const dropped = nearIndex.otherThan(kept);
    if (dropped.length === 0) return base;
    if (solved === undefined || dropped.length > kept.length || dropped.some((j) => solved.root.diagonal[j] > 0))
      return yield* solveAfresh(selection);
    return submodelOf(kept.length, base.deviance + (yield* lossWithout(check, solved, dropped)), rows);
  });
}

function* reduceFrame(check: Check, frame: ModelFrame, selection: Selection, tol: number): Steps<Reduction> {
  const design = selectedDesign(frame.design, selection);
  const { columns, rows } = design;
  const { weights, offset } = frame;
  const y = numericResponse(check, frame);
  const reducer = new Reducer(check, strategyFor(columns, rows), false);
  const reduced = yield* reducer.reduce(design, offset ? tabulate(rows, (i) => y[i] - offset[i]) : y, weights);
  return { columns, reduced, tol: reducer.tolerance(tol), rows };
}

function submodelsOver(check: Check, frame: ModelFrame, largest: Selection, tol: number): Submodels {
  const { variables } = frame.design.columns;
  const ahead = columnCount({ ...largest, variables }) <= MAX_COLUMNS_AHEAD ? [largest] : [];
  let reduction: Reduction | undefined;
  return function* (selections, near) {
    // A factor's coding in one term depends on the other terms, so even a term of `largest` may come in a new form.
    const needed = unionOf(near ? [near, ...selections] : selections);
    if (reduction === undefined || new ColumnIndex(variables, reduction.columns).positionsOf(needed).includes(-1))
      reduction = yield* part(0, 0.9, reduceFrame(check, frame, unionOf([needed, ...ahead]), tol));
    return yield* part(0.9, 1, solveAll(check, reduction, selections, near));
  };
}

/**
 * @param rows The number of rows that were reduced.
 * @param frameWithConstant The frame, where the first column is constant. The fit may then have taken a constant out
 * of the reduction's response, so a selection without that column needs the rows again.
 */
export function linearRefit(
  estimates: LinearEstimates,
  reduced: ReducedRows,
  tol: number,
  rows: number,
  frameWithConstant?: ModelFrame,
): Refit {
  const { schema } = estimates;
  const own = submodelOf(estimates.rank, estimates.deviance, rows);
  function* ownSubmodels(check: Check, selections: readonly Selection[], near?: Selection): Steps<Submodel[]> {
    const index = new ColumnIndex(schema.variables, schema);
    const apart = frameWithConstant ? selections.filter((selection) => index.positionsOf(selection)[0] !== 0) : [];
    const refits =
      frameWithConstant && apart.length > 0
        ? yield* part(0, 0.5, submodelsOver(check, frameWithConstant, schema, tol)(apart, near))
        : [];
    const others = selections.filter((selection) => !apart.includes(selection));
    const reduction = { columns: schema, reduced, tol, rows };
    const fits = yield* part(0.5, 1, solveAll(check, reduction, others, near, near === schema ? own : undefined));
    return selections.map((selection) => (apart.includes(selection) ? refits : fits).shift() as Submodel);
  }
  return {
    own,
    submodels: (check) => (selections, near) => ownSubmodels(check, selections, near),
    over: (check, frame, largest) => submodelsOver(check, frame, largest, tol),
  };
}
