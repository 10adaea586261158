// Step functions, with no more corners than their pixels can show.
import type { Panel } from './panel.js';
import { type Point, pixels } from './svg.js';

/** A step smaller than this many pixels is not drawn until later steps have added to it. */
const MIN_RISE = 0.5;

/**
 * In pixels: `first`, then a point at each step, with at most one for each column of pixels, and last the end. The function
 * is `values[i]` from `times[i]` on, and ends where a value is NaN.
 */
export function stepCorners(panel: Panel, first: Point, times: Float64Array, values: Float64Array): Point[] {
  const { x, y } = panel.project({ x: times, y: values });
  const corners = [{ x: panel.x(first.x), y: panel.y(first.y) }];
  let height = corners[0].y;
  let changedAt = corners[0].x;
  let i = 0;
  for (; i < x.length && !Number.isNaN(y[i]); i++) {
    if (y[i] !== height) changedAt = x[i];
    height = y[i];
    const endsColumn = Math.floor(x[i + 1]) !== Math.floor(x[i]) || Number.isNaN(y[i + 1]);
    if (endsColumn && Math.abs(height - corners[corners.length - 1].y) >= MIN_RISE)
      corners.push({ x: changedAt, y: height });
  }
  corners.push({ x: x[Math.min(i, x.length - 1)], y: corners[corners.length - 1].y });
  return corners;
}

/** The data of a path that goes across to each corner, and then up or down. */
export function stepPath([first, ...later]: readonly Point[]): string {
  return `M${pixels(first.x)} ${pixels(first.y)}${later.map(({ x, y }) => `H${pixels(x)}V${pixels(y)}`).join('')}`;
}

/** The data of a closed path between two step functions. */
export function stepBand(upper: readonly Point[], lower: readonly Point[]): string {
  const back = lower.toReversed().map(({ x, y }) => `V${pixels(y)}H${pixels(x)}`);
  return `${stepPath(upper)}${back.join('')}Z`;
}
