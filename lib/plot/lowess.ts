// Cleveland (1979), "Robust locally weighted regression and smoothing scatterplots", with the defaults of R's lowess.

import { extent } from './axis.js';
import type { Points } from './points.js';
import type { Point } from './svg.js';

const SPAN = 2 / 3;
/** Fits are made about this share of the range apart, and joined by straight lines. */
const STEP = 0.01;
/** Past this many points, x is rounded into this many bins. They are far finer than pixels, and save a sort. */
const MAX_EXACT = 4096;
const MEDIAN_SAMPLE = 8192;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Points gathered by their x, which ascends. */
interface Groups {
  readonly x: Float64Array;
  readonly sizes: Float64Array;
  /** Each point's group. */
  readonly of: Int32Array;
}

/** For each group, the sums of its points' robustness weights and of their weighted y. */
interface Sums {
  readonly weight: Float64Array;
  readonly y: Float64Array;
}

/** The corners of the smooth, from left to right. Each of the `robustPasses` refits with less weight on outliers. */
export function lowess({ x, y }: Points, robustPasses: number): Point[] {
  if (x.length === 0) return [];
  const groups = x.length <= MAX_EXACT ? groupTies(x) : groupInBins(x);
  const neighbours = Math.min(x.length, Math.max(2, Math.floor(SPAN * x.length + 1e-7)));
  const anchors = anchorsOf(groups.x);
  const radii = anchors.map((anchor) => radiusHolding(neighbours, groups, anchor));
  // Where every neighbour is an outlier, the smooth goes through the point.
  const fallback = new Float64Array(groups.x.length);
  for (let i = y.length - 1; i >= 0; i--) fallback[groups.of[i]] = y[i];

  let fitted: Float64Array = new Float64Array(groups.x.length);
  let cutoff = Number.POSITIVE_INFINITY;
  for (let pass = 0; cutoff > 0; pass++) {
    const sums = robustSums(y, groups.of, fitted, cutoff);
    const heights = anchors.map((anchor, i) => localLine(groups.x, sums, anchor, radii[i]) ?? fallback[anchor]);
    fitted = interpolate(groups.x, anchors, heights);
    if (pass === robustPasses) break;
    cutoff = outlierCutoff(y, groups.of, fitted);
  }
  return anchors.map((anchor) => ({ x: groups.x[anchor], y: fitted[anchor] }));
}

function groupTies(x: Float64Array): Groups {
  const distinct = Float64Array.from(new Set(x)).sort();
  const positions = new Map(Array.from(distinct, (value, group) => [value, group]));
  const of = Int32Array.from(x, (value) => positions.get(value) ?? 0);
  const sizes = new Float64Array(distinct.length);
  for (const group of of) sizes[group]++;
  return { x: distinct, sizes, of };
}

function groupInBins(x: Float64Array): Groups {
  const [low, high] = extent(x);
  const binsPerUnit = high > low ? (MAX_EXACT - 1) / (high - low) : 0;
  const of = new Int32Array(x.length);
  const sizes = new Float64Array(MAX_EXACT);
  const totals = new Float64Array(MAX_EXACT);
  for (let i = 0; i < x.length; i++) {
    const bin = ((x[i] - low) * binsPerUnit) | 0;
    of[i] = bin;
    sizes[bin]++;
    totals[bin] += x[i] - low;
  }
  const used = [...sizes.keys()].filter((bin) => sizes[bin] > 0);
  const groupOfBin = new Int32Array(MAX_EXACT);
  for (const [group, bin] of used.entries()) groupOfBin[bin] = group;
  for (let i = 0; i < of.length; i++) of[i] = groupOfBin[of[i]];
  return {
    x: Float64Array.from(used, (bin) => low + totals[bin] / sizes[bin]),
    sizes: Float64Array.from(used, (bin) => sizes[bin]),
    of,
  };
}

