import type { Check } from '../../../checks/check.js';
import { type Design, leadingTerms } from '../../../design/design.js';
import { allocate } from '../../../matrix/storage.js';
import type { GlmRows, ReducedRows } from '../../../native/model-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import type { Linearisation, LinearPredictor } from '../../reweighting/irls.js';

export function linearisationOf(reducer: Reducer, reduced: ReducedRows): Linearisation {
  return {
    solve: (tol, held) => reducer.solve(reduced, tol, held),
    solveFully: (tol) => reducer.solveFully(reduced, tol),
  };
}

/** The design that matches `coefficients`. A submodel may start from the coefficients of the whole model. */
export function designFor(coefficients: Float64Array | undefined, part: Design, whole: Design): Design {
  return coefficients?.length === whole.cols ? whole : part;
}

/** A glm's rows, under the first terms of its design. */
export class RowsInMemory implements LinearPredictor {
  readonly cols: number;
  /** The linear predictor now, and where it was last linearised. */
  eta: Float64Array;
  before: Float64Array;
  /** Not readonly, since `glmNb` changes θ between iterations. */
  rows: GlmRows;
  readonly #whole: Design;
  readonly #design: Design;
  readonly #reducer: Reducer;
  readonly #weights: Float64Array;
  readonly #responses: Float64Array;

  constructor(check: Check, design: Design, rows: GlmRows, terms: number = design.columns.terms.length) {
    this.#whole = design;
    this.#design = leadingTerms(design, terms);
    this.rows = rows;
    this.#reducer = new Reducer(check, strategyFor(this.#design.columns, design.rows), true);
    this.cols = this.#design.cols;
    [this.eta, this.before, this.#weights, this.#responses] = [0, 1, 2, 3].map(() => allocate(check, design.rows, 1));
  }

  moveTo(coefficients: Float64Array | undefined): Steps<number> {
    const { arrays } = designFor(coefficients, this.#design, this.#whole);
    return kernel('evaluateGlm', [...arrays, ...this.rows, coefficients, this.eta, this.#weights, this.#responses]);
  }

  *linearise(): Steps<Linearisation> {
    [this.before, this.eta] = [this.eta, this.before];
    return linearisationOf(this.#reducer, yield* this.#reducer.reduce(this.#design, this.#responses, this.#weights));
  }
}
