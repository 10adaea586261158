import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../matrix/operands.js';
import { kernel, part, type Steps } from '../native/steps.js';
import { chooseFilter, type Filter } from './filter.js';
import { columnsOf, type Goal, type Interval, type Product, type SymmetricMap } from './problem.js';

/** Besides two columns for each wanted pair, a search grows by this many blocks before it restarts. */
const SPARE_BLOCKS = 8;
/** A filter discards the basis, so it is used only if half the digits are still missing after this many restarts. */
const RESTARTS_BEFORE_FILTER = 2;
/** A cluster of more eigenvalues than a restart keeps converges very slowly, so the basis doubles at these restarts. */
const RESTARTS_THAT_GROW = [24, 40];
/** The basis does not grow past 256 MB. */
const MAX_GROWN_CELLS = 2 ** 25;
/** The loosest tolerance that a goal's `roundingSpread` can lead to. */
const MAX_LOOSENED_TOLERANCE = 1e-2;

/** A search has run out of steps. */
export class Stalled {
  constructor(readonly error: number) {}
}

/** Block Lanczos searches in one basis, whose first columns hold the vectors that have been found. */
export class Search {
  basis: Matrix;
  /** Whether the basis holds the whole space, so that a search takes one step and misses nothing. */
  readonly isWhole: boolean;
  /** The ends of the spectrum, as far as they have been seen. */
  seen: Interval = { lowest: Number.POSITIVE_INFINITY, highest: Number.NEGATIVE_INFINITY };
  /** A residual below this counts as converged, however small its eigenvalue is. */
  negligible = 0;
  readonly #check: Check;
  readonly #map: SymmetricMap;
  readonly #goal: Goal;
  #projected: Matrix;
  readonly #product: Matrix;
  #seed: number;
  #growths = 0;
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

  /**
   * Finds the `wanted` best eigenvalues whose vectors are orthogonal to the first `locked` columns of the basis. It
   * uses new starting vectors, and stores the eigenvectors after those columns.
   */
  *run(locked: number, wanted: number): Steps<Float64Array> {
    const values = new Float64Array(wanted);
    for (let filter: Filter | undefined; ; ) {
      const next = yield* this.#iterate(locked, values, filter);
      if (next === undefined) return filter ? values.map(filter.invert) : values;
      filter = next;
    }
  }

  /**
   * Applies one step of the power method, which removes components along the eigenvectors of much smaller eigenvalues.
   */
  *purify(locked: number, count: number): Steps<void> {
    const vectors = columnsOf(this.basis, locked, count);
    const product = unfilledMatrix(this.#check, vectors.rows, count);
    yield* this.#multiply(this.#map.times, vectors, product, 0, true);
    yield* part(0, 0, kernel('copy', [product, vectors]));
    yield* part(0, 0, kernel('orthonormaliseFrom', [columnsOf(this.basis, 0, locked + count), locked]));
  }

  /** Runs until `values` have converged, or until it has a better filter to go on with. */
  *#iterate(locked: number, values: Float64Array, filter: Filter | undefined): Steps<Filter | undefined> {
    const [map, goal] = [this.#map, this.#goal];
    const width = this.isWhole ? map.size - locked : map.width;
    const product = columnsOf(this.#product, 0, width);
    const times = (filter && map.polynomials?.times(filter.polynomial)) ?? map.times;
    const tolerance = filter?.tolerance ?? goal.tolerance;
    const mixed = filter ? Math.max(values.length, width) : 0;
    yield* part(0, 0, kernel('startLanczos', [this.basis, locked, width, mixed, this.#seed]));
    this.#seed = (this.#seed % 2 ** 32) + 1;

    let [size, coupled, error, restarts] = [width, width, 1, 0];
    for (let steps = 0; steps < goal.maxSteps; steps++) {
      const block = columnsOf(this.basis, locked + size - width, width);
      yield* this.#multiply(times, block, product, Math.log(error) / Math.log(tolerance), locked > 0);
      const isSlow = restarts >= RESTARTS_BEFORE_FILTER;
      const next = isSlow && error * error > tolerance ? this.#steeperFilter(values, filter) : undefined;
      const loosened = isSlow
        ? Math.min((goal.graded?.roundingSpread ?? 0) * Math.abs(values[0]), MAX_LOOSENED_TOLERANCE)
        : 0;
      const limits = [
        next ? Number.POSITIVE_INFINITY : Math.max(tolerance, loosened),
        filter ? 0 : this.negligible,
      ] as const;
      const state = [this.basis, locked, this.#projected, size, width, coupled] as const;
      const progress = yield* part(0, 0, kernel('advanceLanczos', [...state, product, goal.which, ...limits, values]));
      if (!filter) {
        map.checkAsymmetry?.(progress.asymmetry, locked);
        const { lowest, highest } = this.seen;
        this.seen = { lowest: Math.min(lowest, progress.lowest), highest: Math.max(highest, progress.highest) };
      }
      if (progress.width === 0) return next;
      if (progress.size <= size && ++restarts === RESTARTS_THAT_GROW[this.#growths]) yield* this.#grow();
      ({ size, coupled, error } = progress);
    }
    throw new Stalled((error / tolerance) * goal.tolerance);
  }

  /**
   * A filter of higher degree becomes safe as the estimates improve. Changing filters restarts the search, so the
   * degree must more than double.
   */
  #steeperFilter(values: Float64Array, present: Filter | undefined): Filter | undefined {
    const { which, tolerance } = this.#goal;
    const [bounds, last] = [this.#map.polynomials?.bounds, values[values.length - 1]];
    const next = bounds && chooseFilter(which, present ? present.invert(last) : last, tolerance, this.seen, bounds);
    return next && next.polynomial[0] > 2 * (present?.polynomial[0] ?? 0) ? next : undefined;
  }

  *#grow(): Steps<void> {
    const { rows, cols } = this.basis;
    const room = this.#projected.rows;
    if (cols + room >= rows || rows * (cols + room) > MAX_GROWN_CELLS) return;
    const [basis, projected] = [
      unfilledMatrix(this.#check, rows, cols + room),
      newMatrix(this.#check, 2 * room, 2 * room),
    ];
    yield* part(0, 0, kernel('copy', [this.basis, columnsOf(basis, 0, cols)]));
    yield* part(0, 0, kernel('copy', [this.#projected, projected.block(0, 0, room, room)]));
    [this.basis, this.#projected] = [basis, projected];
    this.#growths++;
  }

  /** The count of products is not known ahead, so progress follows the share of the `digits` that has been gained. */
  *#multiply(times: Product, x: Matrix, y: Matrix, digits: number, isPrecise: boolean): Steps<void> {
    const [from, products] = [this.#done, this.#products++];
    const to = Math.min(Math.max(from + (1 - from) / (20 + 4 * products), digits || 0), 0.98);
    this.#done = to;
    yield* part(from, to, times(x, y, { from, to, products, isPrecise }));
  }
}
