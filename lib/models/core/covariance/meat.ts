// Sums the outer products of groups' scores, over rows in memory or over the batches of a stream. Each score is first
// transformed, that is, multiplied by the transpose of the covariance's `Root`.
import type { Check } from '../../../checks/check.js';
import { type Design, NO_CODES } from '../../../design/design.js';
import { allocate, allocateIndices, columnRange, newLayout } from '../../../matrix/storage.js';
import type { EntryArrays, MeatArrays } from '../../../native/covariance-kernels.js';
import { kernel, part, ready, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Root } from '../estimates.js';
import type { SandwichType } from './choice.js';
import type { Meat, Pairs } from './robust.js';

/** How many cells of transformed scores are added to the meat at a time. */
const BATCH_CELLS = 2 ** 19;
/** How many cells of the groups' sums are held at a time. More than these take another pass over the rows. */
const MAX_SUM_CELLS = 2 ** 24;

const LEVERAGE_POWERS: Partial<Record<SandwichType, number>> = { HC2: 1, HC3: 2 };

/** Row i's score is its row of the design, times its residual and its weight, each 1 if absent. */
export interface ScoreBatch {
  /** A column for each coefficient. */
  readonly design: Design;
  readonly residuals?: Float64Array | undefined;
  /** A row of weight 0 does not count. */
  readonly weights?: Float64Array | undefined;
}

/** Each row's one nonzero among the absorbed columns of its transformed score. Empty if no columns are absorbed. */
export interface RowEntries {
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export function needsLeverages(type: SandwichType): boolean {
  return LEVERAGE_POWERS[type] !== undefined;
}

/** A copy without the entries that lie outside the groups. */
function trimmed([starts, lag, columns, values]: EntryArrays): EntryArrays {
  const [first, end] = [starts[0], starts.at(-1)];
  return [starts.map((start) => start - first), lag, columns.slice(first, end), values.slice(first, end)];
}

export class MeatSum implements Meat {
  readonly arrays: MeatArrays;
  readonly pairs: Pairs[] = [];
  /** Whether some row has a leverage of 1, which leaves HC2 and HC3 undefined. */
  hasExactRows = false;
  /** The length of a transformed score, without its absorbed columns. */
  readonly width: number;
  readonly absorbed: number;

  /** @param scale About the size of the residuals, so that their squares can neither overflow nor vanish. */
  constructor(
    readonly check: Check,
    readonly root: Root,
    readonly scale: number,
    private readonly type: SandwichType,
  ) {
    const [width, absorbed] = [root.dense.cols, root.diagonal.length];
    [this.width, this.absorbed] = [width, absorbed];
    this.arrays = [newLayout(check, width, width), newLayout(check, width, absorbed), allocate(check, absorbed, 1)];
  }

  newEntries(rows: number): RowEntries {
    const length = this.absorbed > 0 ? rows : 0;
    return { columns: allocateIndices(this.check, length), values: allocate(this.check, length, 1) };
  }

  /**
   * Adds each row's transformed score to its group's column of `sums`, whose column 0 is group `first`. The score's
   * entry in the absorbed columns goes to `to`.
   */
  *addScores(
    batch: ScoreBatch,
    groups: Int32Array | undefined,
    first: number,
    sums: Strided,
    to: RowEntries,
  ): Steps<void> {
    const { dense, diagonal } = this.root;
    const scores = [batch.residuals, batch.weights, this.scale, LEVERAGE_POWERS[this.type] ?? 0] as const;
    const outputs = [sums, to.columns, to.values] as const;
    const { arrays } = batch.design;
    const exactRows = yield* kernel('sumScores', [...arrays, dense, diagonal, ...scores, groups, first, ...outputs]);
    this.hasExactRows ||= exactRows > 0;
  }

  *square(sums: Strided, entries: EntryArrays, weight: number): Steps<void> {
    if (yield* kernel('addToMeat', [sums, ...entries, weight, ...this.arrays]))
      this.pairs.push({ entries: trimmed(entries), weight });
  }

