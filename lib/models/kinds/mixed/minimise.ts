// Newton's method with Levenberg's damping, for a smooth function of a few parameters whose scales are near 1.
import type { Steps } from '../../../native/steps.js';

const DIFFERENCE = 1e-4;
const MAX_ITERATIONS = 200;
const MIN_DAMPING = 1e-4;
const MAX_DAMPING = 1e12;
const SETTLED_GAIN = 1e-8;

/** Gives the values at many points at once; infinity where there is none. */
export type Objective = (points: readonly (readonly number[])[]) => Steps<Float64Array>;

export interface Lowest {
  readonly point: readonly number[];
  /** NaN where the search failed. */
  readonly value: number;
}

interface Derivatives {
  readonly gradient: readonly number[];
  /** The rows of its lower triangle. */
  readonly hessian: readonly (readonly number[])[];
}

/** By central differences, along each axis and along the diagonal of each pair. */
function* derivativesAt(objective: Objective, { point, value }: Lowest): Steps<Derivatives> {
  const pairs = point.flatMap((_, i) => point.slice(0, i + 1).map((_, j) => [i, j]));
  const values = yield* objective(
    pairs.flatMap((pair) => [DIFFERENCE, -DIFFERENCE].map((h) => point.map((x, k) => (pair.includes(k) ? x + h : x)))),
  );
  const at = (i: number, j: number): number => i * (i + 1) + 2 * j;
  const bend = (i: number, j: number): number =>
    (values[at(i, j)] + values[at(i, j) + 1] - 2 * value) / DIFFERENCE ** 2;
  return {
    gradient: point.map((_, i) => (values[at(i, i)] - values[at(i, i) + 1]) / (2 * DIFFERENCE)),
    hessian: point.map((_, i) =>
      point.slice(0, i + 1).map((_, j) => (i === j ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2)),
    ),
  };
}

/** By Cholesky's method. Undefined unless the damped Hessian is positive definite. */
function newtonStep({ gradient, hessian }: Derivatives, damping: number): number[] | undefined {
  const lower = hessian.map((row) => [...row]);
  const step = gradient.map((slope) => -slope);
  for (const [i, row] of lower.entries()) {
    row[i] += damping;
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) row[j] -= row[k] * lower[j][k];
      row[j] = j < i ? row[j] / lower[j][j] : Math.sqrt(row[j]);
      step[i] = j < i ? step[i] - row[j] * step[j] : step[i] / row[j];
    }
    if (!(row[i] > 0)) return undefined;
  }
  for (let i = step.length - 1; i >= 0; i--) {
    step[i] /= lower[i][i];
    for (let j = 0; j < i; j++) step[j] -= lower[i][j] * step[i];
  }
  return step;
}

export function* minimise(objective: Objective, start: readonly number[]): Steps<Lowest> {
  let lowest: Lowest = { point: start, value: (yield* objective([start]))[0] };
  if (start.length === 0 && Number.isFinite(lowest.value)) return lowest;
  for (let iteration = 0; iteration < MAX_ITERATIONS && Number.isFinite(lowest.value); iteration++) {
    const derivatives = yield* derivativesAt(objective, lowest);
    const before = lowest;
    for (let damping = MIN_DAMPING; lowest === before; damping *= 4) {
      if (damping > MAX_DAMPING) return { ...lowest, value: Number.NaN };
      const step = newtonStep(derivatives, damping);
      if (step === undefined || !(Math.hypot(...step) < 1 + Math.hypot(...before.point))) continue;
      if (-step.reduce((sum, x, k) => sum + x * derivatives.gradient[k], 0) < SETTLED_GAIN) return lowest;
      const point = before.point.map((x, k) => x + step[k]);
      const [value] = yield* objective([point]);
      if (value < before.value) lowest = { point, value };
    }
  }
  return { ...lowest, value: Number.NaN };
}
