// The functions of time against which proportional hazards are tested.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import { allocate } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import { inOrder, type SortedTimes, sortByTime } from '../../survival/order.js';
import type { FittedCoxRows } from './capabilities.js';

export const TIME_SCALES = ['km', 'rank', 'identity', 'log'] as const;
export type TimeScale = (typeof TIME_SCALES)[number];

/** 1 for a row that counts, and 0 for one of weight 0. As in R, the scales take no other account of the weights. */
function countAt({ weights }: SortedTimes, position: number): number {
  return Number(weights?.[position] !== 0);
}

/** One less the Kaplan–Meier curve of all the rows, just before each position's time. */
function* failures(check: Check, sorted: SortedTimes): Steps<Float64Array> {
  const { start, stop, event, byStart } = sorted;
  const values = allocate(check, stop.length, 1);
  let [survival, before, entered, present, atRisk] = [1, 1, 0, 0, 0];
  if (start === undefined)
    yield* inSlices(stop.length, (from, to) => {
      for (let i = from; i < to; i++) present += countAt(sorted, i);
    });
  yield* inSlices(stop.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (stop[i] !== stop[i - 1]) {
        while (start && byStart && start[byStart[entered]] < stop[i]) present += countAt(sorted, byStart[entered++]);
        before = survival;
        atRisk = present;
      }
      values[i] = 1 - before;
      if (countAt(sorted, i) === 0) continue;
      present--;
      if (event[i]) survival *= 1 - 1 / atRisk--;
    }
  });
  return values;
}

/** Twice each time's rank, less 1. Equal times share their mean rank. */
function* ranks(check: Check, sorted: SortedTimes): Steps<Float64Array> {
  const { stop } = sorted;
  const values = allocate(check, stop.length, 1);
  let [next, below, atOrBelow] = [0, 0, 0];
  yield* inSlices(stop.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (i === next) for (below = atOrBelow; stop[next] === stop[i]; ) atOrBelow += countAt(sorted, next++);
      values[i] = below + atOrBelow;
    }
  });
  return values;
}

/** Each time on that scale, in the sorted order. The curve and the ranks are those of all the strata together. */
function* scaledTimes(
  check: Check,
  { frame, sample: { sorted } }: FittedCoxRows,
  scale: TimeScale,
): Steps<Float64Array> {
  if (scale === 'identity' || scale === 'log') return sorted.stop;
  const of = scale === 'km' ? failures : ranks;
  if (frame.strata === undefined) return yield* of(check, sorted);
  const pooled = yield* sortByTime(check, { ...frame, strata: undefined });
  const [values, byRow] = [yield* of(check, pooled), allocate(check, pooled.order.length, 1)];
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) byRow[pooled.order[i]] = values[i];
  });
  return yield* inOrder(check, byRow, sorted.order);
}

/**
 * For each position with an event, its time on that scale; otherwise 0. No test changes if the scale is shifted or
 * stretched, so it runs from 0 to 1, as the multipliers of a likelihood's terms must not be negative.
 */
export function* eventMultipliers(check: Check, rows: FittedCoxRows, scale: TimeScale): Steps<Float64Array> {
  const times = yield* scaledTimes(check, rows, scale);
  const events = rows.sample.sets[3];
  const timeOf = (k: number): number => (scale === 'log' ? Math.log(times[events[k]]) : times[events[k]]);
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  yield* inSlices(events.length, (from, to) => {
    for (let k = from; k < to; k++) {
      least = Math.min(least, timeOf(k));
      most = Math.max(most, timeOf(k));
    }
  });
  if (!Number.isFinite(least))
    throw check.error('ERR_DATA', "expected every event to be at a time above 0, for the transform 'log'");
  const multipliers = allocate(check, times.length, 1);
  yield* inSlices(events.length, (from, to) => {
    for (let k = from; k < to; k++) multipliers[events[k]] = (timeOf(k) - least) / (most - least || 1);
  });
  return multipliers;
}
