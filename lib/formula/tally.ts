import type { Check } from '../checks/check.js';
import { scratchNumbers } from '../data/scratch.js';
import { kernel, type Steps } from '../native/steps.js';

/** The rounding error of a + b. */
function roundingError(a: number, b: number): number {
  const total = a + b;
  const ofB = total - a;
  return a - (total - ofB) + (b - ofB);
}

/** The rounding error of a · b, by Dekker's split. */
function productError(a: number, b: number): number {
  const [aHigh, bHigh] = [a, b].map((x) => x * (2 ** 27 + 1) - (x * (2 ** 27 + 1) - x));
  const [aLow, bLow] = [a - aHigh, b - bHigh];
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Sums over the values of a column that are not missing, from one part of it or from several. */
export class Tally {
  count = 0;
  missing = 0;
  #total = 0;
  #lost = 0;
  #least = Number.POSITIVE_INFINITY;
  #most = Number.NEGATIVE_INFINITY;
  /** Means are kept relative to this origin, so that large values such as dates keep their precision. */
  #origin = 0;
  #shiftedMean = 0;
  /** The sum of squares about the mean. */
  #squares = 0;

  /** Adds a part of the column. */
  *include(check: Check, values: Float64Array): Steps<this> {
    const found = scratchNumbers(check, 8);
    yield* kernel('tallyColumn', [values, found]);
    const [count, total, lost, least, most, center, rest, squares] = found;
    this.missing += values.length - count;
    if (count === 0) return this;
    this.#least = Math.min(this.#least, least);
    this.#most = Math.max(this.#most, most);
    this.#lost += lost + roundingError(this.#total, total);
    this.#total += total;

    // Chan, Golub and LeVeque's (1979) update.
    if (this.count === 0) this.#origin = center;
    const gap = center - this.#origin + rest - this.#shiftedMean;
    const share = count / (this.count + count);
    this.#squares += Math.max(0, squares - count * rest * rest) + gap * gap * share * this.count;
    this.#shiftedMean += gap * share;
    this.count += count;
    return this;
  }

  sum(): number {
    return Number.isFinite(this.#total) ? this.#total + this.#lost : this.#total;
  }

  /** Corrected by the division's remainder, so that x > mean(x) is right for an x that equals its mean. */
  mean(): number {
    const rough = this.sum() / this.count;
    const remainder = this.#total - rough * this.count - productError(rough, this.count) + this.#lost;
    return Number.isFinite(remainder) ? rough + remainder / this.count : rough;
  }

  sumOfSquares(center: number): number {
    if (this.count === 0) return 0;
    const squares = this.#squares + this.count * (this.#origin - center + this.#shiftedMean) ** 2;
    // No value is missing, so NaN is a difference of two infinities.
    return Number.isNaN(squares) && Number.isFinite(center) ? Number.POSITIVE_INFINITY : squares;
  }

  range(): [least: number, most: number] {
    return [this.#least, this.#most];
  }
}
