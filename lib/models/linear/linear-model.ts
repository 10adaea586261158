import { Check } from '../../checks/check.js';
import { criticalValue } from '../../distributions/index.js';
import type { AnovaRow } from '../../print/index.js';
import type { WeightedRows } from '../diagnostics.js';
import { checkLevel, type LinearEstimates } from '../estimates.js';
import { type Fit, FittedModel } from '../fitted-model.js';
import type { Intervals, LinearModel, LinearSummary } from '../model.js';
import { predict, predictInterval } from '../prediction.js';
import { padded, tabulate } from '../rows.js';
import { linearSummary } from './summary.js';
import { varianceTable } from './variance-table.js';

export interface LinearFit extends Fit<LinearEstimates> {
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
    return linearSummary(this.#fit.estimates, () => this.digestResiduals(true));
  }

  anova(): { rows: AnovaRow[] } {
    return varianceTable(this.#fit);
  }

  confint(level?: number): { lower: Float64Array; upper: Float64Array } {
    const { coefficients, se, dfResidual } = this.#fit.estimates;
    const t = criticalValue(1 - checkLevel(new Check('confint'), level), dfResidual);
    return {
      lower: coefficients.map((value, j) => value - t * se[j]),
      upper: coefficients.map((value, j) => value + t * se[j]),
    };
  }

  logLik(): number {
    const { nobs, deviance } = this.#fit.estimates;
    const logWeights =
      this.#fit.frame.weights?.reduce((sum, weight) => sum + (weight > 0 ? Math.log(weight) : 0), 0) ?? 0;
    return (logWeights - nobs * (Math.log((2 * Math.PI * deviance) / nobs) + 1)) / 2;
  }

  aic(): number {
    return this.#penalised(2);
  }

  bic(): number {
    return this.#penalised(Math.log(this.#fit.estimates.nobs));
  }

  /** The variance is a parameter too. */
  #penalised(perParameter: number): number {
    return perParameter * (this.#fit.estimates.root.cols + 1) - 2 * this.logLik();
  }

  predict(data?: unknown, options?: unknown): Float64Array {
    return predict(this.#fit.estimates, data, options, () => padded(this.#fit.frame, this.#fit.fitted));
  }

  predictInterval(data: unknown, options?: unknown): Intervals {
    return predictInterval(this.#fit.estimates, data, options);
  }
}
