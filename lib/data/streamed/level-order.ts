import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import type { Factor } from '../factor.js';
import { areFromNumbers, compareNumbers, compareText } from '../levels.js';

/** The first two adjacent `levels` that `others` has in the opposite order. */
function disagreement(levels: readonly string[], others: readonly string[]): string[] | undefined {
  const positions = new Map(others.map((level, position) => [level, position]));
  const shared = levels.flatMap((level) => positions.get(level) ?? []);
  const late = shared.findIndex((position, k) => k > 0 && position < shared[k - 1]);
  return late < 0 ? undefined : [others[shared[late - 1]], others[shared[late]]];
}

function numberOf(level: string): number | bigint {
  return /^-?\d{16,}$/.test(level) ? BigInt(level) : Number(level.replace('Inf', 'Infinity'));
}

/** The levels of a factor that comes in chunks, each of which may know only some of them. */
export class LevelOrder {
  readonly #what: string;
  readonly #levels = new Set<string>();
  #last: readonly string[] = [];
  #fullest: readonly string[] = [];
  #isNumeric = true;
  #isEnglish = true;
  #isConsistent = true;
  #isOrdered = false;

  /** @param what The column, in errors. */
  constructor(what: string) {
    this.#what = what;
  }

  get size(): number {
    return this.#levels.size;
  }

  add(check: Check, { levels, ordered }: Factor): void {
    const last = this.#last;
    if (levels.length === 0 || levels === last) return;
    this.#isNumeric &&= areFromNumbers(levels);
    if (levels.length === last.length && levels.every((level, k) => level === last[k])) return;
    this.#isEnglish &&= levels.every((level, k) => k === 0 || compareText(levels[k - 1], level) < 0);
    this.#isOrdered ||= ordered;
    const pair = this.#isEnglish ? undefined : disagreement(levels, this.#fullest)?.map(describe).join(' and ');
    if (pair !== undefined && ordered)
      throw check.error(
        'ERR_DATA',
        `expected the chunks of ${this.#what} to order its levels alike; they differ on ${pair}`,
      );
    this.#isConsistent &&= pair === undefined;
    for (const level of levels) this.#levels.add(level);
    if (levels.length > this.#fullest.length) this.#fullest = levels;
    this.#last = levels;
  }

  /**
   * All the levels: sorted if each chunk's were, or else in the order of a chunk that has them all, or else in order of
   * appearance, as R's rbind gives.
   */
  merged(check: Check): readonly string[] {
    const levels = [...this.#levels];
    if (this.#isNumeric) return levels.sort((a, b) => compareNumbers(numberOf(a), numberOf(b)));
    if (this.#isEnglish) return levels.sort(compareText);
    if (this.#isConsistent && this.#fullest.length === levels.length) return this.#fullest;
    if (!this.#isOrdered) return levels;
    throw check.error(
      'ERR_DATA',
      `expected some chunk of ${this.#what}, an ordered factor, to list all its levels; give every chunk the same levels`,
    );
  }
}
