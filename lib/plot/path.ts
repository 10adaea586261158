import { withCommas } from '../common/commas.js';
import { lowerBound } from '../common/lower-bound.js';
import { extent, linearAxis } from './axis.js';
import { BOX, FIGURE_HEIGHT, lambdaPanel, MARGIN, type Penalties } from './lambda-panel.js';
import { legend, legendWidth, seriesStyle } from './series.js';
import { type Attributes, COLOURS, counted, element, type Point, svgDocument, text } from './svg.js';

export interface PlottedPath extends Penalties {
  readonly alpha: number;
  /** The coefficients at the kth λ are from `starts[k]` up to `starts[k + 1]`, in ascending columns. The rest are 0. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  nameOf(column: number): string;
}

const MAX_NAMED = 10;
/**
 * Only this many of the largest coefficients are drawn. The rest would be hidden under them, and only add to the file.
 */
const MAX_DRAWN = 200;
/** How far, in pixels, a line may pass from a point that it leaves out. */
const TOLERANCE = 0.3;
const NOTE_HEIGHT = 20;

/** The columns that are ever in the model, with those first whose coefficients get largest. */
function bySize({ columns, values }: PlottedPath): number[] {
  const sizes = new Float64Array(1 + columns.reduce((last, column) => Math.max(last, column), 0));
  for (let k = 0; k < values.length; k++) sizes[columns[k]] = Math.max(sizes[columns[k]], Math.abs(values[k]));
  const entered: number[] = [];
  for (let column = 0; column < sizes.length; column++) if (sizes[column] > 0) entered.push(column);
  return entered.sort((a, b) => sizes[b] - sizes[a]);
}

function coefficientsOf({ lambda, starts, columns, values }: PlottedPath, column: number): Float64Array {
  return lambda.map((_, k) => {
    const entry = lowerBound(columns, column, starts[k], starts[k + 1]);
    return entry < starts[k + 1] && columns[entry] === column ? values[entry] : 0;
  });
}

/** Drops the points that lie within TOLERANCE of a straight line from the last corner. x must not decrease. */
function simplified(points: readonly Point[]): Point[] {
  const corners = [points[0]];
  let [low, high] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const slopeTo = ({ x, y }: Point, shift: number): number => {
    const corner = corners[corners.length - 1];
    return (y + shift - corner.y) / (x - corner.x);
  };
  for (let i = 1; i < points.length; i++) {
    const slope = slopeTo(points[i], 0);
    if (slope < low || slope > high) {
      corners.push(points[i - 1]);
      [low, high] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    }
    low = Math.max(low, slopeTo(points[i], -TOLERANCE));
    high = Math.min(high, slopeTo(points[i], TOLERANCE));
  }
  return [...corners, points[points.length - 1]];
}

/** Each coefficient against λ, as one standalone SVG. The largest are named, in the order in which their lines end. */
export function pathPlot(path: PlottedPath): string {
  const { lambda, alpha, values } = path;
  const entered = bySize(path);
  const { panel, xs, counts } = lambdaPanel(path, linearAxis('Coefficient', extent(values, 0)));
  const lines = entered.slice(0, MAX_DRAWN).map((column) => ({ column, heights: coefficientsOf(path, column) }));
  const draw = (heights: Float64Array, style: Attributes): string => {
    const points = Array.from(heights, (height, k) => ({ x: xs[k], y: panel.y(height) }));
    // A line starts where its column enters, and a path of one λ shows as dashes.
    const entry = Math.max(0, heights.findIndex((height) => height !== 0) - 1);
    const dash = [-MARGIN, MARGIN].map((shift) => ({ x: xs[0] + shift, y: points[0].y }));
    return panel.line(xs[0] === xs[xs.length - 1] ? dash : simplified(points.slice(entry)), style);
  };
  const last = lambda.length - 1;
  const named = lines
    .slice(0, MAX_NAMED)
    .map(({ column, heights }, k) => ({ heights, label: path.nameOf(column), style: seriesStyle(k) }))
    .sort((a, b) => b.heights[last] - a.heights[last]);
  const others = lines.slice(MAX_NAMED).map(({ heights }) => draw(heights, {}));
  const unnamed = entered.length - named.length;
  const note =
    entered.length > MAX_DRAWN
      ? `The ${MAX_DRAWN} largest of ${withCommas(entered.length)} coefficients are drawn.`
      : '';
  const labels = named.map(({ label }) => label);
  const figure = {
    width: BOX.right + 2 * MARGIN + legendWidth([...labels, `and ${withCommas(unnamed)} more`]),
    height: FIGURE_HEIGHT + (note ? NOTE_HEIGHT : 0),
    title:
      alpha === 1 ? 'Lasso path' : alpha === 0 ? 'Ridge path' : `Elastic net path, α = ${Number(alpha.toPrecision(3))}`,
    description: `The coefficients of ${counted(entered.length, 'column')} at ${counted(lambda.length, 'value')} of lambda.`,
  };
  return svgDocument(figure, [
    panel.draw('', [
      panel.straightLine(() => 0, { stroke: COLOURS.muted }),
      element('g', { class: 'others', stroke: COLOURS.frame, 'stroke-width': 0.7 }, others.join('')),
      element('g', { class: 'named' }, named.map(({ heights, style }) => draw(heights, style)).join('')),
      counts,
    ]),
    legend(named, BOX.right + MARGIN, BOX.top, unnamed),
    note && text(note, BOX.left, FIGURE_HEIGHT + 6, { fill: COLOURS.muted }),
  ]);
}
