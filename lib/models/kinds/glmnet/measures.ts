import type { Check } from '../../../checks/check.js';
import type { PathFamily } from './estimates.js';

/**
 * What cross-validation measures: the deviance, the squared or absolute error of the mean, or for the binomial family the
 * share of rows in the wrong class, or the area under the ROC curve.
 */
export type Measure = 'deviance' | 'mse' | 'mae' | 'class' | 'auc';

export const MEASURES: readonly Measure[] = ['deviance', 'mse', 'mae', 'class', 'auc'];

/** The measure at each λ of a path. */
export interface Validation {
  readonly call: string;
  readonly measure: Measure;
  readonly folds: number;
  readonly error: Float64Array;
  readonly errorSe: Float64Array;
  /** In addition to the path's own warnings. */
  readonly warnings: readonly string[];
}

const TIE = 1e-13;

const LABELS = {
  gaussian: 'Mean-Squared Error',
  binomial: 'Binomial Deviance',
  poisson: 'Poisson Deviance',
  mse: 'Mean-Squared Error',
  mae: 'Mean Absolute Error',
  class: 'Misclassification Error',
  auc: 'AUC',
} as const;

export function measureLabel(measure: Measure, family: PathFamily): string {
  return LABELS[measure === 'deviance' ? family : measure];
}

export function measuresOf(family: PathFamily): readonly Measure[] {
  return family === 'binomial' ? MEASURES : ['deviance', 'mse', 'mae'];
}

export function readMeasure(check: Check, value: unknown, family: PathFamily): Measure {
  const measure = check.choice('measure', value, MEASURES) ?? 'deviance';
  if (measuresOf(family).includes(measure)) return measure;
  throw check.error(
    'ERR_VALUE',
    `expected the measure '${measure}' only with the binomial family; got it with ${family}`,
  );
}

/** Shares of rows often tie, and rounding must not decide between them. */
function isAbove(loss: number, other: number): boolean {
  return loss > other + TIE * Math.abs(other);
}

/** The positions of the best λ, and of the largest within one standard error of it. Of equals, the larger λ wins. */
export function chosenPositions({ measure, error, errorSe }: Validation): { min: number; oneSe: number } {
  const losses = measure === 'auc' ? error.map((value) => -value) : error;
  const min = losses.reduce((best, loss, k) => (isAbove(losses[best], loss) ? k : best), 0);
  const oneSe = losses.findIndex((loss) => !isAbove(loss, losses[min] + errorSe[min]));
  return { min, oneSe };
}
