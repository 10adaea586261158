import type { Check } from '../../../checks/check.js';
import { rowName } from '../../../data/chunk-check.js';
import { type Design, designOfMatrix } from '../../../design/design.js';
import { EigenstatError } from '../../../errors.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { apply, type LazyColumn, stored } from '../../../formula/lazy/columns.js';
import { evaluateRows } from '../../../formula/lazy/program.js';
import { allocate, columnMajor } from '../../../matrix/storage.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { part, type Steps } from '../../../native/steps.js';
import { dataRow } from '../../core/rows.js';
import { denseStrategy, Reducer } from '../../least-squares/reduced-rows.js';
import type { Curve } from './curve.js';
import { derivativesOf } from './derivatives.js';

/** A curve's residuals and gradient on a frame's rows, which each move overwrites. */
export class CurveRows {
  readonly residuals: Float64Array;
  /** A column for each parameter. */
  readonly gradient: Design;
  readonly reducer: Reducer;
  readonly #residual: LazyColumn;
  readonly #derivatives: readonly LazyColumn[];

  constructor(
    private readonly check: Check,
    private readonly frame: ModelFrame,
    y: Float64Array,
    private readonly curve: Curve,
  ) {
    const { length } = curve.parameters;
    this.residuals = allocate(check, y.length, 1);
    this.gradient = designOfMatrix(columnMajor(allocate(check, y.length, length), y.length, length));
    this.reducer = new Reducer(check, denseStrategy(length), true);
    this.#residual = apply('-', stored(y), curve.mean);
    this.#derivatives = derivativesOf(curve.mean, curve.parameters);
  }

  /** Evaluates the residuals and gradient at `parameters`. Returns a row in which something is not finite, or −1. */
  moveTo(parameters: Float64Array): Steps<number> {
    this.curve.at.set(parameters);
    const targets = [
      { columns: [this.#residual], into: this.residuals },
      { columns: this.#derivatives, into: this.gradient.arrays[0].data },
    ];
    return evaluateRows(this.check, this.residuals.length, targets, { stopsAtGap: true });
  }

  /** The triangle of the weighted gradient and residuals; undefined where they are not finite. */
  *linearise(parameters: Float64Array): Steps<ReducedRows | undefined> {
    if ((yield* part(0, 0.6, this.moveTo(parameters))) >= 0) return undefined;
    try {
      return yield* part(0.6, 1, this.reducer.reduce(this.gradient, this.residuals, this.frame.weights));
    } catch (error) {
      if (error instanceof EigenstatError && error.code === 'ERR_NOT_FINITE') return undefined;
      throw error;
    }
  }

  /** Says why `linearise` gave nothing at these parameters. */
  *describeFault(parameters: Float64Array, names: readonly string[]): Steps<string> {
    const { check, frame, curve, residuals } = this;
    curve.at.set(parameters);
    for (const [j, column] of [curve.mean, ...this.#derivatives].entries()) {
      const row = yield* evaluateRows(check, residuals.length, [{ columns: [column], into: residuals }]);
      if (row < 0) continue;
      const what = j === 0 ? 'it' : `its derivative by ${names[j - 1]}`;
      return `${what} is ${residuals[row]} in ${rowName(check, dataRow(frame, row))} of data`;
    }
    return 'its sum of squares overflows';
  }
}
