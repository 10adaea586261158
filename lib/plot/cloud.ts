import { withCommas } from '../common/commas.js';
import type { Points } from './points.js';
import { type Box, COLOURS, element, rectangle, text, textWidth } from './svg.js';

const MAX_CIRCLES = 2000;
// A cell costs at most about 7 bytes, so a 400 × 300 area takes under 140 KB whatever the points.
const CELL = 2.5;
/** The shades, from one point in a cell to the most. The first is dark enough to show a lone outlier. */
const SHADES = ['#74a9d8', '#5b97cd', '#4484c0', '#3070af', '#215c9a', '#164881', '#0d3464', '#072146'];

export interface Cloud {
  readonly markup: string;
  /** How many cells with points lie under `region`, so that labels can keep off them. */
  cellsUnder(region: Box): number;
}

/** Draws `points`, in pixels within `box`: as circles while few, else as cells shaded by their counts, with a key. */
export function pointCloud(points: Points, box: Box): Cloud {
  const { left, top } = box;
  const cols = Math.ceil((box.right - left) / CELL);
  const rows = Math.ceil((box.bottom - top) / CELL);
  const colAt = (x: number): number => Math.min(Math.max(((x - left) / CELL) | 0, 0), cols - 1);
  const rowAt = (y: number): number => Math.min(Math.max(((y - top) / CELL) | 0, 0), rows - 1);
  const counts = new Int32Array(rows * cols);
  const { x, y } = points;
  for (let i = 0; i < x.length; i++) counts[rowAt(y[i]) * cols + colAt(x[i])]++;
  return {
    markup: x.length <= MAX_CIRCLES ? circles(points, box) : shadedCells(counts, cols, box),
    cellsUnder(region: Box): number {
      let cells = 0;
      for (let row = rowAt(region.top); row <= rowAt(region.bottom); row++) {
        for (let col = colAt(region.left); col <= colAt(region.right); col++)
          cells += Math.sign(counts[row * cols + col]);
      }
      return cells;
    },
  };
}

function circles({ x, y }: Points, { left, top, right }: Box): string {
  if (x.length === 0) return text('No rows to show', (left + right) / 2, top + 40, { 'text-anchor': 'middle' });
  const isCrowded = x.length > 200;
  const style = {
    fill: COLOURS.data,
    'fill-opacity': 0.3,
    stroke: COLOURS.data,
    'stroke-opacity': isCrowded ? 0.5 : 1,
  };
  const marks = Array.from(x, (cx, i) => element('circle', { cx, cy: y[i], r: isCrowded ? 2 : 3 }));
  return element('g', { class: 'points', ...style }, marks.join(''));
}

function shadedCells(counts: Int32Array, cols: number, box: Box): string {
  // The scale is logarithmic, and counts of 1 and 2 alone should not span all of it.
  const darkest = counts.reduce((most, count) => Math.max(most, count), SHADES.length);
  const shades = counts.map((count) =>
    count === 0 ? -1 : Math.ceil((SHADES.length - 1) * (Math.log(count) / Math.log(darkest))),
  );
  const paths = SHADES.map((stroke, shade) =>
    shades.includes(shade) ? element('path', { stroke, d: runsOf(shade, shades, cols) }) : '',
  );
  const style = {
    transform: `translate(${box.left + CELL / 2} ${box.top + CELL / 2}) scale(${CELL})`,
    fill: 'none',
    'stroke-width': 1.6,
    'stroke-linecap': 'round',
  };
  return element('g', { class: 'cells', ...style }, paths.join('')) + densityKey(darkest, box);
}

/** A stroke along each run of cells of one shade. Its round caps make a run of one cell a dot. */
export function runsOf(shade: number, shades: Int32Array, cols: number): string {
  let path = '';
  for (let row = 0; row * cols < shades.length; row++) {
    const line = shades.subarray(row * cols, (row + 1) * cols);
    let pen = -1;
    for (let start = line.indexOf(shade); start >= 0; start = line.indexOf(shade, pen + 1)) {
      let end = start;
      while (end + 1 < cols && line[end + 1] === shade) end++;
      path += `${pen < 0 ? `M${start} ${row}` : `m${start - pen} 0`}h${end - start}`;
      pen = end;
    }
  }
  return path;
}

function densityKey(darkest: number, { right, top }: Box): string {
  const [swatch, fontSize] = [7, 10];
  const most = withCommas(darkest);
  const end = right - textWidth(most, fontSize) - 4;
  const start = end - swatch * SHADES.length;
  const parts = [
    text('rows per dot: 1', start - 4, top - 10, { 'text-anchor': 'end' }),
    ...SHADES.map((fill, i) =>
      rectangle({ left: start + i * swatch, right: end, top: top - 18, bottom: top - 10 }, { fill }),
    ),
    text(most, end + 4, top - 10),
  ];
  return element('g', { class: 'key', fill: COLOURS.muted, 'font-size': fontSize }, parts.join(''));
}
