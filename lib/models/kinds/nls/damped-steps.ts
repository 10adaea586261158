import { columnMajor, columnOf } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';

/** A singular value below this share of the largest is rounding, and its direction is left alone. */
const NEGLIGIBLE = 1e-14;
/** A step may be longer than its radius by this share. */
const SLACK = 0.1;

/** The Euclidean length, without overflow. */
export function lengthOf(values: Iterable<number>): number {
  return Math.hypot(...values);
}

export interface DampedStep {
  /** In the scaled parameters. */
  readonly change: Float64Array;
  readonly length: number;
  /** The fall in the sum of squares that the linear model promises, as a share of that sum. */
  readonly promised: number;
  /** Whether it is the undamped Gauss–Newton step. */
  readonly isFull: boolean;
}

/** The steps from one point, for any radius, from one singular value decomposition of the scaled gradient. */
export class DampedSteps {
  /** @param effects The residuals' part along each left singular vector, as a share of their `length`. */
  private constructor(
    private readonly values: Float64Array,
    private readonly v: Strided,
    private readonly effects: Float64Array,
    private readonly length: number,
  ) {}

  /**
   * @param triangle The R of the weighted gradient and residuals.
   * @param free The columns that may move, whose parameters are multiplied by `scales`.
   */
  static *at(triangle: Strided, free: readonly number[], scales: Float64Array): Steps<DampedSteps> {
    const { rows, cols } = triangle;
    const [scaled, u, v] = [rows, rows, free.length].map((count) =>
      columnMajor(new Float64Array(count * free.length), count, free.length),
    );
    for (const [k, j] of free.entries()) columnOf(scaled, k).set(columnOf(triangle, j).map((cell) => cell / scales[k]));
    const values = new Float64Array(free.length);
    yield* kernel('svd', [scaled, 'divide-and-conquer', values, u, v]);
    const residuals = columnOf(triangle, cols - 1);
    const length = lengthOf(residuals);
    const effects = values.map((value, k) =>
      value > NEGLIGIBLE * values[0] && length > 0
        ? columnOf(u, k).reduce((sum, cell, i) => sum + cell * (residuals[i] / length), 0)
        : 0,
    );
    return new DampedSteps(values, v, effects, length);
  }

  /** The share of the residuals' length that lies in the tangent plane. It is 0 at a minimum. */
  get cosine(): number {
    return lengthOf(this.effects);
  }

  #coordinates(damping: number): Float64Array {
    return this.effects.map((effect, k) => effect && (effect * this.values[k]) / (this.values[k] ** 2 + damping));
  }

  /** The best step of the linear model that is about `radius` long at most. */
  within(radius: number): DampedStep {
    const { values, effects, v } = this;
    const wanted = radius / this.length;
    let [damping, coordinates] = [0, this.#coordinates(0)];
    // Newton's method on the reciprocal of the length, which rises to the root from below (Hebden, 1973).
    for (let size = lengthOf(coordinates); size > (1 + SLACK) * wanted; size = lengthOf(coordinates)) {
      const slope = coordinates.reduce((sum, z, k) => sum + (z && (z / size) ** 2 / (values[k] ** 2 + damping)), 0);
      damping += (size / wanted - 1) / slope;
      coordinates = this.#coordinates(damping);
    }
    const change = new Float64Array(v.rows);
    let promised = 0;
    for (const [k, z] of coordinates.entries()) {
      for (const [j, cell] of columnOf(v, k).entries()) change[j] += cell * z * this.length;
      promised += values[k] * z * (2 * effects[k] - values[k] * z);
    }
    return { change, length: lengthOf(change), promised, isFull: damping === 0 };
  }
}
