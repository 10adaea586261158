// Several lines in one panel: their looks, and the legend that names them.
import { withCommas } from '../common/commas.js';
import { type Attributes, element, shorten, shortenMiddle, text, textWidth, tooltip } from './svg.js';

/** The first five stay apart for readers who confuse red and green. All are dark enough for thin lines on white. */
const SERIES_COLOURS = [
  '#2b6cb0',
  '#d55e00',
  '#009e73',
  '#b0509a',
  '#b8860b',
  '#3a3f47',
  '#2fa4d8',
  '#c0203a',
  '#6b4fbb',
  '#76861c',
] as const;
const DASHES = [undefined, '7 3', '2 3'] as const;

/** How many series have a look of their own. */
export const MAX_SERIES = SERIES_COLOURS.length * DASHES.length;

export const seriesColour = (series: number): string => SERIES_COLOURS[series % SERIES_COLOURS.length];

/** The stroke of a series, counted from 0. Where the colours run out, they come again with dashes. */
export function seriesStyle(series: number): Attributes {
  const dashes = DASHES[Math.floor(series / SERIES_COLOURS.length) % DASHES.length];
  return { stroke: seriesColour(series), 'stroke-width': 1.6, ...(dashes && { 'stroke-dasharray': dashes }) };
}

export interface LegendEntry {
  readonly label: string;
  readonly style: Attributes;
}

export const LEGEND_ROW_HEIGHT = 17;
const KEY_WIDTH = 24;
const KEY_GAP = 6;
const MAX_LABEL_WIDTH = 240;
const MAX_TOOLTIP_WIDTH = 1500;

/** What `legend` needs to show these labels whole, unless they are very long. */
export function legendWidth(labels: readonly string[]): number {
  const widest = Math.max(0, ...labels.map((label) => textWidth(shorten(label, MAX_LABEL_WIDTH))));
  return KEY_WIDTH + KEY_GAP + Math.ceil(widest) + 1;
}

/**
 * A row for each entry, from `top` down: a piece of its line, and its label.
 * @param unlisted How many more series there are, which a last row then says.
 */
export function legend(entries: readonly LegendEntry[], left: number, top: number, unlisted: number = 0): string {
  const middleOf = (row: number): number => top + (row + 0.5) * LEGEND_ROW_HEIGHT;
  const labelAt = (label: string, row: number): string => text(label, left + KEY_WIDTH + KEY_GAP, middleOf(row) + 4);
  const rows = entries.map(({ label, style }, row) => {
    const shown = shortenMiddle(label, MAX_LABEL_WIDTH);
    const key = element('line', { x1: left, y1: middleOf(row), x2: left + KEY_WIDTH, y2: middleOf(row), ...style });
    return element(
      'g',
      {},
      (shown === label ? '' : tooltip(shorten(label, MAX_TOOLTIP_WIDTH))) + key + labelAt(shown, row),
    );
  });
  if (unlisted > 0) rows.push(labelAt(`and ${withCommas(unlisted)} more`, entries.length));
  return element('g', { class: 'legend' }, rows.join(''));
}
