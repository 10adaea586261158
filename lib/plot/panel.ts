import type { Axis } from './axis.js';
import type { Points } from './points.js';
import {
  type Attributes,
  type Box,
  COLOURS,
  element,
  type Point,
  pixels,
  rectangle,
  TITLE_HEIGHT,
  text,
  textWidth,
} from './svg.js';

// The size of a plotting area bounds the size of the file: see cloud.ts.
const AREA = { width: 400, height: 300 };
const MARGIN = { left: 80, top: 32, right: 32, bottom: 56 };
const CELL_WIDTH = MARGIN.left + AREA.width + MARGIN.right;
const CELL_HEIGHT = MARGIN.top + AREA.height + MARGIN.bottom;

/** The size of a figure with a title and a grid of panels. */
export const gridSize = (rows: number, cols: number): { width: number; height: number } => ({
  width: cols * CELL_WIDTH,
  height: TITLE_HEIGHT + rows * CELL_HEIGHT,
});

/** The plotting area of one panel in that grid. */
export function gridBox(row: number, col: number): Box {
  const left = col * CELL_WIDTH + MARGIN.left;
  const top = TITLE_HEIGHT + row * CELL_HEIGHT + MARGIN.top;
  return { left, top, right: left + AREA.width, bottom: top + AREA.height };
}

/** The pixels of `values` on an axis that runs from pixel `from` to pixel `to`. */
function place(values: Float64Array, { low, high }: Axis, from: number, to: number): Float64Array {
  const placed = new Float64Array(values.length);
  // Halved, so that no difference overflows.
  const scale = (to - from) / (0.5 * high - 0.5 * low);
  for (let i = 0; i < placed.length; i++) placed[i] = from + (0.5 * values[i] - 0.5 * low) * scale;
  return placed;
}

/** A plotting area with two axes, which turns data into pixels. */
export class Panel {
  constructor(
    readonly box: Box,
    readonly xAxis: Axis,
    readonly yAxis: Axis,
  ) {}

  x(value: number): number {
    return place(Float64Array.of(value), this.xAxis, this.box.left, this.box.right)[0];
  }

  y(value: number): number {
    return place(Float64Array.of(value), this.yAxis, this.box.bottom, this.box.top)[0];
  }

  project({ x, y }: Points): Points {
    const { left, right, bottom, top } = this.box;
    return { x: place(x, this.xAxis, left, right), y: place(y, this.yAxis, bottom, top) };
  }

  /** The heading, grid and axes, with the markup in `layers` over them. */
  draw(heading: string, layers: readonly string[]): string {
    const { box, xAxis, yAxis } = this;
    const grid = [
      ...xAxis.ticks.map(({ value }) => `M${pixels(this.x(value))} ${box.top}V${box.bottom}`),
      ...yAxis.ticks.map(({ value }) => `M${box.left} ${pixels(this.y(value))}H${box.right}`),
    ];
    const xLabels = xAxis.ticks.map(({ value, label }) => text(label, this.x(value), box.bottom + 17));
    const yLabels = yAxis.ticks.map(({ value, label }) => text(label, box.left - 7, this.y(value) + 4));
    const tickStyle = { fill: COLOURS.muted, 'font-size': 11 };
    const titleStyle = { 'text-anchor': 'middle', 'font-size': 13 };
    const yLabelWidth = Math.max(0, ...yAxis.ticks.map(({ label }) => textWidth(label, tickStyle['font-size'])));
    const yTitleAt = `translate(${pixels(box.left - Math.min(yLabelWidth + 18, MARGIN.left - 14))} ${(box.top + box.bottom) / 2}) rotate(-90)`;
    const parts = [
      text(heading, box.left, box.top - 10, { 'font-size': 14, 'font-weight': 'bold' }),
      element('path', { d: grid.join(''), stroke: COLOURS.grid }),
      rectangle(box, { fill: 'none', stroke: COLOURS.frame }),
      element('g', { class: 'x-ticks', 'text-anchor': 'middle', ...tickStyle }, xLabels.join('')),
      element('g', { class: 'y-ticks', 'text-anchor': 'end', ...tickStyle }, yLabels.join('')),
      text(xAxis.title, (box.left + box.right) / 2, box.bottom + 38, titleStyle),
      text(yAxis.title, 0, 0, { transform: yTitleAt, ...titleStyle }),
      ...layers.filter((layer) => layer !== ''),
    ];
    return element('g', { class: 'panel' }, parts.join('\n'));
  }

  /** A line through `corners`, in pixels, without the parts above or below the area. */
  line(corners: readonly Point[], style: Attributes): string {
    let path = '';
    let pen = '';
    for (let i = 1; i < corners.length; i++) {
      const visible = clipped(corners[i - 1], corners[i], this.box);
      if (visible === undefined) continue;
      const [from, to] = visible.map(({ x, y }) => `${pixels(x)} ${pixels(y)}`);
      path += from === pen ? `L${to}` : `M${from}L${to}`;
      pen = to;
    }
    return path === '' ? '' : element('path', { d: path, fill: 'none', 'stroke-linejoin': 'round', ...style });
  }

  /** The line y = `height(x)` in the data's units, which must be straight. */
  straightLine(height: (x: number) => number, style: Attributes): string {
    const ends = [this.xAxis.low, this.xAxis.high].map((x) => ({ x: this.x(x), y: this.y(height(x)) }));
    return this.line(ends, style);
  }
}

function clipped(a: Point, b: Point, { top, bottom }: Box): Point[] | undefined {
  if (!Number.isFinite(a.y - b.y) || Math.max(a.y, b.y) < top || Math.min(a.y, b.y) > bottom) return undefined;
  return [a, b].map((end) => {
    const y = Math.min(Math.max(end.y, top), bottom);
    return y === end.y ? end : { x: a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x), y };
  });
}
