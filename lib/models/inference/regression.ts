// What follows from a regression's estimates and capabilities, without its rows.
import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import type { BothForms } from '../../native/heavy.js';
import { runSteps } from '../../native/steps.js';
import { EstimatedModel, partsOf } from '../core/estimated-model.js';
import type { Intervals } from '../core/model.js';
import { predictInterval } from './prediction-intervals.js';
import { anovaMethod } from './term-tables.js';

/** A model with a coefficient for each column of its design. What it lacks the capability for is refused by name. */
export class Regression extends EstimatedModel {
  #anova: BothForms<{ rows: object[] }> | undefined;

  get anova(): BothForms<{ rows: object[] }> {
    this.#anova ??= anovaMethod(this);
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
