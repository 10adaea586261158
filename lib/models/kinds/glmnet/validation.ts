// From the folds' errors to their mean and its standard error.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import type { Steps } from '../../../native/steps.js';
import type { NetPath } from '../../penalized/elastic-net.js';
import type { PathFamily } from './estimates.js';
import { chosenPositions, type Measure, type Validation } from './measures.js';

/** With fewer rows in a fold, glmnet takes the standard error from the rows and not from the folds. */
const MIN_GROUPED_ROWS = 3;
/** With fewer, it does not trust a fold's area under the curve. */
const MIN_AUC_ROWS = 10;

/** What is measured, and whether for each fold or for each row. */
export function scoringOf(
  asked: Measure,
  rows: number,
  folds: number,
): { measure: Measure; grouped: boolean; warnings: string[] } {
  const grouped = rows / folds >= MIN_GROUPED_ROWS;
  if (asked !== 'auc' || rows / folds >= MIN_AUC_ROWS) return { measure: asked, grouped, warnings: [] };
  const warning = `the measure is the deviance, since 'auc' needs ${MIN_AUC_ROWS} rows in each fold; use fewer folds`;
  return { measure: 'deviance', grouped, warnings: [warning] };
}

/** The weighted mean over the groups at each λ, and its standard error. */
export function* meanErrors(
  check: Check,
  { lambda, heldOut, groupWeights }: NetPath,
  measure: Measure,
  family: PathFamily,
): Steps<Pick<Validation, 'error' | 'errorSe'>> {
  const [count, groups] = [lambda.length, groupWeights.length];
  const total = groupWeights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) throw check.error('ERR_DATA', "expected some fold to hold both classes, for 'auc'; none does");
  function* meanOf(term: (error: number, k: number) => number): Steps<Float64Array> {
    const means = new Float64Array(count);
    yield* inSlices(heldOut.length, (from, to) => {
      for (let i = from; i < to; i++) {
        const share = groupWeights[Math.floor(i / count)] / total;
        if (share > 0) means[i % count] += share * term(heldOut[i], i % count);
      }
    });
    return means;
  }
  const error = yield* meanOf((value) => value);
  // Relative to the mean, so that no square overflows or vanishes.
  const spread = yield* meanOf((value, k) => (value / error[k] - 1) ** 2);
  const errorSe = error.map((mean, k) =>
    mean > 0 && mean < Infinity ? mean * Math.sqrt(spread[k] / (groups - 1)) : mean,
  );
  // glmnet adds the errors in the probabilities of both classes.
  const factor = family === 'binomial' && (measure === 'mse' || measure === 'mae') ? 2 : 1;
  return { error: error.map((value) => factor * value), errorSe: errorSe.map((value) => factor * value) };
}

/** A path that stopped by itself has gone far enough. */
export function rangeWarnings(validation: Validation, { lambda, ending }: NetPath, isGiven: boolean): string[] {
  if (ending !== 'complete' || chosenPositions(validation).min < lambda.length - 1 || lambda.at(-1) === 0) return [];
  const remedy = isGiven ? 'give smaller values of lambda too' : 'give a smaller lambdaMinRatio';
  return [`the best lambda is the smallest that was tried, so a smaller one may be better; ${remedy}`];
}
