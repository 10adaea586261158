// What the elastic net's plots share: a panel in which λ falls from left to right, with the counts of nonzero
// coefficients above it.
import { withCommas } from '../common/commas.js';
import { type Axis, extent, logTicks } from './axis.js';
import { Panel } from './panel.js';
import { type Box, COLOURS, element, TITLE_HEIGHT, text } from './svg.js';

export const BOX: Box = { left: 80, top: TITLE_HEIGHT + 44, right: 600, bottom: TITLE_HEIGHT + 404 };
export const FIGURE_HEIGHT = BOX.bottom + 56;
export const MARGIN = 16;

const PADDING = 0.03;
const COUNTS_SHOWN = 9;

export interface Penalties {
  /** Descending. */
  readonly lambda: Float64Array;
  /** How many coefficients are not 0 at each. */
  readonly df: Int32Array;
}

export interface LambdaPanel {
  readonly panel: Panel;
  /** The pixel of each λ. */
  readonly xs: Float64Array;
  /** The counts above the area. */
  readonly counts: string;
}

/** Each λ's place, as −log λ. Zero has none, so it is set apart at the end, and labelled. */
function lambdaAxis(lambda: Float64Array): { axis: Axis; places: Float64Array } {
  const logs = lambda.filter((value) => value > 0).map(Math.log);
  const [least, greatest] = extent(logs);
  const margin = PADDING * (greatest - least) || 1;
  const ticks = logs.length === 0 ? [] : logTicks(least - margin, greatest + margin);
  const zero = logs.length < lambda.length ? [{ value: least - 5 * margin, label: '0' }] : [];
  const end = zero[0]?.value ?? least;
  const axis = {
    title: 'λ (logarithmic scale)',
    low: -greatest - margin,
    high: margin - end,
    ticks: [...ticks, ...zero].map(({ value, label }) => ({ value: -value, label })),
  };
  return { axis, places: lambda.map((_, k) => -(logs[k] ?? end)) };
}

export function lambdaPanel({ lambda, df }: Penalties, yAxis: Axis): LambdaPanel {
  const { axis, places } = lambdaAxis(lambda);
  const panel = new Panel(BOX, axis, yAxis);
  const xs = places.map((place) => panel.x(place));
  const gap = (BOX.right - BOX.left) / (COUNTS_SHOWN + 1);
  const last = xs.length - 1;
  const labels = [text(withCommas(df[last]), xs[last], BOX.top - 6)];
  for (let k = 0, free = 0; xs[k] <= xs[last] - gap; k++) {
    if (xs[k] < free) continue;
    labels.push(text(withCommas(df[k]), xs[k], BOX.top - 6));
    free = xs[k] + gap;
  }
  labels.push(text('Coefficients that are not 0', (BOX.left + BOX.right) / 2, BOX.top - 23));
  const style = { class: 'counts', 'text-anchor': 'middle', fill: COLOURS.muted, 'font-size': 11 };
  return { panel, xs, counts: element('g', style, labels.join('')) };
}
