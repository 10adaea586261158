import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import type { Matrix } from '../../matrix/matrix.js';
import type { AnovaRow } from '../../print/index.js';
import { checkCovarianceType, classicalCovariance } from '../covariance.js';
import { EstimatedModel } from '../estimated-model.js';
import type { LinearEstimates, QuartileDigest } from '../estimates.js';
import { confidenceLimits, informationCriterion, logLikelihood } from '../linear/estimates.js';
import { linearSummary } from '../linear/summary.js';
import { varianceTable } from '../linear/variance-table.js';
import type { Intervals, LinearModel, LinearSummary } from '../model.js';
import { predict, predictInterval } from '../prediction.js';
import { writeModel } from '../saved/write.js';
import type { FoldedRows } from './frame-folder.js';
import { rowsOf } from './running-triangle.js';

/** A linear model without its rows. So `predict` needs data, and `vcov` has only the classical type. */
export type StreamedModel = Omit<
  LinearModel,
  'residuals' | 'fittedValues' | 'hatValues' | 'cooksDistance' | 'rstandard' | 'rstudent' | 'plot'
>;

export class StreamedLinearModel extends EstimatedModel implements StreamedModel {
  readonly s: number;
  readonly #estimates: LinearEstimates;
  readonly #rows: FoldedRows;
  readonly #tol: number;

  constructor(estimates: LinearEstimates, rows: FoldedRows, tol: number) {
    super(estimates);
    this.s = estimates.s;
    this.#estimates = estimates;
    this.#rows = rows;
    this.#tol = tol;
  }

  get #digest(): QuartileDigest {
    return { weighted: this.#rows.weighted, residuals: { quartiles: new Float64Array(5).fill(Number.NaN) } };
  }

  summary(): LinearSummary {
    return linearSummary(this.#estimates, () => this.#digest);
  }

  anova(): { rows: AnovaRow[] } {
    const { triangle, response } = this.#rows;
    const interceptColumn = this.#estimates.schema.assign.indexOf(0);
    return varianceTable(this.#estimates, rowsOf(triangle), { response, tol: this.#tol, interceptColumn });
  }

  vcov(options?: unknown): Matrix {
    const check = new Check('vcov');
    const type = checkCovarianceType(check, options);
    if (type === 'classical') return classicalCovariance(check, this.#estimates, this.#estimates.s);
    throw check.mismatch('ERR_VALUE', 'type', "'classical', since a streamed model keeps no residuals", type);
  }

  confint(level?: number): { lower: Float64Array; upper: Float64Array } {
    return confidenceLimits(this.#estimates, level);
  }

  logLik(): number {
    return logLikelihood(this.#estimates, this.#rows.logWeights);
  }

  aic(): number {
    return informationCriterion('aic', this.#estimates, this.logLik());
  }

  bic(): number {
    return informationCriterion('bic', this.#estimates, this.logLik());
  }

  predict(data?: unknown, options?: unknown): Float64Array {
    return predict(this.#estimates, data, options);
  }

  predictInterval(data: unknown, options?: unknown): Intervals {
    return predictInterval(this.#estimates, data, options);
  }

  toJSON(): unknown {
    return writeModel(this.#estimates, this.#digest);
  }

  static {
    guardMethods('StreamedModel', StreamedLinearModel.prototype, (value) => #estimates in value);
  }
}
