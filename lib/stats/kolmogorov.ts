// The null distributions of the one-sample Kolmogorov–Smirnov statistics.

import { dbinom } from '../distributions/index.js';

/** Below this one-sided tail, the chance of crossing both bounds is lost in rounding, and 1 − P would keep few digits. */
const SMALL_TAIL = 1e-4;

/** P(D⁺ ≥ d) for n values: Birnbaum and Tingey (1951). */
export function oneSidedTail(d: number, n: number): number {
  if (d <= 0) return 1;
  let total = 0;
  for (let j = 0; j <= n * (1 - d); j++) {
    const p = Math.min(1, d + j / n);
    total += dbinom(j, n, p) / p;
  }
  return Math.min(1, d * total);
}

/** P(D ≥ d) for n values, from a power of Durbin's matrix: Marsaglia, Tsang and Wang (2003). */
export function twoSidedTail(d: number, n: number): number {
  const oneSided = oneSidedTail(d, n);
  if (oneSided < SMALL_TAIL || d > 0.5) return 2 * oneSided;
  const k = Math.floor(n * d) + 1;
  const [size, h] = [2 * k - 1, k - n * d];
  const inverseFactorials = [1];
  for (let i = 1; i <= size; i++) inverseFactorials.push(inverseFactorials[i - 1] / i);
  const rows = Array.from({ length: size }, (_, i) =>
    Float64Array.from({ length: Math.min(size, i + 2) }, (_, j) => {
      const order = i - j + 1;
      const [isFirst, isLast] = [j === 0, i === size - 1];
      const corner = isFirst && isLast ? Math.max(0, 2 * h - 1) ** size : 0;
      return (1 - (Number(isFirst) + Number(isLast)) * h ** order + corner) * inverseFactorials[order];
    }),
  );
  // The factor n!/nⁿ is taken in turn from its two ends, so that no partial product leaves a double's range.
  let column = new Float64Array(size);
  column[k - 1] = 1;
  for (let step = 0; step < n; step++) {
    const factor = (step % 2 === 0 ? step / 2 + 1 : n - (step - 1) / 2) / n;
    const before = column;
    column = Float64Array.from(rows, (row) => {
      let total = 0;
      for (let j = 0; j < row.length; j++) total += row[j] * before[j];
      return factor * total;
    });
  }
  return Math.max(0, 1 - column[k - 1]);
}

/** The limit of P(√n · D ≥ x). Each series is cut where R's results show that it cuts them, at an error below 4e-5. */
export function limitingTail(x: number): number {
  if (x <= 0) return 1;
  if (x < 1) return 1 - (Math.sqrt(2 * Math.PI) / x) * Math.exp(-(Math.PI ** 2) / (8 * x * x));
  let total = 2 * Math.exp(-2 * x * x);
  for (let k = 2, term = total; Math.abs(term) > 1e-6; k++) {
    term = (k % 2 === 0 ? -2 : 2) * Math.exp(-2 * k * k * x * x);
    total += term;
  }
  return total;
}
