import type { Check, Unchecked } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import { buildFrame, checkFormula } from '../../../formula/frame.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel, describeOptions, type ModelOption } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import { estimateCurve, type NonlinearSettings } from './fit.js';
import { FittedCurve } from './fitted-model.js';
import type { NonlinearModel } from './model.js';
import { inputTerms } from './split.js';
import { readStart } from './start.js';

export const MAX_NLS_ITERATIONS = 1e6;

const OPTIONS = ['start', 'tol', 'maxIterations', 'warnOnly'] as const;

/** The options of `nls`. */
export interface NlsOptions extends ModelOptions {
  /** Each parameter's name, with the value at which the search starts. */
  start: Readonly<Record<string, number>>;
  /**
   * The search stops when a further step could explain only this fraction of the norm of the residuals; 1e-8 by
   * default.
   */
  tol?: number | undefined;
  /** The maximum number of iterations; 500 by default. */
  maxIterations?: number | undefined;
  /** Gives a fit that has not converged, with a warning, in place of an error. */
  warnOnly?: boolean | undefined;
}

function readSettings(
  check: Check,
  options: Unchecked<ModelOption | (typeof OPTIONS)[number]>,
  formula: unknown,
): NonlinearSettings {
  const { maxIterations = 500 } = options;
  return {
    formula: checkFormula(check, formula),
    start: readStart(check, options.start),
    tol: check.tolerance('tol', options.tol) ?? 1e-8,
    maxIterations: check.integer('maxIterations', maxIterations, 1, MAX_NLS_ITERATIONS),
    warnOnly: check.flag('warnOnly', options.warnOnly) ?? false,
    optionsText: describeOptions(options),
  };
}

/**
 * Fits a curve by least squares, as R's `nls`. The right side is arithmetic in the columns of `data` and the names of
 * `start`. It is parsed and never run as code, its derivatives are exact, and the search uses the Levenberg–Marquardt
 * method.
 * @throws `ERR_NOT_FINITE` where the model is not finite at `start`, `ERR_SINGULAR` where the data do not determine
 * every parameter, and `ERR_NO_CONVERGENCE`.
 * @example
 * const data = { conc: [0.02, 0.06, 0.11, 0.22, 0.56, 1.1], rate: [76, 97, 123, 159, 191, 207] };
 * nls('rate ~ top * conc / (half + conc)', data, { start: { top: 200, half: 0.1 } }).coef.half;
 */
export const nls: Heavy<[formula: string, data: Data], NlsOptions, NonlinearModel> = defineModel({
  name: 'nls',
  options: OPTIONS,
  isArithmetic: true,
  settings: readSettings,
  frame(check, formula, data, options, spec) {
    const { names } = readStart(check, (options as Unchecked<'start'>).start);
    return buildFrame(check, formula, data, options, {
      ...spec,
      terms: (source, table) => inputTerms(source, table, names),
    });
  },
  *fit(check, frame, settings) {
    const { estimates, source, rows } = yield* estimateCurve(check, frame, settings);
    return new FittedCurve(estimates, source, rows);
  },
}) as unknown as typeof nls;
