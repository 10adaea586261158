// A frame's rows by stratum and time, which is the order in which risk sets are swept.
import type { Check } from '../../checks/check.js';
import { rowName } from '../../data/chunk-check.js';
import { inSlices } from '../../data/slices.js';
import type { Grouping } from '../../formula/groups.js';
import { stored } from '../../formula/lazy/columns.js';
import { evaluateRows } from '../../formula/lazy/program.js';
import { allocate, allocateIndices } from '../../matrix/storage.js';
import { kernel, part, type Steps } from '../../native/steps.js';
import type { SurvivalFrame } from './frame.js';

/**
 * Its vectors are in the sorted order, and a *position* is an index into them. Times that differ only by rounding have
 * been merged.
 */
export interface SortedTimes {
  /** The frame's row at each position: by stratum, then by ascending stop, and ties in the order of their rows. */
  readonly order: Int32Array;
  /** For each stratum, the position after its last. */
  readonly ends: Int32Array;
  readonly start: Float64Array | undefined;
  readonly stop: Float64Array;
  readonly event: Float64Array;
  readonly weights: Float64Array | undefined;
  /** The positions by stratum, and then by ascending start. */
  readonly byStart: Int32Array | undefined;
  /** How many rows end in an event. */
  readonly events: number;
}

/** Puts `values`, which has an element for each of the frame's rows, in the sorted order. */
export function* inOrder<Values extends Float64Array | Int32Array>(
  check: Check,
  values: Values,
  order: Int32Array,
): Steps<Values> {
  const { length } = order;
  const isCodes = values.BYTES_PER_ELEMENT === Int32Array.BYTES_PER_ELEMENT;
  const into = isCodes ? allocateIndices(check, length) : allocate(check, length, 1);
  yield* evaluateRows(check, length, [{ columns: [stored(values)], into }], { rows: order });
  return into as Values;
}

function* countEvents(event: Float64Array): Steps<number> {
  let count = 0;
  yield* inSlices(event.length, (from, to) => {
    let some = 0;
    for (let i = from; i < to; i++) some += event[i];
    count += some;
  });
  return count;
}

export function* sortByTime(
  check: Check,
  frame: SurvivalFrame,
  strata: Pick<Grouping, 'codes' | 'count'> | undefined = frame.strata,
): Steps<SortedTimes> {
  const rows = frame.stop.length;
  const [order, ends] = [allocateIndices(check, rows), allocateIndices(check, strata?.count ?? 1)];
  const stop = allocate(check, rows, 1);
  const [start, byStart] = frame.start ? [allocate(check, rows, 1), allocateIndices(check, rows)] : [];
  const sorting = kernel('sortByTime', [frame.start, frame.stop, strata?.codes, order, ends, stop, start, byStart]);
  const empty = yield* part(0, 0.8, sorting);
  if (empty >= 0) {
    const got = `(${frame.start?.[empty]}, ${frame.stop[empty]}] in ${rowName(check, frame.dataRows?.[empty] ?? empty)}`;
    throw check.error(
      'ERR_DATA',
      `expected each interval to be longer than the rounding of the times; got ${got}, which is empty once nearly equal times are merged`,
    );
  }
  const event = yield* part(0.8, 0.9, inOrder(check, frame.event, order));
  const weights = frame.weights && (yield* part(0.9, 1, inOrder(check, frame.weights, order)));
  return { order, ends, start, stop, event, weights, byStart, events: yield* countEvents(event) };
}

export function requireEvents(check: Check, { events, order }: SortedTimes): void {
  if (events > 0) return;
  const rows = order.length === 1 ? 'the one row is' : `all ${order.length} rows are`;
  throw check.error(
    'ERR_DATA',
    `expected at least one event; got no events, as ${rows} censored. An event is 1 of 0 and 1, 2 of 1 and 2, or true`,
  );
}
