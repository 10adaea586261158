import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import { INSPECT } from '../../../matrix/format.js';
import type { BothForms } from '../../../native/heavy.js';
import { pathPlot } from '../../../plot/path.js';
import { formatPath } from '../../../print/path.js';
import {
  checkLambda,
  coefficientsAt,
  columnName,
  columnNames,
  nonZeroCounts,
  type PathEstimates,
  type PathFamily,
} from './estimates.js';
import type { SelectedCoefficient } from './model.js';
import { predictorOf } from './prediction.js';
import { writePath } from './saved.js';

const INTERCEPT = '(Intercept)';

export function selectedCoefficients(check: Check, path: PathEstimates, lambda: number): SelectedCoefficient[] {
  const coefficients = coefficientsAt(check, path, lambda);
  const selected: SelectedCoefficient[] = [];
  for (let j = 0; j < coefficients.length; j++) {
    const estimate = coefficients[j];
    if (estimate !== 0) selected.push({ term: j === 0 ? INTERCEPT : columnName(path, j - 1), estimate });
  }
  return selected;
}

function requiredLambda(check: Check, { lambda }: PathEstimates, value: unknown): number {
  if (value !== undefined) return checkLambda(check, 'lambda', value);
  if (lambda.length === 1) return lambda[0];
  throw check.error('ERR_VALUE', `expected lambda, since the path has ${lambda.length} of them; cvGlmnet chooses one`);
}

/** The elastic net at each of a sequence of penalties. Its fields are copies, so writing to them changes nothing. */
export class RegularizationPath {
  readonly kind = 'glmnet';
  readonly family: PathFamily;
  readonly alpha: number;
  readonly lambda: Float64Array;
  readonly devRatio: Float64Array;
  readonly df: Int32Array;
  readonly nullDeviance: number;
  readonly nobs: number;
  readonly warnings: readonly string[];
  readonly #estimates: PathEstimates;
  #names: readonly string[] | undefined;
  #predict: BothForms<Float64Array> | undefined;

  constructor(estimates: PathEstimates) {
    this.#estimates = estimates;
    this.family = estimates.family;
    this.alpha = estimates.alpha;
    this.lambda = estimates.lambda.slice();
    this.devRatio = estimates.devRatio.slice();
    this.df = nonZeroCounts(estimates);
    this.nullDeviance = estimates.nullDeviance;
    this.nobs = estimates.nobs;
    this.warnings = [...estimates.warnings];
  }

  /** Made when first asked for, since a sparse matrix may have millions of columns. */
  get names(): readonly string[] {
    this.#names ??= [INTERCEPT].concat(columnNames(new Check('names'), this.#estimates));
    return this.#names;
  }

  coefAt(lambda: unknown): Float64Array {
    const check = new Check('coefAt');
    return coefficientsAt(check, this.#estimates, requiredLambda(check, this.#estimates, lambda));
  }

  selectedAt(lambda: unknown): SelectedCoefficient[] {
    const check = new Check('selectedAt');
    return selectedCoefficients(check, this.#estimates, requiredLambda(check, this.#estimates, lambda));
  }

  /** A getter, since `predict.async` must know its path too. */
  get predict(): BothForms<Float64Array> {
    const estimates = this.#estimates;
    this.#predict ??= predictorOf(estimates, (check, value) => requiredLambda(check, estimates, value));
    return this.#predict;
  }

  plot(): string {
    const estimates = this.#estimates;
    return pathPlot({ ...estimates, df: nonZeroCounts(estimates), nameOf: (column) => columnName(estimates, column) });
  }

  toJSON(options?: unknown): unknown {
    return writePath(this.#estimates, options);
  }

  toString(): string {
    return formatPath({ ...this.#estimates, df: nonZeroCounts(this.#estimates) });
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#estimates.call}]` : this.toString();
  }

  static {
    guardMethods('Path', RegularizationPath.prototype, (value) => #estimates in value);
  }
}
