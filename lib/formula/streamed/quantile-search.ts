// Exact quantiles in bounded memory, after Floyd and Rivest, "Expected time bounds for selection" (1975): a random sample
// brackets each rank, and the next pass keeps only what lies in the bracket. Chance decides the work, never the result.
import type { Check } from '../../checks/check.js';
import { interpolateQuantiles, type Quantiles, ranksFor } from '../sampler.js';
import type { Gatherer } from './gatherers.js';

/** How many values one bracket may hold, and all brackets together. With hundreds of brackets, the minimum wins. */
const MAX_HELD = 2 ** 18;
const MAX_HELD_IN_ALL = 2 ** 21;
const MIN_HELD = 2 ** 12;
/** The half-width of a bracket, in square roots of the sample size: six standard deviations of a rank in the sample. */
const MARGIN = 3;

type Ends = readonly [low: number, high: number];

const EVERYTHING: Ends = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

/** Counts the values below, at and between two ends. Keeps those between, or a uniform sample if there are too many. */
class Bracket {
  readonly ranks: number[] = [];
  readonly #ends: Ends;
  #below = 0;
  #atLow = 0;
  #between = 0;
  #atHigh = 0;
  #held = new Float64Array(64);
  #isSorted = false;
  #random = 1;

  constructor(ends: Ends) {
    this.#ends = ends;
  }

  add(values: Float64Array, capacity: number): void {
    const [low, high] = this.#ends;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < low) this.#below++;
      else if (value === low) this.#atLow++;
      else if (value < high) this.#hold(value, capacity);
      else if (value === high) this.#atHigh++;
    }
  }

  #hold(value: number, capacity: number): void {
    let slot = this.#between++;
    if (slot >= capacity) {
      this.#random = (Math.imul(this.#random, 1664525) + 1013904223) | 0;
      slot = Math.floor(((this.#random >>> 0) / 2 ** 32) * this.#between);
      if (slot >= capacity) return;
    } else if (slot === this.#held.length) {
      const larger = new Float64Array(Math.min(4 * slot, capacity));
      larger.set(this.#held);
      this.#held = larger;
    }
    this.#held[slot] = value;
  }

  /** The value of a rank, from 0, or the ends to try next. */
  find(rank: number): number | Ends {
    const [low, high] = this.#ends;
    const place = rank - this.#below - this.#atLow;
    if (rank < this.#below) return [EVERYTHING[0], low];
    if (place < 0) return low;
    if (place >= this.#between) return place < this.#between + this.#atHigh ? high : [high, EVERYTHING[1]];

    const sample = this.#held.subarray(0, this.#between);
    if (!this.#isSorted) sample.sort();
    this.#isSorted = true;
    if (sample.length === this.#between) return sample[place];
    // In whole steps, so that neighbouring ranks share a bracket.
    const step = Math.ceil(Math.sqrt(sample.length));
    const middle = Math.round(((place / this.#between) * sample.length) / step);
    return [sample[(middle - MARGIN) * step] ?? low, sample[(middle + MARGIN) * step] ?? high];
  }
}

export class QuantileSearch implements Gatherer {
  readonly #probabilities: readonly number[];
  readonly #found = new Map<number, number>();
  #brackets = [new Bracket(EVERYTHING)];
  #isFirstPass = true;
  #count = 0;
  #missing = 0;

  constructor(probabilities: readonly number[]) {
    this.#probabilities = probabilities;
  }

  add(_: Check, chunk: Float64Array): void {
    const capacity = Math.max(MIN_HELD, Math.min(MAX_HELD, Math.floor(MAX_HELD_IN_ALL / this.#brackets.length)));
    for (const bracket of this.#brackets) bracket.add(chunk, capacity);
    if (!this.#isFirstPass) return;
    for (let i = 0; i < chunk.length; i++) {
      if (Number.isNaN(chunk[i])) this.#missing++;
      else this.#count++;
    }
  }

  endPass(): boolean {
    if (this.#isFirstPass) this.#brackets[0].ranks.push(...ranksFor(this.#count, this.#probabilities));
    this.#isFirstPass = false;
    const next = new Map<string, Bracket>();
    for (const bracket of this.#brackets) {
      for (const rank of bracket.ranks) {
        const found = bracket.find(rank);
        if (typeof found === 'number') {
          this.#found.set(rank, found);
          continue;
        }
        const narrower = next.get(String(found)) ?? new Bracket(found);
        next.set(String(found), narrower);
        narrower.ranks.push(rank);
      }
    }
    this.#brackets = [...next.values()];
    return next.size === 0;
  }

  result(): Quantiles {
    const values = interpolateQuantiles(this.#count, this.#found, this.#probabilities);
    return { values, missing: this.#missing };
  }
}
