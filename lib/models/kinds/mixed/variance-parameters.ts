// The standard deviations and correlations of a mixed model, each with coordinates for the others while it is held.

import { inSlices } from '../../../data/slices.js';
import { columnOf } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import { varianceComponents } from './effects.js';
import { factorRows, type MixedEstimates, type TermEstimates } from './estimates.js';
import type { MixedProblem } from './fit.js';
import type { RandomTerm } from './structure.js';

type Rows = readonly (readonly number[])[];

/** A search starts at least this far from a variance of 0, where the gradient vanishes even at a saddle. */
const MIN_DIAGONAL = 0.003;

export interface VarianceParameter {
  /** As in lme4's `confint` with `oldNames = FALSE`. */
  readonly name: string;
  readonly estimate: number;
  readonly range: readonly [number, number];
  /** Roughly its standard error. */
  readonly step: number;
  /** The coordinates of the other parameters at the estimates. */
  readonly start: readonly number[];
  /** Which of those coordinates are on the diagonal of a factor. */
  readonly diagonals: readonly number[];
  /** θ and σ, with this parameter at `value` and the others at `point`. */
  place(value: number, point: readonly number[]): { theta: number[]; sigma: number };
}

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, j) => sum + x * b[j], 0);

/** The lower triangle L with L Lᵀ = rows · rowsᵀ, by Givens rotations. */
function triangular(rows: Rows): number[][] {
  const lower = rows.map((row) => [...row]);
  for (const [i, pivots] of lower.entries()) {
    for (let j = i + 1; j < pivots.length; j++) {
      const length = Math.hypot(pivots[i], pivots[j]);
      if (length === 0) continue;
      const [cos, sin] = [pivots[i] / length, pivots[j] / length];
      for (const row of lower) [row[i], row[j]] = [cos * row[i] + sin * row[j], cos * row[j] - sin * row[i]];
    }
  }
  return lower;
}

/** The rows of a root of (ZᵀWZ / levels)⁻¹, which is the covariance of a level's own estimate of its effects, over σ². */
function* noiseRoot({ columns, levels }: RandomTerm, weights: Float64Array | undefined): Steps<Rows> {
  const zs = Array.from({ length: columns.cols }, (_, j) => columnOf(columns, j));
  const gram = zs.map(() => zs.map(() => 0));
  yield* inSlices(columns.rows, (from, to) => {
    for (const [a, one] of zs.entries())
      for (const [b, other] of zs.entries())
        for (let i = from; i < to; i++) gram[a][b] += (one[i] * other[i] * (weights?.[i] ?? 1)) / levels;
  });
  const inner = (u: readonly number[], v: readonly number[]): number =>
    dot(
      u,
      gram.map((row) => dot(row, v)),
    );
  // Gram and Schmidt's method. A dependent column keeps its own scale.
  const basis: number[][] = [];
  for (const j of zs.keys()) {
    let vector = zs.map((_, a) => Number(a === j));
    for (const earlier of basis) {
      const share = inner(earlier, vector);
      vector = vector.map((cell, a) => cell - share * earlier[a]);
    }
    const left = inner(vector, vector);
    basis.push(vector.map((cell) => cell / Math.sqrt(left > 1e-14 * gram[j][j] ? left : gram[j][j] || 1)));
  }
  return zs.map((_, a) => basis.map((vector) => vector[a]));
}

/** One term's Cholesky factor, with its effects in `order`, is `scale` times a lower triangle of coordinates. */
interface ScaledFactor {
  readonly order: readonly number[];
  /** The Cholesky factor of the effects' covariance plus that of their noise, so it is never singular. */
  readonly scale: Rows;
  /** The factor at the estimates. */
  readonly estimated: Rows;
}

function scaledFactor(term: TermEstimates, noise: Rows, sigma: number, leading: readonly number[]): ScaledFactor {
  const rows = factorRows(term);
  const order = [...new Set([...leading, ...rows.keys()])];
  const factorOf = (row: (j: number) => number[]): Rows => triangular(order.map((j) => row(j).map((x) => x * sigma)));
  return { order, scale: factorOf((j) => [...rows[j], ...noise[j]]), estimated: factorOf((j) => rows[j]) };
}

/** scale⁻¹ · rows, for the first rows of a lower triangle. */
function unscaled(scale: Rows, rows: Rows): number[][] {
  const result: number[][] = [];
  for (const [i, row] of rows.entries()) {
    const above = (j: number): number => result.reduce((sum, earlier, k) => sum + scale[i][k] * (earlier[j] ?? 0), 0);
    result.push(row.slice(0, i + 1).map((cell, j) => (cell - above(j)) / scale[i][i]));
  }
  return result;
}

/**
 * The two standard deviations beside a held correlation are squares, so that they cannot change its sign. The second
 * follows the first the more closely, the nearer the correlation is to ±1.
 */
