import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../matrix/operands.js';
import { kernel, part, type Steps } from '../native/steps.js';
import { chooseFilter, type Filter } from './filter.js';
import { columnsOf, type Goal, type Interval, type Product, type SymmetricMap } from './problem.js';

/** Besides two columns for each wanted pair, a search grows by this many blocks before it restarts. */
const SPARE_BLOCKS = 8;
/** A filter starts afresh, so it is for a search that has not gained half its digits after this many restarts. */
const RESTARTS_BEFORE_FILTER = 2;

/** A search has run out of steps. */
export class Stalled {
  constructor(readonly error: number) {}
}

/** Block Lanczos searches in one basis, whose first columns hold the vectors that have been found. */
export class Search {
  readonly basis: Matrix;
  /** Whether the basis holds the whole space, so that a search takes one step and misses nothing. */
  readonly isWhole: boolean;
  /** The ends of the spectrum, as far as they have been seen. */
  seen: Interval = { lowest: Number.POSITIVE_INFINITY, highest: Number.NEGATIVE_INFINITY };
  /** A residual that is small enough whatever its value. */
  negligible = 0;
  readonly #check: Check;
  readonly #map: SymmetricMap;
  readonly #goal: Goal;
  readonly #projected: Matrix;
  readonly #product: Matrix;
  #seed: number;
  #products = 0;
  #done = 0;

  constructor(check: Check, map: SymmetricMap, goal: Goal, takesWhole: boolean) {
    const { size, width } = map;
    const room = width * (Math.ceil((2 * goal.count) / width) + SPARE_BLOCKS);
    const cols = takesWhole ? size : Math.min(goal.count + room + width, size);
    [this.#check, this.#map, this.#goal, this.#seed] = [check, map, goal, goal.seed ?? 1];
    this.isWhole = cols === size;
    this.basis = unfilledMatrix(check, size, cols);
    this.#projected = this.isWhole ? newMatrix(check, size, size) : newMatrix(check, room, room);
    this.#product = unfilledMatrix(check, size, this.isWhole ? size : width);
  }

  /** Finds the best values beside the `locked` vectors, from a new start, and leaves their vectors after those. */
  *run(locked: number, wanted: number): Steps<Float64Array> {
    const values = new Float64Array(wanted);
    const filter = yield* this.#iterate(locked, values, undefined);
    if (filter === undefined) return values;
    yield* this.#iterate(locked, values, filter);
    return values.map(filter.invert);
  }

  /** Multiplies vectors once more, which clears them of what they hold of far smaller values' vectors. */
  *purify(locked: number, count: number): Steps<void> {
    const vectors = columnsOf(this.basis, locked, count);
    const product = unfilledMatrix(this.#check, vectors.rows, count);
    yield* this.#multiply(this.#map.times, vectors, product, 0, true);
    yield* quietly(kernel('copy', [product, vectors]));
    yield* quietly(kernel('orthonormaliseFrom', [columnsOf(this.basis, 0, locked + count), locked]));
  }

  /** Runs until `values` have converged, or until it has a filter to go on with. */
  *#iterate(locked: number, values: Float64Array, filter: Filter | undefined): Steps<Filter | undefined> {
    const [map, goal, basis] = [this.#map, this.#goal, this.basis];
    const width = this.isWhole ? map.size - locked : map.width;
    const product = columnsOf(this.#product, 0, width);
    const times = (filter && map.polynomials?.times(filter.polynomial)) ?? map.times;
    const tolerance = filter?.tolerance ?? goal.tolerance;
    const mixed = filter ? Math.max(values.length, width) : 0;
    yield* quietly(kernel('startLanczos', [basis, locked, width, mixed, this.#seed]));
    this.#seed = (this.#seed % 2 ** 32) + 1;

    let [size, coupled, error, restarts] = [width, width, 1, 0];
    for (let steps = 0; steps < goal.maxSteps; steps++) {
      const block = columnsOf(basis, locked + size - width, width);
      yield* this.#multiply(times, block, product, Math.log(error) / Math.log(tolerance), locked > 0);
      const isSlow = !filter && restarts >= RESTARTS_BEFORE_FILTER && error * error > tolerance;
      const last = values[values.length - 1];
      const next =
        isSlow && map.polynomials
          ? chooseFilter(goal.which, last, tolerance, this.seen, map.polynomials.bounds)
          : undefined;
      const limit = next ? Number.POSITIVE_INFINITY : tolerance;
      const progress = yield* quietly(
        kernel('advanceLanczos', [
          basis,
          locked,
          this.#projected,
          size,
          width,
          coupled,
          product,
          goal.which,
          limit,
          this.negligible,
          values,
        ]),
      );
      if (!filter) {
        map.checkAsymmetry?.(progress.asymmetry, locked);
        const { lowest, highest } = this.seen;
        this.seen = { lowest: Math.min(lowest, progress.lowest), highest: Math.max(highest, progress.highest) };
      }
      if (progress.width === 0) return next;
      if (progress.size <= size) restarts++;
      ({ size, coupled, error } = progress);
    }
    throw new Stalled((error / tolerance) * goal.tolerance);
  }

  /** The count of products is not known ahead, so progress follows the share of the `digits` that has been gained. */
  *#multiply(times: Product, x: Matrix, y: Matrix, digits: number, isPrecise: boolean): Steps<void> {
    const [from, products] = [this.#done, this.#products++];
    const to = Math.min(Math.max(from + (1 - from) / (20 + 4 * products), digits || 0), 0.98);
    this.#done = to;
    yield* part(from, to, times(x, y, { from, to, products, isPrecise }));
  }
}

/** Steps that do not count as progress. */
export function quietly<Result>(steps: Steps<Result>): Steps<Result> {
  return part(0, 0, steps);
}
