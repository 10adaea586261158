// From the folds' errors to their mean and its standard error.
import { inSlices } from '../../../data/slices.js';
import type { Steps } from '../../../native/steps.js';
import type { NetPath } from '../../penalized/elastic-net.js';
import { chosenPositions, type Validation } from './measures.js';

/** With fewer rows in a fold, glmnet takes the standard error from the rows and not from the folds. */
const MIN_GROUPED_ROWS = 3;

export function isGrouped(rows: number, folds: number): boolean {
  return rows / folds >= MIN_GROUPED_ROWS;
}

/** The weighted mean over the groups at each λ, and its standard error. */
export function* meanErrors({ lambda, heldOut, groupWeights }: NetPath): Steps<Pick<Validation, 'error' | 'errorSe'>> {
  const [count, groups] = [lambda.length, groupWeights.length];
  const total = groupWeights.reduce((sum, weight) => sum + weight, 0);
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
  return { error, errorSe };
}

/** A path that stopped by itself has gone far enough. */
export function rangeWarnings(validation: Validation, { lambda, ending }: NetPath, isGiven: boolean): string[] {
  if (ending !== 'complete' || chosenPositions(validation).min < lambda.length - 1 || lambda.at(-1) === 0) return [];
  const remedy = isGiven ? 'give smaller values of lambda too' : 'give a smaller lambdaMinRatio';
  return [`the best lambda is the smallest that was tried, so a smaller one may be better; ${remedy}`];
}
