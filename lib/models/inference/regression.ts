// What follows from a regression's estimates and capabilities, without its rows.
import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import { type BothForms, heavySteps } from '../../native/heavy.js';
import { runSteps } from '../../native/steps.js';
import { withWarnings } from '../../print/index.js';
import { EstimatedModel, partsOf, requireCapability } from '../core/estimated-model.js';
import { MODEL_MATRIX } from '../core/estimates.js';
import type { Intervals } from '../core/model.js';
import { predictInterval } from './prediction-intervals.js';

/** A model with a coefficient for each column of its design. What it lacks the capability for is refused by name. */
export class Regression extends EstimatedModel {
  #anova: BothForms<{ rows: object[] }> | undefined;

  get anova(): BothForms<{ rows: object[] }> {
    const signature = { name: 'anova', operands: [], subject: MODEL_MATRIX, options: [] };
    const model = this;
    this.#anova ??= heavySteps(signature, function* ({ check }) {
      const parts = partsOf(check, model);
      return withWarnings(yield* requireCapability(check, parts, 'anova')(check), parts.estimates.warnings);
    });
    return this.#anova;
  }

  predictInterval(data: unknown, options?: unknown): Intervals {
    const check = new Check('predictInterval');
    return runSteps(check, predictInterval(check, partsOf(check, this), data, options));
  }

  static {
    guardMethods('Model', Regression.prototype, (value) => #anova in value);
  }
}
