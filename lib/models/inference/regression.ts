// What follows from a regression's estimates and capabilities, without its rows.
import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import { runSteps } from '../../native/steps.js';
import { partsOf } from '../core/estimated-model.js';
import type { Intervals } from '../core/model.js';
import { ModelWithTerms } from './model-with-terms.js';
import { predictInterval } from './prediction-intervals.js';

/** A model with a coefficient for each column of its design. A method that needs a missing capability throws. */
export class Regression extends ModelWithTerms {
  readonly #isRegression = true;

  predictInterval(data: unknown, options?: unknown): Intervals {
    const check = new Check('predictInterval');
    return runSteps(check, predictInterval(check, partsOf(check, this), data, options));
  }

  static {
    guardMethods('Model', Regression.prototype, (value) => #isRegression in value);
  }
}
