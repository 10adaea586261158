import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import { INSPECT } from '../../../matrix/format.js';
import type { BothForms } from '../../../native/heavy.js';
import { validationPlot } from '../../../plot/validation.js';
import { formatValidation, type ValidationReport } from '../../../print/path.js';
import { checkLambda, coefficientsAt, nonZeroCounts, type PathEstimates } from './estimates.js';
import { chosenPositions, type Measure, measureLabel, type Validation } from './measures.js';
import type { SelectedCoefficient } from './model.js';
import { RegularizationPath, selectedCoefficients } from './path.js';
import { predictorOf } from './prediction.js';
import { writeValidation } from './saved.js';

/** A path with its cross-validation. */
export class ValidatedPath {
  readonly kind = 'cvGlmnet';
  readonly path: RegularizationPath;
  readonly measure: Measure;
  readonly folds: number;
  readonly lambda: Float64Array;
  readonly error: Float64Array;
  readonly errorSe: Float64Array;
  readonly lambdaMin: number;
  readonly lambda1se: number;
  readonly warnings: readonly string[];
  readonly foldId: Int32Array | undefined;
  readonly #estimates: PathEstimates;
  readonly #validation: Validation;
  readonly #report: ValidationReport;
  #predict: BothForms<Float64Array> | undefined;

  constructor(estimates: PathEstimates, validation: Validation, foldId?: Int32Array) {
    const { lambda, family } = estimates;
    const warnings = [...estimates.warnings, ...validation.warnings];
    const chosen = chosenPositions(validation);
    const label = measureLabel(validation.measure, family);
    this.#estimates = estimates;
    this.#validation = validation;
    this.#report = { ...validation, ...chosen, label, lambda, df: nonZeroCounts(estimates), warnings };
    this.path = new RegularizationPath(estimates);
    this.measure = validation.measure;
    this.folds = validation.folds;
    this.lambda = lambda.slice();
    this.error = validation.error.slice();
    this.errorSe = validation.errorSe.slice();
    this.lambdaMin = lambda[chosen.min];
    this.lambda1se = lambda[chosen.oneSe];
    this.warnings = [...warnings];
    this.foldId = foldId;
  }

  #lambdaOf(check: Check, value: unknown = '1se'): number {
    if (typeof value !== 'string') return checkLambda(check, 'lambda', value);
    const { lambda, min, oneSe } = this.#report;
    if (value === 'min' || value === '1se') return lambda[value === 'min' ? min : oneSe];
    throw check.mismatch('ERR_VALUE', 'lambda', "a number, 'min' or '1se'", value);
  }

  get names(): readonly string[] {
    return this.path.names;
  }

  coefAt(lambda: unknown): Float64Array {
    const check = new Check('coefAt');
    return coefficientsAt(check, this.#estimates, this.#lambdaOf(check, lambda));
  }

  selectedAt(lambda: unknown): SelectedCoefficient[] {
    const check = new Check('selectedAt');
    return selectedCoefficients(check, this.#estimates, this.#lambdaOf(check, lambda));
  }

  /** A getter, since `predict.async` must know its path too. */
  get predict(): BothForms<Float64Array> {
    this.#predict ??= predictorOf(this.#estimates, (check, value) => this.#lambdaOf(check, value));
    return this.#predict;
  }

  plot(): string {
    return validationPlot(this.#report);
  }

  toJSON(options?: unknown): unknown {
    return writeValidation(this.#estimates, this.#validation, options);
  }

  toString(): string {
    return formatValidation(this.#report);
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#validation.call}]` : this.toString();
  }

  static {
    guardMethods('CrossValidation', ValidatedPath.prototype, (value) => #validation in value);
  }
}
