import { guardMethods } from '../../checks/receiver.js';
import type { AnovaRow } from '../../print/index.js';
import type { WeightedRows } from '../diagnostics.js';
import type { LinearEstimates } from '../estimates.js';
import { type Fit, FittedModel } from '../fitted-model.js';
import type { Intervals, LinearModel, LinearSummary } from '../model.js';
import { predict, predictInterval } from '../prediction.js';
import { padded, tabulate } from '../rows.js';
import { confidenceLimits, informationCriterion, logLikelihood, sumOfLogWeights } from './estimates.js';
import { linearSummary } from './summary.js';
import { centred, varianceTable } from './variance-table.js';

interface LinearFit extends Fit<LinearEstimates> {
  readonly residuals: Float64Array;
  readonly tol: number;
  /** −1 where there is none. */
  readonly interceptColumn: number;
}

export class FittedLinearModel extends FittedModel implements LinearModel {
  readonly s: number;
  readonly #fit: LinearFit;

  constructor(fit: LinearFit) {
    super(fit);
    this.#fit = fit;
    this.s = fit.estimates.s;
  }

  protected ownResiduals(): Float64Array {
    return this.#fit.residuals;
  }

  protected weighRows(): WeightedRows {
    const { residuals, frame } = this.#fit;
    const { weights } = frame;
    if (weights === undefined) return { weights, deviance: residuals, pearson: residuals, scores: residuals };
    const weighted = tabulate(residuals.length, (i) => Math.sqrt(weights[i]) * residuals[i]);
    return {
      weights,
      deviance: weighted,
      pearson: weighted,
      scores: tabulate(residuals.length, (i) => weights[i] * residuals[i]),
    };
  }

  summary(): LinearSummary {
    return linearSummary(this.#fit.estimates, () => this.digestResiduals());
  }

  anova(): { rows: AnovaRow[] } {
    const { estimates, frame, y, tol, interceptColumn } = this.#fit;
    const rows = interceptColumn === 0 ? centred({ ...frame, y }) : { ...frame, y };
    return varianceTable(estimates, rows, { response: frame.response?.name ?? '', tol, interceptColumn });
  }

  confint(level?: number): { lower: Float64Array; upper: Float64Array } {
    return confidenceLimits(this.#fit.estimates, level);
  }

  logLik(): number {
    return logLikelihood(this.#fit.estimates, sumOfLogWeights(this.#fit.frame.weights));
  }

  aic(): number {
    return informationCriterion('aic', this.#fit.estimates, this.logLik());
  }

  bic(): number {
    return informationCriterion('bic', this.#fit.estimates, this.logLik());
  }

  predict(data?: unknown, options?: unknown): Float64Array {
    return predict(this.#fit.estimates, data, options, () => padded(this.#fit.frame, this.#fit.fitted));
  }

  predictInterval(data: unknown, options?: unknown): Intervals {
    return predictInterval(this.#fit.estimates, data, options);
  }

  static {
    guardMethods('LinearModel', FittedLinearModel.prototype, (value) => #fit in value);
  }
}
