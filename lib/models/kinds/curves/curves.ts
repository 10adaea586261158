import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import { INSPECT } from '../../../matrix/format.js';
import { survivalPlot } from '../../../plot/survival.js';
import { printable } from '../../../print/index.js';
import { formatCurves, formatCurvesSummary } from '../../../print/survival-curves.js';
import { readCompact } from '../../core/saved/format.js';
import type { CurveEstimates } from './estimates.js';
import type { CurvesSummary, SurvivalCurve, SurvivalCurves } from './model.js';
import { writeCurves } from './saved.js';
import { eventTimes, readTimes, valuesAt } from './summary.js';

/** Past this many, the bands would hide the curves. */
const MAX_BANDS = 6;

function checkText(check: Check, what: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  throw check.mismatch('ERR_TYPE', what, 'a string', value);
}

/** Kaplan–Meier curves, fitted or saved. */
export class Curves implements SurvivalCurves {
  readonly kind = 'survfit';
  readonly curves: SurvivalCurve[];
  readonly level: number;
  readonly nobs: number;
  readonly warnings: readonly string[];
  readonly #estimates: CurveEstimates;

  constructor(estimates: CurveEstimates) {
    this.#estimates = estimates;
    this.curves = estimates.curves.slice();
    this.level = estimates.level;
    this.nobs = estimates.curves.reduce((total, { nobs }) => total + nobs, 0);
    this.warnings = estimates.warnings.slice();
  }

  summary(options?: unknown): CurvesSummary {
    const check = new Check('summary');
    const given = check.options(options, ['times', 'extend']);
    const extend = check.flag('extend', given.extend) ?? false;
    const times = given.times === undefined ? undefined : readTimes(check, given.times);
    const estimates = this.#estimates;
    const curves = estimates.curves.map((curve) => valuesAt(check, curve, times ?? eventTimes(curve), extend));
    const { level, warnings } = estimates;
    return printable({ curves, level, warnings: [...warnings] }, () => formatCurvesSummary({ ...estimates, curves }));
  }

  plot(options?: unknown): string {
    const check = new Check('plot');
    const given = check.options(options, ['title', 'timeLabel', 'bands']);
    const { curves, formula, level } = this.#estimates;
    const hasBands = check.flag('bands', given.bands) ?? curves.length <= MAX_BANDS;
    return survivalPlot({
      curves,
      title: checkText(check, 'title', given.title) ?? formula,
      timeLabel: checkText(check, 'timeLabel', given.timeLabel) ?? 'Time',
      level: hasBands ? level : undefined,
      atRisk: (k, times) => valuesAt(check, curves[k], times, true).atRisk,
    });
  }

  toJSON(options?: unknown): unknown {
    const check = new Check('toJSON');
    readCompact(check, options);
    return writeCurves(check, this.#estimates);
  }

  toString(): string {
    return formatCurves(this.#estimates);
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#estimates.call}]` : this.toString();
  }

  static {
    guardMethods('Model', Curves.prototype, (value) => #estimates in value);
  }
}
