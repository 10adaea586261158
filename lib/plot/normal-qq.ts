import { normalQuantile } from '../distributions/index.js';
import type { Points } from './points.js';

/** Finite `values` in ascending order, against normal quantiles at R's `ppoints`. */
export function normalQq(values: Float64Array): Points {
  const count = values.length;
  const inset = count <= 10 ? 3 / 8 : 1 / 2;
  const quantileAt = (i: number): number => normalQuantile((i + 1 - inset) / (count + 1 - 2 * inset));
  const x = new Float64Array(count);
  const half = count >> 1;
  // Exact in the tails. Further in, linear interpolation is accurate to 1e-6 and saves most of the native calls.
  for (let start = 0; start < half; ) {
    const end = Math.min(start + 1 + (start >> 10), half);
    const first = quantileAt(start);
    const slope = end > start + 1 ? (quantileAt(end) - first) / (end - start) : 0;
    for (let i = start; i < end; i++) {
      x[i] = first + slope * (i - start);
      x[count - 1 - i] = -x[i];
    }
    start = end;
  }
  return { x, y: values.toSorted() };
}

/** Where `values[position]` lands when they are sorted, with ties in their first order. */
export function rankOf(values: Float64Array, position: number): number {
  const value = values[position];
  let rank = 0;
  for (let i = 0; i < values.length; i++) rank += Number(i < position ? values[i] <= value : values[i] < value);
  return rank;
}

/** The line through the quartiles of the normal and of `sorted`, as R's `qqline`. */
export function quartileLine(sorted: Float64Array): (x: number) => number {
  const [lower, upper] = [0.25, 0.75].map((probability) => {
    const at = probability * (sorted.length - 1);
    return (1 - (at % 1)) * sorted[Math.floor(at)] + (at % 1) * sorted[Math.ceil(at)];
  });
  const slope = (upper - lower) / (2 * normalQuantile(0.75));
  return (x) => (lower + upper) / 2 + slope * x;
}
