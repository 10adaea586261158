// The iteration of a glm whose effects are absorbed.
import type { Check } from '../../../checks/check.js';
import { type Design, designOfMatrix } from '../../../design/design.js';
import { allocate, columnMajor, columnOf, unfilledLayout } from '../../../matrix/storage.js';
import type { GlmRows } from '../../../native/model-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Solved } from '../../core/estimates.js';
import { Absorber, addEffects, TIGHT_TOLERANCE } from '../../effects/absorb.js';
import type { Effects } from '../../effects/arrange.js';
import { denseStrategy, Reducer } from '../../least-squares/reduced-rows.js';
import {
  type IrlsControl,
  type IrlsResult,
  irls,
  type Linearisation,
  type LinearPredictor,
} from '../../reweighting/irls.js';
import type { IrlsEnding } from '../../reweighting/warnings.js';
import { rescaledIfTiny } from './rescaling.js';

/** Well above the error that absorbing leaves in a column. */
const COLLINEAR_TOLERANCE = 1e-7;

/**
 * A step's tolerance is this share of the last relative change in deviance. The next Newton step is about that long, so
 * more accuracy would be wasted.
 */
const TOLERANCE_PER_CHANGE = 0.1;
const LOOSEST_TOLERANCE = 1e-3;

const NOTHING = new Float64Array();

function withOffset([family, link, y, weights, trials, , ...rest]: GlmRows, offset: Float64Array): GlmRows {
  return [family, link, y, weights, trials, offset, ...rest];
}

/**
 * The rows of a glm with absorbed effects. The coefficients are the slopes and then the levels' effects. A step
 * regresses the working residuals, which gives the change in the coefficients. The design stays demeaned between steps,
 * so each step has little left to remove.
 */
class AbsorbedRows implements LinearPredictor {
  readonly cols: number;
  readonly eta: Float64Array;
  readonly weights: Float64Array;
  /** Its columns are the design's, and then the working residuals. */
  readonly absorber: Absorber;
  readonly within: Strided;
  /** Whether every step from here on is solved at the tight tolerance. */
  isExact = false;
  rows: GlmRows;
  readonly #check: Check;
  readonly #design: Design;
  readonly #reducer: Reducer;
  readonly #sums: Float64Array;
  #coefficients: Float64Array;
  #deviance = Number.NaN;
  #change = Number.NaN;
  #hasStarted = false;