/** The groups at which to fit: each is the last within a step of the one before, or else the next. */
function anchorsOf(x: Float64Array): number[] {
  const last = x.length - 1;
  const step = STEP * (x[last] - x[0]);
  const anchors = [0];
  for (let group = 1; group <= last; group++) {
    if (group === last || x[group + 1] > x[anchors[anchors.length - 1]] + step) anchors.push(group);
  }
  return anchors;
}

function radiusHolding(neighbours: number, { x, sizes }: Groups, centre: number): number {
  let left = centre;
  let right = centre;
  for (let held = sizes[centre]; held < neighbours; ) {
    const growsLeft = right === x.length - 1 || (left > 0 && x[centre] - x[left - 1] <= x[right + 1] - x[centre]);
    held += sizes[growsLeft ? --left : ++right];
  }
  return Math.max(x[centre] - x[left], x[right] - x[centre]);
}

/** Bisquare weights, which reach 0 at a residual of `cutoff`. */
function robustSums(y: Float64Array, groupOf: Int32Array, fitted: Float64Array, cutoff: number): Sums {
  const weights = new Float64Array(fitted.length);
  const totals = new Float64Array(fitted.length);
  for (let i = 0; i < y.length; i++) {
    const group = groupOf[i];
    const ratio = (y[i] - fitted[group]) / cutoff;
    const root = 1 - ratio * ratio;
    if (root <= 0) continue;
    weights[group] += root * root;
    totals[group] += root * root * y[i];
  }
  return { weight: weights, y: totals };
}

/** The height at one group of the line fitted with tricube weights; undefined where nothing has weight. */
function localLine(x: Float64Array, sums: Sums, centre: number, radius: number): number | undefined {
  let total = 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  for (let group = 0; group < x.length; group++) {
    const dx = x[group] - x[centre];
    const distance = dx === 0 ? 0 : Math.abs(dx) / radius;
    if (distance > 0.999) continue;
    const root = 1 - distance * distance * distance;
    const nearness = root * root * root;
    const weight = nearness * sums.weight[group];
    total += weight;
    sumX += weight * dx;
    sumXX += weight * dx * dx;
    sumY += nearness * sums.y[group];
    sumXY += nearness * sums.y[group] * dx;
  }
  if (total === 0) return undefined;
  const meanX = sumX / total;
  const meanY = sumY / total;
  const variance = sumXX / total - meanX * meanX;
  // Neighbours that are bunched together say nothing of the slope.
  if (variance <= (0.001 * (x[x.length - 1] - x[0])) ** 2) return meanY;
  return meanY - (meanX * (sumXY / total - meanX * meanY)) / variance;
}

function interpolate(x: Float64Array, anchors: readonly number[], heights: readonly number[]): Float64Array {
  const fitted = new Float64Array(x.length).fill(heights[0]);
  for (let i = 1; i < anchors.length; i++) {
    const [from, to] = [anchors[i - 1], anchors[i]];
    for (let group = from + 1; group <= to; group++) {
      const along = (x[group] - x[from]) / (x[to] - x[from]);
      fitted[group] = (1 - along) * heights[i - 1] + along * heights[i];
    }
  }
  return fitted;
}

/** Six times the median absolute residual, or 0 where most points are fitted exactly. */
function outlierCutoff(y: Float64Array, groupOf: Int32Array, fitted: Float64Array): number {
  const count = Math.min(y.length, MEDIAN_SAMPLE);
  const sizes = new Float64Array(count);
  let mean = 0;
  for (let k = 0; k < count; k++) {
    // Sample with an irrational stride, which cannot line up with a periodic pattern in the rows.
    const i = count === y.length ? k : Math.floor(((k * GOLDEN_RATIO) % 1) * y.length);
    sizes[k] = Math.abs(y[i] - fitted[groupOf[i]]);
    mean += sizes[k] / count;
  }
  sizes.sort();
  const cutoff = 3 * (sizes[(count - 1) >> 1] + sizes[count >> 1]);
  return cutoff < 1e-7 * mean ? 0 : cutoff;
}
