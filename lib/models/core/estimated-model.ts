import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import { INSPECT } from '../../matrix/format.js';
import type { Matrix } from '../../matrix/matrix.js';
import { type BothForms, heavySteps } from '../../native/heavy.js';
import { runSteps, type Steps } from '../../native/steps.js';
import { type CoefficientRow, withWarnings } from '../../print/index.js';
import type { SandwichChoice } from './covariance/choice.js';
import { covarianceOf } from './covariance/in-force.js';
import { sandwichEstimates } from './covariance/sandwich.js';
import { MODEL_MATRIX } from './estimates.js';
import { CONFINT_OPTIONS, confint, tidy } from './intervals.js';
import type { Capabilities, Likelihood, ModelParts } from './kind.js';
import type { ConfidenceIntervals, TidyRow } from './model.js';
import { describeNonModel } from './non-models.js';
import { PREDICT_OPTIONS, predict } from './prediction.js';
import { readCompact } from './saved/format.js';
import { writeModel } from './saved/write.js';

export type { ModelParts };

/** A model's parts, which only `adoptCovariance` replaces. */
let internalsOf: (model: unknown) => { parts: ModelParts } | undefined;

/** What a model of any kind has. Its arrays are copies, so a caller who changes them changes no later result. */
export class EstimatedModel {
  readonly kind: string;
  readonly names: readonly string[];
  readonly coefficients: Float64Array;
  readonly se: Float64Array;
  readonly rank: number;
  readonly nobs: number;
  readonly dfResidual: number;
  readonly deviance: number;
  readonly warnings: readonly string[];
  readonly #internals: { parts: ModelParts };
  #coef: Record<string, number> | undefined;
  #predict: BothForms<unknown> | undefined;
  #confint: BothForms<ConfidenceIntervals> | undefined;

  constructor(parts: ModelParts) {
    const { kind, estimates } = parts;
    this.#internals = { parts };
    this.kind = kind.name;
    this.names = estimates.names.slice();
    this.coefficients = estimates.coefficients.slice();
    this.se = estimates.se.slice();
    this.rank = estimates.rank;
    this.nobs = estimates.nobs;
    this.dfResidual = estimates.dfResidual;
    this.deviance = estimates.deviance;
    this.warnings = estimates.warnings.slice();
    Object.assign(this, kind.members(estimates));
  }

  get #parts(): ModelParts {
    return this.#internals.parts;
  }

  get coef(): Readonly<Record<string, number>> {
    const { names, coefficients } = this.#parts.estimates;
    if (this.#coef === undefined) {
      // Two columns can come out with one name; as in R, it then means the first.
      const byName = new Map<string, number>();
      for (const [j, name] of names.entries()) byName.set(name, byName.get(name) ?? coefficients[j]);
      this.#coef = Object.fromEntries(byName);
    }
    return this.#coef;
  }

  vcov(options?: unknown): Matrix {
    const check = new Check('vcov');
    const { type } = check.options(options, ['type']);
    return runSteps(check, runSteps(check, covarianceOf(check, this.#parts, type, 'type')).matrix());
  }

  summary(options?: unknown): { coefficients: CoefficientRow[] } {
    const check = new Check('summary');
    const { kind, can } = this.#parts;
    const { vcov } = check.options(options ?? undefined, ['vcov']);
    const { estimates, description, warnings } = runSteps(check, covarianceOf(check, this.#parts, vcov));
    const summary = kind.summary(estimates, () => can.digest?.() ?? can.quartiles());
    return withWarnings(Object.assign(summary, description && { covariance: description }), warnings);
  }

  tidy(options?: unknown): TidyRow[] {
    const check = new Check('tidy');
    return runSteps(check, tidy(check, this.#parts, options));
  }

  /** A getter, so that `confint.async` is bound to this model too. */
  get confint(): BothForms<ConfidenceIntervals> {
    const signature = { name: 'confint', operands: ['level'], subject: MODEL_MATRIX, options: CONFINT_OPTIONS };
    this.#confint ??= heavySteps(signature, ({ check, options }, level) => confint(check, this.#parts, level, options));
    return this.#confint;
  }

  get predict(): BothForms<unknown> {
    const { kind, estimates, can } = this.#parts;
    const own = kind.predict;
    const signature = { name: 'predict', operands: ['data'], options: own?.options ?? PREDICT_OPTIONS };
    this.#predict ??= heavySteps(signature, (call, data) =>
      own ? own.run(call, estimates, data, can) : predict(call, kind, estimates, data, can.linearPredictor),
    );
    return this.#predict;
  }

  #likelihood(check: Check): Likelihood {
    const { kind, estimates } = this.#parts;
    return kind.likelihood?.(estimates) ?? requireCapability(check, this.#parts, 'logLik')();
  }

  logLik(): number {
    return this.#likelihood(new Check('logLik')).value;
  }

  aic(options?: unknown): number {
    const check = new Check('aic');
    const { k = 2 } = check.options(options ?? undefined, ['k']);
    const penalty = check.number('k', k);
    if (!(penalty >= 0 && Number.isFinite(penalty))) throw check.mismatch('ERR_VALUE', 'k', 'finite, and 0 or more', k);
    const { value, parameters } = this.#likelihood(check);
    return penalty * parameters - 2 * value;
  }

  bic(): number {
    const { value, parameters, observations } = this.#likelihood(new Check('bic'));
    return Math.log(observations) * parameters - 2 * value;
  }

  toJSON(options?: unknown): unknown {
    const { kind, estimates, can } = this.#parts;
    const check = new Check('toJSON');
    const kept = readCompact(check, options) ? { ...estimates, root: undefined } : estimates;
    return writeModel(check, kind, kept, can);
  }

  toString(): string {
    return this.#parts.kind.format(this.#parts.estimates);
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#parts.estimates.call}]` : this.toString();
  }

  static {
    guardMethods('Model', EstimatedModel.prototype, (value) => #internals in value);
    internalsOf = (model) =>
      typeof model === 'object' && model !== null && #internals in model ? model.#internals : undefined;
  }
}

/** The parts of a model of any kind, whether it was fitted, streamed or opened. */
export function partsOf(check: Check, model: unknown, what: string = 'model'): ModelParts {
  const internals = internalsOf(model);
  if (internals !== undefined) return internals.parts;
  throw check.error('ERR_TYPE', `expected ${what} to be a model, such as lm gives; got ${describeNonModel(model)}`);
}

export function requireCapability<Name extends keyof Capabilities>(
  check: Check,
  { kind, can }: ModelParts,
  name: Name,
): NonNullable<Capabilities[Name]> {
  const capability = can[name];
  if (capability !== undefined) return capability;
  throw check.error(
    'ERR_VALUE',
    `expected a model that was fitted in memory; this ${kind.name} was saved or streamed, and has not kept what that needs`,
  );
}

/**
 * Gives a new model the covariance that the option `vcov` chose, before any caller has seen the model. The clusters
 * come from its frame.
 */
export function* adoptCovariance(check: Check, model: unknown, choice: SandwichChoice): Steps<void> {
  const parts = partsOf(check, model);
  const estimates = yield* sandwichEstimates(check, parts, choice);
  Object.assign(internalsOf(model) as object, { parts: { ...parts, estimates } });
  const changed = { se: estimates.se.slice(), warnings: estimates.warnings.slice() };
  Object.assign(model as EstimatedModel, parts.kind.members(estimates), changed);
}
