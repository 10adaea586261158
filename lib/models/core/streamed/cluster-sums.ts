import type { Distinct } from '../../../data/levels.js';
import { inSlices } from '../../../data/slices.js';
import { allocateIndices, columnRange, newLayout } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { MeatSum, RowEntries, ScoreBatch } from '../covariance/meat.js';

/** Exceeds every code of a `Distinct`, so that a · CODE_RANGE + b is exact and identifies the pair. */
const CODE_RANGE = 2 ** 24;

/** Numbers the intersections of two clusterings, consistently over a whole stream. */
export class Crossing {
  constructor(private readonly pairs: Distinct<number>) {}

  *codesOf(a: Int32Array, b: Int32Array): Steps<Int32Array> {
    const codes = new Int32Array(a.length);
    yield* inSlices(codes.length, (from, to) => {
      for (let i = from; i < to; i++) codes[i] = this.pairs.codeOf(a[i] * CODE_RANGE + b[i]);
    });
    return codes;
  }
}

/** The sum of each cluster's scores, in memory that grows with the clusters and not with their rows. */
export class ClusterSums {
  /** The number of clusters that have had a row of positive weight. */
  counted = 0;
  #sums: Strided;
  #marks: Int32Array;
  #count = 0;
  /** The first `#filled` entries, and the cluster of each. */
  #entries: RowEntries;
  #owners: Int32Array;
  #filled = 0;

  constructor(private readonly meat: MeatSum) {
    this.#sums = newLayout(meat.check, meat.width, 0);
    this.#entries = meat.newEntries(0);
    [this.#marks, this.#owners] = [new Int32Array(), new Int32Array()];
  }

  #widen(count: number): void {
    this.#count = count;
    if (count <= this.#sums.cols) return;
    const { check, width } = this.meat;
    const capacity = Math.max(count, Math.ceil(1.5 * this.#sums.cols));
    const [sums, marks] = [newLayout(check, width, capacity), allocateIndices(check, capacity)];
    sums.data.set(this.#sums.data);
    marks.set(this.#marks);
    [this.#sums, this.#marks] = [sums, marks];
  }

  #entriesIn(first: number, end: number): RowEntries {
    return { columns: this.#entries.columns.subarray(first, end), values: this.#entries.values.subarray(first, end) };
  }

  /** Leaves one entry for each absorbed column of each cluster. */
  *#merge(): Steps<Int32Array> {
    const owners = this.#owners.subarray(0, this.#filled);
    const starts = yield* this.meat.merge(owners, this.#entriesIn(0, this.#filled), this.#count);
    this.#filled = starts[this.#count];
    return starts;
  }

  /** Room for the entries of more rows. */
  *#reserve(codes: Int32Array): Steps<RowEntries> {
    if (this.meat.absorbed === 0) return this.#entries;
    if (this.#filled + codes.length > this.#owners.length) {
      yield* this.#merge();
      const capacity = 2 * (this.#filled + codes.length);
      const [entries, owners] = [this.meat.newEntries(capacity), allocateIndices(this.meat.check, capacity)];
      const kept = this.#entriesIn(0, this.#filled);
      entries.columns.set(kept.columns);
      entries.values.set(kept.values);
      owners.set(this.#owners.subarray(0, this.#filled));
      [this.#entries, this.#owners] = [entries, owners];
    }
    this.#owners.set(codes, this.#filled);
    this.#filled += codes.length;
    return this.#entriesIn(this.#filled - codes.length, this.#filled);
  }

  *add(batch: ScoreBatch, codes: Int32Array): Steps<void> {
    let count = this.#count;
    for (let i = 0; i < codes.length; i++) if (codes[i] >= count) count = codes[i] + 1;
    this.#widen(count);
    yield* this.meat.addScores(batch, codes, 0, this.#sums, yield* this.#reserve(codes));
    this.counted += yield* kernel('markGroups', [codes, batch.weights, this.#marks]);
  }

  /** Adds the outer products of the clusters' sums to the meat. */
  *finish(weight: number): Steps<void> {
    const starts = yield* this.#merge();
    const { columns, values } = this.#entries;
    yield* this.meat.square(columnRange(this.#sums, 0, this.#count), [starts, 0, columns, values], weight);
  }
}
