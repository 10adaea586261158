import { guardMethods } from '../../checks/receiver.js';
import type { BothForms } from '../../native/heavy.js';
import { EstimatedModel } from '../core/estimated-model.js';
import { anovaMethod } from './term-tables.js';

/** A model whose coefficients belong to terms, which `anova` tests. */
export class ModelWithTerms extends EstimatedModel {
  #anova: BothForms<{ rows: object[] }> | undefined;

  get anova(): BothForms<{ rows: object[] }> {
    this.#anova ??= anovaMethod(this);
    return this.#anova;
  }

  static {
    guardMethods('Model', ModelWithTerms.prototype, (value) => #anova in value);
  }
}
