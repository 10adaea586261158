import { inSlices } from '../../../data/slices.js';
import type { Steps } from '../../../native/steps.js';
import type { SortedTimes } from '../../survival/order.js';

export interface WeightTally {
  /** The rows that have weight. */
  readonly nobs: number;
  readonly totalWeight: number;
  /** Of the rows with an event. */
  readonly eventWeight: number;
  /** Whether every weight is a whole number, and so may count repeats of its row. */
  readonly areCounts: boolean;
}

export function* tallyWeights({ weights, event, events }: SortedTimes): Steps<WeightTally> {
  if (weights === undefined)
    return { nobs: event.length, totalWeight: event.length, eventWeight: events, areCounts: true };
  const tally = { nobs: 0, totalWeight: 0, eventWeight: 0, areCounts: true };
  yield* inSlices(weights.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (weights[i] > 0) tally.nobs++;
      tally.totalWeight += weights[i];
      tally.eventWeight += weights[i] * event[i];
      tally.areCounts &&= Number.isInteger(weights[i]);
    }
  });
  return tally;
}
