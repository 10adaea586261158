import type { Data } from '../../../data/table.js';
import type { Heavy } from '../../../native/heavy.js';
import { readChoice } from '../../core/covariance/choice.js';
import { defineModel, describeOptions } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import { checkIterations } from '../../newton/settings.js';
import { TIES } from './estimates.js';
import { fitCox } from './fit.js';
import type { CoxModel } from './model.js';
import { buildCoxFrame } from './sample.js';

/** The options of `coxph`. Unless `vcov` says otherwise, weights that are not all whole numbers give robust errors. */
export interface CoxOptions extends ModelOptions {
  /** How events at one time are counted: 'efron' (the default), which is the more accurate, or 'breslow'. */
  ties?: 'efron' | 'breslow' | undefined;
  /** The steps of Newton's method that are allowed; 200 by default. */
  maxIterations?: number | undefined;
}

/**
 * Fits Cox's proportional hazards model, as `survival::coxph`. The response is `Surv(time, event)`, or
 * `Surv(start, stop, event)` for a row that is at risk in (start, stop]. `strata(g)` gives each group its own baseline
 * hazard, and `cluster(id)` gives clustered errors. A coefficient that runs to infinity gets a warning.
 * @throws `ERR_DATA` where there are no events, or an interval ends before it starts.
 * @example
 * const accounts = { months: [2, 9, 4, 12, 3, 7, 15, 6], left: [1, 1, 1, 0, 1, 1, 0, 0], tickets: [5, 3, 1, 0, 2, 4, 1, 2] };
 * coxph('Surv(months, left) ~ tickets', accounts).survival([{ tickets: 2 }], [6, 12]).toArray();
 */
export const coxph: Heavy<[formula: string, data: Data], CoxOptions, CoxModel> = defineModel({
  name: 'coxph',
  options: ['ties', 'maxIterations'],
  settings(check, options) {
    const ties = check.choice('ties', options.ties, TIES) ?? 'efron';
    return {
      ties,
      maxIterations: checkIterations(check, options.maxIterations),
      covariance: readChoice(check, 'vcov', options.vcov),
      optionsText: `${describeOptions(options)}${ties === 'efron' ? '' : `, ties = "${ties}"`}`,
    };
  },
  frame: buildCoxFrame,
  fit: fitCox,
  appliesCovariance: true,
}) as unknown as typeof coxph;