  constructor(check: Check, effects: Effects, design: Design, rows: GlmRows) {
    this.#check = check;
    this.#design = design;
    this.rows = rows;
    this.#reducer = new Reducer(check, denseStrategy(design.cols), true);
    this.cols = design.cols + effects.levels;
    this.#coefficients = new Float64Array(this.cols);
    [this.eta, this.weights, this.#sums] = [0, 1, 2].map(() => unfilledLayout(check, design.rows, 1).data);
    this.absorber = new Absorber(check, effects, unfilledLayout(check, design.rows, design.cols + 1));
    this.within = { ...this.absorber.columns, cols: design.cols };
  }

  get residuals(): Float64Array {
    return columnOf(this.absorber.columns, this.#design.cols);
  }

  /** The linear predictor, in an array that the next call overwrites. */
  *predict(coefficients: Float64Array): Steps<Float64Array> {
    const { arrays, cols } = this.#design;
    yield* kernel('linearPredictor', [...arrays, coefficients.subarray(0, cols), this.rows[5], this.#sums]);
    yield* addEffects(this.absorber.effects, coefficients.subarray(cols), this.#sums);
    return this.#sums;
  }

  *moveTo(coefficients: Float64Array | undefined): Steps<number> {
    const outputs = [this.eta, this.weights, this.residuals] as const;
    const empty = designOfMatrix(columnMajor(NOTHING, this.#design.rows, 0)).arrays;
    if (coefficients === undefined) {
      this.#deviance = yield* kernel('evaluateGlm', [...empty, ...this.rows, undefined, ...outputs]);
      return this.#deviance;
    }
    // With the whole linear predictor as the offset, the working responses are the working residuals.
    const rows = withOffset(this.rows, yield* this.predict(coefficients));
    const deviance = yield* kernel('evaluateGlm', [...empty, ...rows, NOTHING, ...outputs]);
    if (Number.isNaN(deviance)) return deviance;
    this.#change = Math.abs(deviance - this.#deviance) / (Math.abs(deviance) + 0.1);
    [this.#coefficients, this.#deviance] = [coefficients, deviance];
    return deviance;
  }

  #tolerance(): number {
    // The first step decides which columns are collinear.
    if (this.isExact || !this.#hasStarted) return TIGHT_TOLERANCE;
    return Math.min(Math.max(TOLERANCE_PER_CHANGE * this.#change, TIGHT_TOLERANCE), LOOSEST_TOLERANCE);
  }

  #drop(isDropped: (j: number) => boolean): void {
    for (let j = 0; j < this.within.cols; j++) if (isDropped(j)) columnOf(this.within, j).fill(0);
  }

  *linearise(): Steps<Linearisation> {
    const { absorber, within } = this;
    const isFirst = !this.#hasStarted;
    if (isFirst) yield* part(0, 0, kernel('expandDesign', [...this.#design.arrays, 0, within]));
    columnOf(absorber.values, within.cols).fill(0);
    yield* part(0, 0.8, absorber.absorb(this.weights, this.#tolerance()));
    this.#hasStarted = true;
    if (isFirst) this.#drop((j) => absorber.isAbsorbed(j));
    const reduced = yield* part(0.8, 1, this.#reducer.reduce(designOfMatrix(within), this.residuals, this.weights));
    const solveFully = (): Steps<Solved> => this.#reducer.solveFully(reduced, COLLINEAR_TOLERANCE);
    if (isFirst) {
      // Zero the collinear columns now: at a looser tolerance, their leftover error could pass for real variation.
      const { coefficients } = yield* solveFully();
      this.#drop((j) => Number.isNaN(coefficients[j]));
    }
    return { solve: () => this.#step(this.#reducer.solve(reduced, COLLINEAR_TOLERANCE)), solveFully };
  }

  *#step(solve: ReturnType<Reducer['solve']>): ReturnType<Reducer['solve']> {
    const { coefficients: changes, rank } = yield* solve;
    const { values } = this.absorber;
    const slopes = changes.length;
    const coefficients = allocate(this.#check, this.cols, 1);
    for (const [j, change] of changes.entries()) coefficients[j] = this.#coefficients[j] + change;
    if (values.rows > 0) {
      const shares = Float64Array.from({ length: slopes + 1 }, (_, j) => (j < slopes ? -changes[j] : 1));
      const [before, after] = [this.#coefficients.subarray(slopes), coefficients.subarray(slopes)];
      yield* kernel('linearPredictor', [...designOfMatrix(values).arrays, shares, before, after]);
    }
    return { coefficients, rank };
  }
}

/** The fit at the optimum, with the rows in the order of the effects. */
export interface AbsorbedGlm extends IrlsEnding {
  /** The slopes, which are NaN where collinear, with their errors for a dispersion of 1. */
  readonly solved: Solved;
  /** Each level's effect. */
  readonly values: Float64Array;
  /** The design with the effects projected out. */
  readonly within: Strided;
  readonly eta: Float64Array;
  /** The linear predictor before the last step. */
  readonly before: Float64Array;
  /** The working weights and residuals. */
  readonly weights: Float64Array;
  readonly residuals: Float64Array;
  readonly deviance: number;
  readonly effectsConverged: boolean;
}

/** @param design Without an intercept where there are effects. It and `rows` are in the order of the effects. */
export function* fitAbsorbedGlm(
  check: Check,
  effects: Effects,
  design: Design,
  rows: GlmRows,
  control: IrlsControl,
): Steps<AbsorbedGlm> {
  const predictor = new AbsorbedRows(check, effects, design, yield* rescaledIfTiny(check, rows));
  const rules = { epsilon: control.epsilon, maxIterations: control.maxIterations, mustDescend: true, lacksStart: true };
  const rough = yield* part(0, 0.9, irls(check, predictor, rules));
  const resume = ({ coefficients }: IrlsResult, maxIterations: number): Steps<IrlsResult> =>
    irls(check, predictor, { ...rules, maxIterations }, { coefficients, isOwn: true });
  // A loose step can stall where levels are poorly linked, so only an exact one shows that the fit has converged.
  predictor.isExact = true;
  const exact = yield* part(0.9, 1, resume(rough, Math.max(control.maxIterations - rough.iterations, 1)));
  const { converged, iterations, atBoundary, shortenedSteps } = exact;
  // If the rows were rescaled, one more step gives the deviance and the weights of the original rows.
  const wasScaled = predictor.rows !== rows;
  predictor.rows = rows;
  const { coefficients, before, last, deviance } = wasScaled ? yield* part(1, 1, resume(exact, 1)) : exact;
  const solved = yield* last.solveFully(COLLINEAR_TOLERANCE);
  const slopes = solved.coefficients.map((change, j) => (Number.isNaN(change) ? change : coefficients[j]));
  const { within, eta, weights, residuals, absorber } = predictor;
  return {
    solved: { ...solved, coefficients: slopes },
    values: coefficients.subarray(design.cols),
    within,
    eta,
    before: yield* predictor.predict(before ?? coefficients),
    weights,
    residuals,
    deviance,
    // A step that only confirms the optimum is not counted.
    iterations: converged ? rough.iterations + Math.max(iterations - 1, 0) : control.maxIterations,
    converged,
    atBoundary,
    shortenedSteps: rough.shortenedSteps + shortenedSteps,
    effectsConverged: absorber.converged,
  };
}
