// A generalised mixed model starts from the glm of its fixed effects.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { EigenstatError } from '../../../errors.js';
import { allocate, columnOf, newLayout } from '../../../matrix/storage.js';
import type { GlmRows, GlmSums, GlmTotals } from '../../../native/model-kernels.js';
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

const CONTROL: IrlsControl = { epsilon: 1e-8, maxIterations: 25, mustDescend: true, lacksStart: true };

export interface GeneralizedStart {
  /** NaN where a column is aliased. */
  readonly coefficients: Float64Array;
  /** Their linear predictor, with the offset. */
  readonly eta: Float64Array;
  /** Rows that are on their way to being fitted exactly. Random effects are penalised, so they cannot change that. */
  readonly separatedRows: number;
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

  /**
   * Moves to the coefficients whose linear predictor is as nearly constant as possible, and so well within the link's
   * range. Gives undefined where the offset still takes it outside.
   */
  *flatten(held: Float64Array): Steps<Float64Array | undefined> {
    const offset = this.rows[5];
    yield* this.moveTo(undefined);
    const mean = (yield* total(this.eta)) / this.eta.length;
    const wanted = offset?.map((value) => mean - value) ?? this.#responses.fill(mean);
    const reduced = yield* this.#reducer.reduce(this.design, wanted, this.rows[3]);
    const { coefficients } = yield* this.#reducer.solve(reduced, toleranceOf(CONTROL), held);
    return Number.isNaN(yield* this.moveTo(coefficients)) ? undefined : coefficients;
  }
}

function* total(values: Float64Array): Steps<number> {
  return (yield* kernel('totalGlmRows', ['gaussian', 'identity', values, undefined, undefined, undefined, 0]))
    .weightedResponse;
}

export function summarise(
  rows: GlmRows,
  { weight, weightedResponse, observations, repeated }: GlmTotals,
  { before, eta }: { readonly before: Float64Array; readonly eta: Float64Array },
  deviance: number,
): Steps<GlmSums> {
  const outcome = [weight, weightedResponse, observations, repeated, deviance, CONTROL.epsilon, true] as const;
  return kernel('summariseGlm', [...rows, before, eta, ...outcome]);
}

/** From R's start, or from a flat one where that leads out of the link's range. */
function* fitGlm(check: Check, predictor: FixedEffects, held: Float64Array): Steps<IrlsResult | undefined> {
  try {
    return yield* irls(check, predictor, CONTROL, { held });
  } catch (error) {
    if (!(error instanceof EigenstatError) || error.code !== 'ERR_NO_CONVERGENCE') throw error;
    const coefficients = yield* predictor.flatten(held);
    return coefficients && (yield* irls(check, predictor, CONTROL, { coefficients, isOwn: true, held }));
  }
}

/** Undefined where no coefficients were found whose means the family and the link allow. */
export function* generalizedStart(
  check: Check,
  design: Design,
  rows: GlmRows,
  totals: GlmTotals,
): Steps<GeneralizedStart | undefined> {
  const scales = yield* part(0, 0.2, columnScales(check, design, rows[3], totals.weight));
  const held = scales.map((scale) => (Number.isNaN(scale) ? 0 : Number.NaN));
  const predictor = new FixedEffects(check, design, rows);
  const glm = yield* part(0.2, 0.8, fitGlm(check, predictor, held));
  if (glm === undefined) return undefined;
  const { separatedRows } = yield* part(0.8, 0.8, summarise(rows, totals, predictor, glm.deviance));
  // At the edge of the link's range there is no room for random effects.
  const flat = glm.shortenedSteps > 0 ? yield* part(0.8, 0.8, predictor.flatten(held)) : undefined;
  if (glm.shortenedSteps > 0 && flat === undefined) yield* part(0.8, 0.8, predictor.moveTo(glm.coefficients));

  const { eta, weights } = predictor;
  const workingWeight = yield* part(0.8, 0.8, total(weights));
  const working = yield* part(0.8, 1, workingBasis(check, design, weights, workingWeight, scales));
  const basis = newLayout(check, design.cols, working.free.length);
  for (const [k, j] of working.free.entries()) {
    columnOf(basis, k).set(columnOf(working.basis, j));
    yield* pause();
  }
  const coefficients = (flat ?? glm.coefficients).map((value, j) => (Number.isNaN(scales[j]) ? Number.NaN : value));
  return { coefficients, eta, separatedRows, basis };
}
