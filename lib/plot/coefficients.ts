// Estimates with their intervals, one above another.
import { type Axis, extent, logTicks, roundTicks } from './axis.js';
import {
  COLOURS,
  counted,
  element,
  pixels,
  rectangle,
  shorten,
  shortenStart,
  svgDocument,
  TITLE_HEIGHT,
  text,
  textWidth,
  tooltip,
} from './svg.js';

export interface PlottedEstimate {
  readonly term: string;
  readonly estimate: number;
  readonly lower: number;
  readonly upper: number;
}

export interface EstimatePlot {
  readonly title: string;
  readonly rows: readonly PlottedEstimate[];
  /** Whether the values are logarithms, to be labelled as the ratios that they stand for. */
  readonly areLogs: boolean;
  readonly axisTitle: string;
  /** Lines below the plot. */
  readonly notes: readonly string[];
}

const AREA_WIDTH = 380;
const WIDEST_NAME = 300;
const MAX_NAME_LINES = 3;
const LINE_HEIGHT = 14;
const ROW_PADDING = 12;
const MARGIN = 16;
const GAP = 10;
const PADDING = 0.05;

/** How many of the characters fit a line, ending after a space or a joining mark where there is one. */
function lineLength(characters: readonly string[]): number {
  let [count, width, lastBreak] = [0, 0, 0];
  for (; count < characters.length; count++) {
    width += textWidth(characters[count]);
    if (width > WIDEST_NAME) return lastBreak > count / 2 ? lastBreak : count;
    if (/[ :_,]/.test(characters[count])) lastBreak = count + 1;
  }
  return count;
}

/** A name that is still too long loses its middle, since its end is what tells one level from another. */
function nameLines(name: string): string[] {
  const rest = [...name];
  const lines: string[] = [];
  while (lines.length < MAX_NAME_LINES - 1 && rest.length > 0) lines.push(rest.splice(0, lineLength(rest)).join(''));
  if (rest.length === 0) return lines;
  return [...lines, shortenStart(rest.join(''), WIDEST_NAME)];
}

function numberText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : `${value < 0 ? '−' : ''}∞`;
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e6);
  const plain = size >= 999.5 ? value.toFixed(0) : value.toPrecision(3);
  return (isPlain ? plain : value.toExponential(2).replace('+', '')).replaceAll('-', '−');
}

/** The axis always includes 0, the value of no effect. */
function axisOf({ rows, areLogs, axisTitle: title }: EstimatePlot): Axis {
  const values = rows.flatMap(({ estimate, lower, upper }) => [estimate, lower, upper]).filter(Number.isFinite);
  const [least, greatest] = extent(Float64Array.from(values), 0);
  const margin = PADDING * greatest - PADDING * least || 1;
  const [low, high] = [Math.max(least - margin, -Number.MAX_VALUE), Math.min(greatest + margin, Number.MAX_VALUE)];
  return { title, low, high, ticks: areLogs ? logTicks(low, high) : roundTicks(low, high) };
}

/** One standalone SVG. The numbers stand beside the intervals, since estimates in different units can dwarf one another. */
export function estimatePlot(plot: EstimatePlot): string {
  const { title, rows, areLogs, notes } = plot;
  const axis = axisOf(plot);
  const names = rows.map(({ term }) => nameLines(term));
  const figures = rows.map((row) => {
    const [estimate, lower, upper] = [row.estimate, row.lower, row.upper].map((value) =>
      numberText(areLogs ? Math.exp(value) : value),
    );
    return `${estimate} [${lower}, ${upper}]`;
  });
  const widest = (texts: readonly string[]): number =>
    texts.reduce((width, line) => Math.max(width, textWidth(line)), 0);
  const left = Math.ceil(MARGIN + widest(names.flat()) + GAP);
  const right = left + AREA_WIDTH;
  const width = Math.ceil(right + GAP + widest(figures) + MARGIN);
  // Halved, so that no difference overflows.
  const x = (value: number): number =>
    left + AREA_WIDTH * Math.min(Math.max((value / 2 - axis.low / 2) / (axis.high / 2 - axis.low / 2), 0), 1);

  const top = TITLE_HEIGHT + 4;
  let bottom = top + ROW_PADDING / 2;
  const marks = rows.map(({ term, estimate, lower, upper }, i) => {
    const height = Math.max(names[i].length, 1) * LINE_HEIGHT + ROW_PADDING;
    const y = bottom + height / 2;
    bottom += height;
    const baseline = (line: number): number => y + 4 + (line - (names[i].length - 1) / 2) * LINE_HEIGHT;
    return element(
      'g',
      { class: 'estimate' },
      [
        tooltip(term),
        element('path', { d: `M${left} ${pixels(y)}H${right}`, stroke: COLOURS.grid }),
        ...names[i].map((line, k) => text(line, left - GAP, baseline(k), { 'text-anchor': 'end' })),
        Number.isNaN(upper - lower)
          ? ''
          : element('line', { x1: x(lower), x2: x(upper), y1: y, y2: y, stroke: COLOURS.data, 'stroke-width': 2 }),
        element('circle', { cx: x(estimate), cy: y, r: 4, fill: COLOURS.data }),
        text(figures[i], right + GAP, y + 4, { fill: COLOURS.muted }),
      ].join(''),
    );
  });
  bottom += ROW_PADDING / 2;

  const vertical = (value: number): string => `M${pixels(x(value))} ${top}V${bottom}`;
  const noteStyle = { fill: COLOURS.muted, 'font-size': 11 };
  const noteAt = (line: number): number => bottom + 62 + line * LINE_HEIGHT;
  const description = `${counted(rows.length, 'estimate')}, each with its interval. ${axis.title}.`;
  return svgDocument({ width, height: noteAt(notes.length) - 6, title, description }, [
    element('path', { d: axis.ticks.map(({ value }) => vertical(value)).join(''), stroke: COLOURS.grid }),
    element('path', { class: 'no-effect', d: vertical(0), stroke: COLOURS.muted, 'stroke-dasharray': '4 3' }),
    ...marks,
    rectangle({ left, right, top, bottom }, { fill: 'none', stroke: COLOURS.frame }),
    element(
      'g',
      { class: 'x-ticks', 'text-anchor': 'middle', ...noteStyle },
      axis.ticks.map(({ value, label }) => text(label, x(value), bottom + 17)).join(''),
    ),
    text(axis.title, (left + right) / 2, bottom + 38, { 'text-anchor': 'middle', 'font-size': 13 }),
    ...notes.map((note, line) =>
      element(
        'g',
        { class: 'note' },
        tooltip(note) + text(shorten(note, width - 2 * MARGIN, 11), MARGIN, noteAt(line), noteStyle),
      ),
    ),
  ]);
}