function besideCorrelation({ scale, estimated }: ScaledFactor): {
  start: number[];
  rows(correlation: number, a: number, b: number): Rows;
} {
  const sizes = [0, 1].map((i) => Math.hypot(...scale[i]));
  const freedom = scale[1][1] / sizes[1];
  const roots = sizes.map((size, i) => Math.sqrt(Math.hypot(...estimated[i]) / size));
  return {
    start: [roots[0], (roots[1] - roots[0]) / freedom],
    rows(correlation, a, b) {
      const second = sizes[1] * (a + freedom * b) ** 2;
      return [[sizes[0] * a ** 2], [second * correlation, second * Math.sqrt(1 - correlation ** 2)]];
    },
  };
}

/**
 * The effects `leading` come first in the factor of the term `own`, so that a standard deviation is its first cell, and a
 * correlation is the angle of its second row. Without them, σ is held. Otherwise log σ is the first coordinate.
 */
function coordinates(
  estimates: MixedEstimates,
  noises: readonly Rows[],
  own: number,
  leading: readonly number[],
): Pick<VarianceParameter, 'start' | 'diagonals' | 'place'> {
  const isSigmaFree = estimates.family === undefined && leading.length > 0;
  const factors = estimates.terms.map((term, t) =>
    scaledFactor(term, noises[t], estimates.sigma, t === own ? leading : []),
  );
  const pair = leading.length === 2 ? besideCorrelation(factors[own]) : undefined;
  const start = isSigmaFree ? [0] : [];
  const diagonals: number[] = [];
  for (const [t, { scale, estimated }] of factors.entries()) {
    if (t === own && pair) diagonals.push(start.push(...pair.start) - 2);
    for (const row of unscaled(scale, estimated).slice(t === own ? leading.length : 0))
      diagonals.push(start.push(...row) - 1);
  }
  const place: VarianceParameter['place'] = (value, point) => {
    let next = 0;
    const sigma = leading.length === 0 ? value : estimates.sigma * Math.exp(isSigmaFree ? point[next++] : 0);
    const theta = factors.flatMap(({ order, scale }, t) => {
      const cells = t === own ? unscaled(scale, pair?.rows(value, point[next++], point[next++]) ?? [[value]]) : [];
      while (cells.length < order.length) cells.push(Array.from({ length: cells.length + 1 }, () => point[next++]));
      const columns = order.map((_, k) => cells.map((row) => row[k] ?? 0));
      const lower = triangular(
        order.map((_, j) => columns.map((column) => dot(column, scale[order.indexOf(j)]) / sigma)),
      );
      return lower.flatMap((_, j) => lower.slice(j).map((row) => row[j]));
    });
    return { theta, sigma };
  };
  return { start, diagonals, place };
}

export function awayFromZero({ diagonals }: VarianceParameter, point: readonly number[]): number[] {
  return point.map((x, k) => (diagonals.includes(k) && Math.abs(x) < MIN_DIAGONAL ? MIN_DIAGONAL : x));
}

/** In lme4's order. */
export function* varianceParameters(problem: MixedProblem, estimates: MixedEstimates): Steps<VarianceParameter[]> {
  const noises: Rows[] = [];
  for (const term of problem.terms) noises.push(yield* noiseRoot(term, problem.response.weights));
  const positive = [0, Number.POSITIVE_INFINITY] as const;
  const parameters = varianceComponents(estimates).flatMap(({ names, sd, correlation }, t) => {
    const { name: group, count } = estimates.terms[t].factor;
    const deviations = names.map((name, a): VarianceParameter => {
      const step = Math.hypot(sd[a], estimates.sigma * Math.hypot(...noises[t][a])) / Math.sqrt(2 * count);
      return {
        name: `sd_${name}|${group}`,
        estimate: sd[a],
        range: positive,
        step,
        ...coordinates(estimates, noises, t, [a]),
      };
    });
    const pairs = names.flatMap((_, a) => [...names.keys()].slice(a + 1).map((b) => [a, b]));
    const correlations = pairs.map(([a, b]): VarianceParameter => {
      const [name, estimate] = [`cor_${names[b]}.${names[a]}|${group}`, correlation[a][b] || 0];
      const step = (1 - estimate ** 2 > 1e-12 ? 1 - estimate ** 2 : 1) / Math.sqrt(count);
      return { name, estimate, range: [-1, 1], step, ...coordinates(estimates, noises, t, [a, b]) };
    });
    return [...deviations, ...correlations];
  });
  if (estimates.family) return parameters;
  const { sigma: estimate, nobs } = estimates;
  const step = estimate / Math.sqrt(2 * nobs);
  const range = [1e-4 * estimate, Number.POSITIVE_INFINITY] as const;
  return [...parameters, { name: 'sigma', estimate, range, step, ...coordinates(estimates, noises, -1, []) }];
}
