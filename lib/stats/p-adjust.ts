import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { allocate } from '../matrix/storage.js';
import { asVector, type VectorLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';

/** The options of `pAdjust`. */
export interface PAdjustOptions {
  /**
   * 'holm' (the default), 'hochberg' and 'bonferroni' control the family-wise error rate. 'BH' and 'BY' control the
   * false discovery rate.
   */
  method?: 'holm' | 'hochberg' | 'bonferroni' | 'BH' | 'BY' | undefined;
}

/**
 * Adjusts p-values for multiple comparisons, as R's `p.adjust`. A missing p-value stays missing, and does not count.
 * @example
 * pAdjust([0.01, 0.04, 0.03]); // Float64Array [0.03, 0.06, 0.06]
 */
export function pAdjust(p: VectorLike, options?: PAdjustOptions | undefined): Float64Array {
  refuseExtra('pAdjust', 2, arguments);
  const check = new Check('pAdjust', 'p');
  const given = check.options(options, ['method']);
  const method = check.choice('method', given.method, ['holm', 'hochberg', 'bonferroni', 'BH', 'BY']) ?? 'holm';
  const values = asVector(check, 'p', p);
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0 || values[i] > 1) throw check.mismatch('ERR_VALUE', `p[${i}]`, 'from 0 to 1', values[i]);
  }
  const adjusted = allocate(check, values.length, 1);
  run(check, 'adjustPValues', values, method, adjusted);
  return adjusted;
}
