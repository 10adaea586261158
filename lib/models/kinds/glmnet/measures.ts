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
  /** Beside the path's. */
  readonly warnings: readonly string[];
}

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

/** The positions of the best λ, and of the largest within one standard error of it. Of equals, the larger λ wins. */
export function chosenPositions({ measure, error, errorSe }: Validation): { min: number; oneSe: number } {
  const losses = measure === 'auc' ? error.map((value) => -value) : error;
  const min = losses.reduce((best, loss, k) => (loss < losses[best] ? k : best), 0);
  const within = losses.findIndex((loss) => loss <= losses[min] + errorSe[min]);
  return { min, oneSe: within < 0 ? min : within };
}
