import { guardMethods } from '../checks/receiver.js';
import { INSPECT } from '../matrix/format.js';
import { formatGeneralizedModel, formatLinearModel } from '../print/index.js';
import type { GeneralizedEstimates, LinearEstimates } from './estimates.js';

/** What a model shows of its estimates. The arrays are copies, so a caller who changes them changes no later result. */
export class EstimatedModel {
  readonly names: readonly string[];
  readonly coefficients: Float64Array;
  readonly se: Float64Array;
  readonly rank: number;
  readonly nobs: number;
  readonly dfResidual: number;
  readonly deviance: number;
  readonly warnings: readonly string[];
  readonly #estimates: LinearEstimates | GeneralizedEstimates;
  #coef: Record<string, number> | undefined;

  constructor(estimates: LinearEstimates | GeneralizedEstimates) {
    this.#estimates = estimates;
    this.names = estimates.schema.names.slice();
    this.coefficients = estimates.coefficients.slice();
    this.se = estimates.se.slice();
    this.rank = estimates.root.cols;
    this.nobs = estimates.nobs;
    this.dfResidual = estimates.dfResidual;
    this.deviance = estimates.deviance;
    this.warnings = estimates.warnings.slice();
  }

  get coef(): Readonly<Record<string, number>> {
    const { names } = this.#estimates.schema;
    if (this.#coef === undefined) {
      // Two columns can come out with one name; as in R, it then means the first.
      const byName = new Map<string, number>();
      for (const [j, name] of names.entries()) byName.set(name, byName.get(name) ?? this.#estimates.coefficients[j]);
      this.#coef = Object.fromEntries(byName);
    }
    return this.#coef;
  }

  toString(): string {
    const report = { ...this.#estimates, names: this.#estimates.schema.names };
    return report.kind === 'lm' ? formatLinearModel(report) : formatGeneralizedModel(report);
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#estimates.call}]` : this.toString();
  }

  static {
    guardMethods('Model', EstimatedModel.prototype, (value) => #estimates in value);
  }
}
