/** The B-splines of one degree on a sequence of knots, by the recurrence of Cox and de Boor. */
export class BSplines {
  readonly count: number;
  /** The degree + 1 splines that `evaluate` last found not to vanish. */
  readonly local: Float64Array;
  readonly #knots: Float64Array;
  readonly #degree: number;
  /** The intervals at the two ends that are not empty. */
  readonly #first: number;
  readonly #last: number;

  /** `inner` ascends, and lies within `boundary`, whose ends differ. */
  constructor(inner: readonly number[], [lower, upper]: readonly number[], degree: number) {
    const knots = new Float64Array(inner.length + 2 * (degree + 1)).fill(lower).fill(upper, degree + 1);
    knots.set(inner, degree + 1);
    this.#knots = knots;
    this.#degree = degree;
    this.#first = knots.lastIndexOf(lower);
    this.#last = knots.indexOf(upper) - 1;
    this.count = inner.length + degree + 1;
    this.local = new Float64Array(degree + 1);
  }

  #intervalOf(x: number): number {
    let low = this.#first;
    let high = this.#last + 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (x >= this.#knots[middle]) low = middle;
      else high = middle;
    }
    return low;
  }

  /**
   * Fills `local` with values or derivatives at x, and gives the number of the first of those splines. Beyond the
   * boundary, the outermost polynomial pieces go on.
   */
  evaluate(x: number, derivative: number = 0): number {
    const knots = this.#knots;
    const { local } = this;
    const interval = this.#intervalOf(x);
    local[0] = 1;
    for (let degree = 1; degree <= this.#degree; degree++) {
      const differentiates = degree > this.#degree - derivative;
      let carried = 0;
      for (let k = 0; k < degree; k++) {
        const from = knots[interval + k + 1 - degree];
        const to = knots[interval + k + 1];
        const share = local[k] / (to - from);
        local[k] = carried + share * (differentiates ? -degree : to - x);
        carried = share * (differentiates ? degree : x - from);
      }
      local[degree] = carried;
    }
    return interval - this.#degree;
  }

  /** All the splines' values or derivatives at x. */
  row(x: number, derivative: number): Float64Array {
    const row = new Float64Array(this.count);
    row.set(this.local, this.evaluate(x, derivative));
    return row;
  }
}