  /**
   * Sorts the entries and `groups` by group, and adds up a group's entries that share a column. Returns where each
   * group starts.
   */
  *merge(groups: Int32Array, { columns, values }: RowEntries, count: number): Steps<Int32Array> {
    const starts = allocateIndices(this.check, count + 1);
    yield* kernel('mergeEntries', [groups, columns, values, this.absorbed, starts]);
    return starts;
  }

  /** For clusters whose rows are all in `batch`. */
  *addClusters(batch: ScoreBatch, codes: Int32Array, count: number, weight: number): Steps<void> {
    if (count === codes.length) return yield* new WindowSums(this, 0, weight).add(batch);
    const step = Math.ceil(MAX_SUM_CELLS / (this.width + 1));
    const entries = this.newEntries(codes.length);
    for (let first = 0; first < count; first += step) {
      const sums = newLayout(this.check, this.width, Math.min(step, count - first));
      const end = first + sums.cols;
      yield* part(first / count, end / count, this.addScores(batch, codes, first, sums, entries));
      const starts = this.absorbed > 0 ? yield* this.merge(codes.slice(), entries, count) : NO_CODES;
      const own = [starts.subarray(first, end + 1), 0, entries.columns, entries.values] as const;
      yield* part(end / count, end / count, this.square(sums, own, weight));
    }
  }
}

/**
 * Newey and West's meat, with Bartlett's weights, is the mean of the squares of all sums of lag + 1 neighbouring rows,
 * those that overhang an end included. With a lag of 0 it is White's.
 */
export class WindowSums {
  /** The transformed scores of the last `lag` rows, which the next windows overlap. */
  #transformed: Float64Array;
  #entries: RowEntries;

  constructor(
    private readonly meat: MeatSum,
    private readonly lag: number,
    private readonly weight: number = 1 / (lag + 1),
  ) {
    this.#transformed = allocate(meat.check, meat.width, lag);
    this.#entries = meat.newEntries(lag);
  }

  /** Adds the windows that end at the next `count` rows. `write` adds those rows' scores to a matrix of zeros. */
  *#advance(count: number, write: (transformed: Strided) => Steps<RowEntries>): Steps<void> {
    const { meat, lag } = this;
    const transformed = newLayout(meat.check, meat.width, lag + count);
    transformed.data.set(this.#transformed);
    const added = yield* write(columnRange(transformed, lag, count));
    const { columns, values } = meat.newEntries(lag + count);
    for (const [at, entries] of [[0, this.#entries] as const, [this.#entries.values.length, added] as const]) {
      columns.set(entries.columns, at);
      values.set(entries.values, at);
    }
    const sums = lag === 0 ? transformed : newLayout(meat.check, meat.width, count);
    if (lag > 0) yield* kernel('sumWindows', [transformed, sums]);
    yield* meat.square(sums, [NO_CODES, lag, columns, values], this.weight);
    this.#transformed = columnRange(transformed, count, lag).data;
    this.#entries = { columns: columns.subarray(count), values: values.subarray(count) };
  }

  /**
   * @param times For rows that are out of order, each row's time, from 0 to `span` − 1. The root must then have no
   * absorbed columns.
   */
  *add(batch: ScoreBatch, times?: Int32Array, span: number = batch.design.rows): Steps<void> {
    const { meat } = this;
    const step = Math.max(Math.ceil((times ? MAX_SUM_CELLS : BATCH_CELLS) / (meat.width + 1)), this.lag);
    const entries = meat.newEntries(batch.design.rows);
    for (let first = 0; first < span; first += step) {
      const end = Math.min(first + step, span);
      const steps = this.#advance(end - first, function* (transformed) {
        yield* meat.addScores(batch, times, first, transformed, entries);
        return { columns: entries.columns.subarray(first, end), values: entries.values.subarray(first, end) };
      });
      yield* part(first / span, end / span, steps);
    }
  }

  /** Adds the windows that overhang the last row. */
  *finish(): Steps<void> {
    if (this.lag > 0) yield* this.#advance(this.lag, () => ready(this.meat.newEntries(this.lag)));
  }
}
