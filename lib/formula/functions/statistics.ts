export function withoutMissing(values: Float64Array): Float64Array {
  const present = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) present[count++] = values[i];
  return present.subarray(0, count);
}

/** What rounding took from a + b. */
function roundingError(a: number, b: number): number {
  const total = a + b;
  const ofB = total - a;
  return a - (total - ofB) + (b - ofB);
}

/** Σ(value − shift), carrying the rounding errors along, as R sums in extended precision. */
export function sum(values: Float64Array, shift: number = 0): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const term = values[i] - shift;
    lost += roundingError(values[i], -shift) + roundingError(total, term);
    total += term;
  }
  return Number.isFinite(total) ? total + lost : total;
}

/** Corrected by a second pass, so that x > mean(x) is right for an x that equals its mean. */
export function mean(values: Float64Array): number {
  const rough = sum(values) / values.length;
  return Number.isFinite(rough) ? rough + sum(values, rough) / values.length : rough;
}

export function sumOfSquares(values: Float64Array, center: number): number {
  const squares = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) squares[i] = (values[i] - center) * (values[i] - center);
  return sum(squares);
}

export function variance(values: Float64Array): number {
  return values.length < 2 ? Number.NaN : sumOfSquares(values, mean(values)) / (values.length - 1);
}

export function range(values: Float64Array): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  return [least, most];
}

/** R's default, type 7. No value may be missing. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  if (probabilities.length === 0) return [];
  const sorted = values.toSorted();
  return probabilities.map((probability) => {
    // From 1, so that it rounds as R's does.
    const position = 1 + (sorted.length - 1) * probability;
    const [below, above] = [sorted[Math.floor(position) - 1], sorted[Math.ceil(position) - 1]];
    const weight = position - Math.floor(position);
    return below === above ? (below ?? Number.NaN) : (1 - weight) * below + weight * above;
  });
}
