import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { allocate } from '../../../matrix/storage.js';
import { run } from '../../../native/call.js';
import { type BothForms, heavySteps } from '../../../native/heavy.js';
import type { ModelParts } from '../../core/kind.js';
import { padded, tabulate } from '../../core/rows.js';
import { ModelWithTerms } from '../../inference/model-with-terms.js';
import type { FittedCoxRows } from './capabilities.js';
import type { CoxEstimates } from './estimates.js';
import type { BaselineHazard } from './model.js';
import { predictSurvival, requireBaseline, stratumName } from './prediction.js';

/** A Cox model, with or without its rows. */
export class CoxRegression extends ModelWithTerms {
  readonly #estimates: CoxEstimates;
  #survival: BothForms<Matrix> | undefined;

  constructor(parts: ModelParts) {
    super(parts);
    this.#estimates = parts.estimates as CoxEstimates;
  }

  get survival(): BothForms<Matrix> {
    const signature = { name: 'survival', operands: ['data', 'times'], options: ['unseen'] };
    this.#survival ??= heavySteps(signature, (call, data, times) =>
      predictSurvival(call, this.#estimates, data, times),
    );
    return this.#survival;
  }

  baselineHazard(): BaselineHazard[] {
    const { times, logHazards, ends } = requireBaseline(new Check('baselineHazard'), this.#estimates);
    return (this.#estimates.strata?.() ?? ['']).map((label, s) => ({
      stratum: stratumName(label),
      time: times.slice(ends[s - 1] ?? 0, ends[s]),
      hazard: logHazards.subarray(ends[s - 1] ?? 0, ends[s]).map(Math.exp),
    }));
  }

  static {
    guardMethods('Model', CoxRegression.prototype, (value) => #estimates in value);
  }
}

/** The signed root of a row's share of the deviance, from its martingale residual. */
function devianceResidual(residual: number, event: number): number {
  return Math.sign(residual) * Math.sqrt(Math.max(-2 * (residual + (event ? Math.log1p(-residual) : 0)), 0));
}

export let rowsOfCox: (model: unknown) => FittedCoxRows | undefined;

/** A Cox model that has its rows. */
export class FittedCox extends CoxRegression {
  readonly #rows: FittedCoxRows;
  #residuals: Float64Array | undefined;

  constructor(parts: ModelParts, rows: FittedCoxRows) {
    super(parts);
    this.#rows = rows;
  }

  get residuals(): Float64Array {
    this.#residuals ??= this.residualsOf('martingale');
    return this.#residuals;
  }

  residualsOf(type: unknown): Float64Array {
    const check = new Check('residualsOf');
    const chosen = check.choice('type', type ?? null, ['martingale', 'deviance']);
    const { frame, sample, eta } = this.#rows;
    const { sets, times, timeEnds, sorted } = sample;
    const [logHazards, residuals] = [allocate(check, times.length, 1), allocate(check, eta.length, 1)];
    run(check, 'coxBaseline', ...sets, eta, timeEnds, sorted.order, logHazards, residuals);
    if (chosen === 'martingale') return padded(frame, residuals);
    return padded(
      frame,
      tabulate(eta.length, (i) => devianceResidual(residuals[i], frame.event[i])),
    );
  }

  static {
    guardMethods('Model', FittedCox.prototype, (value) => #rows in value);
    rowsOfCox = (model) => (typeof model === 'object' && model !== null && #rows in model ? model.#rows : undefined);
  }
}
