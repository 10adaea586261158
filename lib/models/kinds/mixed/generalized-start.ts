// A generalised mixed model starts from the glm of its fixed effects.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { EigenstatError } from '../../../errors.js';
import { allocate, columnOf, newLayout } from '../../../matrix/storage.js';
import type { GlmRows } from '../../../native/model-kernels.js';
import { kernel, part, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { columnScales } from '../../least-squares/column-scales.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import { workingBasis } from '../../newton/working-basis.js';
import {
  type IrlsControl,
  type IrlsResult,
  irls,
  type Linearisation,
  type LinearPredictor,
  toleranceOf,
} from '../../reweighting/irls.js';

export const START_CONTROL: IrlsControl = { epsilon: 1e-8, maxIterations: 25, mustDescend: true, lacksStart: true };

export interface GeneralizedStart {
  /** NaN where a column is aliased. */
  readonly coefficients: Float64Array;
  /** Their linear predictor with the offset, and that of the step before. */
  readonly eta: Float64Array;
  readonly before: Float64Array;
  readonly deviance: number;
  /**
   * Combines the columns into ones that are orthonormal under the working weights. An estimate that runs to infinity
   * then has a column of its own, and its fading information is not lost to rounding.
   */
  readonly basis: Strided;
}

class FixedEffects implements LinearPredictor {
  readonly cols: number;
  eta: Float64Array;
  before: Float64Array;
  readonly weights: Float64Array;
  readonly #responses: Float64Array;
  readonly #reducer: Reducer;

  constructor(
    check: Check,
    readonly design: Design,
    readonly rows: GlmRows,
  ) {
    this.cols = design.cols;
    this.#reducer = new Reducer(check, strategyFor(design.columns, design.rows), true);
    [this.eta, this.before, this.weights, this.#responses] = [0, 1, 2, 3].map(() => allocate(check, design.rows, 1));
  }

  moveTo(coefficients: Float64Array | undefined): Steps<number> {
    const { design, rows, eta, weights } = this;
    return kernel('evaluateGlm', [...design.arrays, ...rows, coefficients, eta, weights, this.#responses]);
  }

  *linearise(): Steps<Linearisation> {
    [this.before, this.eta] = [this.eta, this.before];
    const reduced = yield* this.#reducer.reduce(this.design, this.#responses, this.weights);
    return {
      solve: (tol, held) => this.#reducer.solve(reduced, tol, held),
      solveFully: (tol) => this.#reducer.solveFully(reduced, tol),
    };
  }

  /** Moves as near as it can to one linear predictor for all rows, which lies well within the link's range. */
  *flatten(held: Float64Array): Steps<Pick<IrlsResult, 'coefficients' | 'deviance'>> {
    const offset = this.rows[5];
    yield* this.moveTo(undefined);
    const mean = (yield* total(this.eta)) / this.eta.length;
    const wanted = offset?.map((value) => mean - value) ?? this.#responses.fill(mean);
    const reduced = yield* this.#reducer.reduce(this.design, wanted, this.rows[3]);
    const { coefficients } = yield* this.#reducer.solve(reduced, toleranceOf(START_CONTROL), held);
    const deviance = yield* this.moveTo(coefficients);
    this.before.set(this.eta);
    return { coefficients, deviance };
  }
}

function* total(values: Float64Array): Steps<number> {
  return (yield* kernel('totalGlmRows', ['gaussian', 'identity', values, undefined, undefined, undefined, 0]))
    .weightedResponse;
}

/** Undefined where it finds no valid means, or ends at the edge of their range, which leaves no room for effects. */
function* fitInside(check: Check, predictor: FixedEffects, held: Float64Array): Steps<IrlsResult | undefined> {
  try {
    const result = yield* irls(check, predictor, START_CONTROL, { held });
    return result.shortenedSteps === 0 ? result : undefined;
  } catch (error) {
    if (error instanceof EigenstatError && error.code === 'ERR_NO_CONVERGENCE') return undefined;
    throw error;
  }
}

/** Undefined where no coefficients were found whose means the family and the link allow. */
export function* generalizedStart(
  check: Check,
  design: Design,
  rows: GlmRows,
  totalWeight: number,
): Steps<GeneralizedStart | undefined> {
  const scales = yield* part(0, 0.2, columnScales(check, design, rows[3], totalWeight));
  const held = scales.map((scale) => (Number.isNaN(scale) ? 0 : Number.NaN));
  const predictor = new FixedEffects(check, design, rows);
  const { coefficients, deviance } =
    (yield* part(0.2, 0.8, fitInside(check, predictor, held))) ?? (yield* part(0.8, 0.8, predictor.flatten(held)));
  if (Number.isNaN(deviance)) return undefined;

  const { eta, before, weights } = predictor;
  const workingWeight = yield* part(0.8, 0.8, total(weights));
  const working = yield* part(0.8, 1, workingBasis(check, design, weights, workingWeight, scales));
  const basis = newLayout(check, design.cols, working.free.length);
  for (const [k, j] of working.free.entries()) {
    columnOf(basis, k).set(columnOf(working.basis, j));
    yield* pause();
  }
  const known = coefficients.map((value, j) => (Number.isNaN(scales[j]) ? Number.NaN : value));
  return { coefficients: known, eta, before, deviance, basis };
}
