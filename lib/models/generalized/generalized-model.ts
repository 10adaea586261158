import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import { allocate } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import type { GlmRows, IrlsControl, ResidualKind } from '../../native/model-kernels.js';
import type { CoefficientRow, DevianceRow } from '../../print/index.js';
import type { WeightedRows } from '../diagnostics.js';
import { checkLevel, type GeneralizedEstimates } from '../estimates.js';
import { type Fit, FittedModel } from '../fitted-model.js';
import type { GeneralizedLinearModel } from '../model.js';
import { predict } from '../prediction.js';
import { padded, tabulate } from '../rows.js';
import { devianceTable } from './deviance-table.js';
import { parameterCount } from './families.js';
import { profileIntervals } from './profile.js';
import { generalizedSummary } from './summary.js';

export interface GeneralizedFit extends Fit<GeneralizedEstimates> {
  readonly rows: GlmRows;
  readonly control: IrlsControl;
  /** From before the last step, as R's are. */
  readonly workingWeights: Float64Array;
}

export class FittedGeneralizedModel extends FittedModel implements GeneralizedLinearModel {
  readonly nullDeviance: number;
  readonly dfNull: number;
  readonly dispersion: number;
  readonly iterations: number;
  readonly converged: boolean;
  readonly #fit: GeneralizedFit;

  constructor(fit: GeneralizedFit, converged: boolean) {
    super(fit);
    this.#fit = fit;
    this.nullDeviance = fit.estimates.nullDeviance;
    this.dfNull = fit.estimates.dfNull;
    this.dispersion = fit.estimates.dispersion;
    this.iterations = fit.estimates.iterations;
    this.converged = converged;
  }

  #residualsOf(kind: ResidualKind): Float64Array {
    const check = new Check('residuals');
    const { rows, linearPredictor } = this.#fit;
    const residuals = allocate(check, linearPredictor.length, 1);
    run(check, 'generalizedResiduals', ...rows, linearPredictor, kind, residuals);
    return residuals;
  }

  /** R makes those of a saturated model exactly 0. */
  protected ownResiduals(): Float64Array {
    const residuals = this.#residualsOf('deviance');
    return this.#fit.estimates.dfResidual > 0 ? residuals : residuals.fill(0);
  }

  protected weighRows(): WeightedRows {
    const weights = this.#fit.workingWeights;
    const working = this.#residualsOf('working');
    const scores = tabulate(weights.length, (i) => (weights[i] > 0 ? weights[i] * working[i] : 0));
    return { weights, deviance: this.ownResiduals(), pearson: this.#residualsOf('pearson'), scores };
  }

  summary(): { coefficients: CoefficientRow[] } {
    return generalizedSummary(this.#fit.estimates, () => this.digestResiduals());
  }

  anova(): { rows: DevianceRow[] } {
    return devianceTable(this.#fit);
  }

  confint(level?: number): { lower: Float64Array; upper: Float64Array } {
    return profileIntervals(this.#fit, checkLevel(new Check('confint'), level));
  }

  get #parameters(): number {
    return parameterCount(this.#fit.estimates.family, this.#fit.estimates.root.cols);
  }

  logLik(): number {
    return this.#parameters - this.aic() / 2;
  }

  aic(): number {
    return this.#fit.estimates.aic;
  }

  /** As in R, rows of weight 0 count here. */
  bic(): number {
    return Math.log(this.#fit.y.length) * this.#parameters - 2 * this.logLik();
  }

  predict(data?: unknown, options?: unknown): Float64Array {
    return predict(this.#fit.estimates, data, options, () => padded(this.#fit.frame, this.#fit.linearPredictor));
  }

  static {
    guardMethods('GeneralizedLinearModel', FittedGeneralizedModel.prototype, (value) => #fit in value);
  }
}
