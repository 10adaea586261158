// Long JavaScript loops, such as those over strings, cut into slices so that async calls can yield to the event loop.
import { pause, type Steps } from '../native/steps.js';

/** An item takes about a microsecond at worst, so a slice takes about 2 ms. */
const ITEMS_PER_SLICE = 2048;

/** Calls `work` on successive ranges that cover `count` items. */
export function* inSlices(count: number, work: (from: number, to: number) => void): Steps<void> {
  for (let from = 0; from < count; from += ITEMS_PER_SLICE) {
    if (from > 0) yield* pause();
    work(from, Math.min(count, from + ITEMS_PER_SLICE));
  }
}

/** For steps that call no kernel. */
export function withoutPauses<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

export function* mapInSlices<Item, Result>(
  items: ArrayLike<Item>,
  transform: (item: Item, index: number) => Result,
): Steps<Result[]> {
  const results = new Array<Result>(items.length);
  for (let i = 0; i < results.length; i++) {
    if (i % ITEMS_PER_SLICE === 0 && i > 0) yield* pause();
    results[i] = transform(items[i], i);
  }
  return results;
}

/** The position of the first item that passes, or −1. */
export function* findInSlices<Item>(
  items: ArrayLike<Item>,
  test: (item: Item, index: number) => boolean,
): Steps<number> {
  for (let i = 0; i < items.length; i++) {
    if (i % ITEMS_PER_SLICE === 0 && i > 0) yield* pause();
    if (test(items[i], i)) return i;
  }
  return -1;
}

/** A sorted copy, by merging sorted slices. */
export function* sortInSlices<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Steps<Item[]> {
  if (items.length <= ITEMS_PER_SLICE) return items.toSorted(compare);
  const half = items.length >>> 1;
  const left = yield* sortInSlices(items.slice(0, half), compare);
  yield* pause();
  const right = yield* sortInSlices(items.slice(half), compare);
  if (compare(left[half - 1], right[0]) <= 0) return left.concat(right);
  let [i, j] = [0, 0];
  return yield* mapInSlices(items, () =>
    j === right.length || (i < half && compare(left[i], right[j]) <= 0) ? left[i++] : right[j++],
  );
}
