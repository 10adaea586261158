// A mixed model's random effects in order of size, each with its interval: a "caterpillar" for each effect of each factor.
import { type Axis, linearAxis, rowAxis } from './axis.js';
import { Panel } from './panel.js';
import {
  type Box,
  COLOURS,
  counted,
  element,
  levelText,
  pixels,
  shorten,
  shortenMiddle,
  svgDocument,
  TITLE_HEIGHT,
  text,
  textWidth,
  tooltip,
} from './svg.js';

export interface PlottedEffect {
  readonly name: string;
  /** One for each level. */
  readonly values: Float64Array;
  readonly sds: Float64Array;
}

export interface PlottedFactor {
  readonly name: string;
  readonly levels: readonly string[];
  readonly effects: readonly PlottedEffect[];
}

export interface RandomEffectsPlot {
  readonly title: string;
  readonly factors: readonly PlottedFactor[];
  readonly level: number;
  /** How many standard deviations an interval reaches to each side. */
  readonly multiple: number;
  /** The link, if there is one. */
  readonly scale: string | undefined;
}

/** With more levels than this, they are drawn by rank and only the extremes are named. */
const MAX_NAMED = 50;
const NAMED_EXTREMES = 3;
const ROW_HEIGHT = 17;
const MIN_HEIGHT = 130;
const RANKED_HEIGHT = 300;
const AREA_WIDTH = 340;
const WIDEST_NAME = 170;
const PANELS_ACROSS = 2;
const MARGIN = { left: 80, top: 34, right: 28, bottom: 56 };
const NAME_STYLE = { 'font-size': 11 };
const INTERVAL_COLOUR = '#a9c6e6';

/** An effect's levels from the least value to the greatest. */
interface Ranked {
  readonly levels: readonly string[];
  readonly values: readonly number[];
  readonly reaches: readonly number[];
}

function ranked({ levels }: PlottedFactor, { values, sds }: PlottedEffect, multiple: number): Ranked {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b] || b - a);
  return {
    levels: order.map((i) => levels[i]),
    values: order.map((i) => values[i]),
    reaches: order.map((i) => multiple * sds[i] || 0),
  };
}

/** The axis always includes 0, the value of no effect. */
function effectAxis(title: string, { values, reaches }: Ranked): Axis {
  const low = values.reduce((least, value, i) => Math.min(least, value - reaches[i]), 0);
  const high = values.reduce((most, value, i) => Math.max(most, value + reaches[i]), 0);
  return linearAxis(title, [low, high]);
}

function namedMarks(panel: Panel, { levels, values, reaches }: Ranked): string[] {
  const { left, right } = panel.box;
  return values.map((value, i) => {
    const y = panel.y(i + 1);
    const ends = { x1: panel.x(value - reaches[i]), x2: panel.x(value + reaches[i]), y1: y, y2: y };
    const parts = [
      tooltip(levels[i]),
      element('path', { d: `M${left} ${pixels(y)}H${right}`, stroke: COLOURS.grid }),
      text(shortenMiddle(levels[i], WIDEST_NAME, 11), left - 7, y + 4, { 'text-anchor': 'end', ...NAME_STYLE }),
      element('line', { ...ends, stroke: COLOURS.data, 'stroke-width': 1.5 }),
      element('circle', { cx: panel.x(value), cy: y, r: 3.5, fill: COLOURS.data }),
    ];
    return element('g', { class: 'level' }, parts.join(''));
  });
}

/** At most one interval for each line of pixels, so the size of the file does not grow with the levels. */
function rankedMarks(panel: Panel, { levels, values, reaches }: Ranked): string[] {
  const { length } = values;
  const count = Math.min(length, RANKED_HEIGHT);
  const shown = Array.from({ length: count }, (_, k) => Math.round((k * (length - 1)) / (count - 1)));
  const at = (i: number, shift: number = 0): string =>
    `${pixels(panel.x(values[i] + shift))} ${pixels(panel.y(i + 1))}`;
  const thickness = Math.max(1, Math.min(2, RANKED_HEIGHT / count - 1));
  const intervals = shown.map((i) => `M${at(i, -reaches[i])}L${at(i, reaches[i])}`).join('');
  const dots = shown.map((i) => `M${at(i)}h0`).join('');
  // The curve runs from the lower left to the upper right, which leaves the other corners free.
  const { left, right, top, bottom } = panel.box;
  const list = (heading: string, names: readonly string[], x: number, y: number, anchor: string): string =>
    element(
      'g',
      { class: 'extremes', 'text-anchor': anchor, ...NAME_STYLE },
      [heading, ...names]
        .map((name, k) =>
          text(shortenMiddle(name, AREA_WIDTH / 3, 11), x, y + 13 * k, k === 0 ? { fill: COLOURS.muted } : {}),
        )
        .join(''),
    );
  return [
    element('path', { class: 'intervals', d: intervals, stroke: INTERVAL_COLOUR, 'stroke-width': thickness }),
    element('path', { class: 'values', d: dots, stroke: COLOURS.data, 'stroke-width': 4, 'stroke-linecap': 'round' }),
    list('Highest', levels.slice(-NAMED_EXTREMES).reverse(), left + 8, top + 16, 'start'),
    list('Lowest', levels.slice(0, NAMED_EXTREMES), right - 8, bottom - 8 - 13 * NAMED_EXTREMES, 'end'),
  ];
}

function drawEffect(plot: RandomEffectsPlot, factor: PlottedFactor, effect: PlottedEffect, box: Box): string {
  const effects = ranked(factor, effect, plot.multiple);
  const count = factor.levels.length;
  const isNamed = count <= MAX_NAMED;
  const xAxis = effectAxis(plot.scale === undefined ? 'Effect' : `Effect on the ${plot.scale} scale`, effects);
  const yAxis = isNamed
    ? { title: '', low: 0.3, high: count + 0.7, ticks: [] }
    : rowAxis(`Rank among ${counted(count, 'level')}`, count);
  const panel = new Panel(box, xAxis, yAxis);
  const zero = { class: 'no-effect', d: `M${pixels(panel.x(0))} ${box.top}V${box.bottom}`, 'stroke-dasharray': '4 3' };
  return panel.draw(shorten(`${factor.name}: ${effect.name}`, AREA_WIDTH - 10, 14), [
    ...(isNamed ? namedMarks : rankedMarks)(panel, effects),
    element('path', { ...zero, stroke: COLOURS.muted }),
  ]);
}

function nameWidth({ levels }: PlottedFactor): number {
  if (levels.length > MAX_NAMED) return 0;
  return 20 + Math.min(WIDEST_NAME, Math.max(...levels.map((level) => textWidth(level, 11))));
}

/** One standalone SVG. */
export function randomEffectsPlot(plot: RandomEffectsPlot): string {
  const { title, factors, level } = plot;
  const cells = factors.flatMap((factor) => factor.effects.map((effect) => ({ factor, effect })));
  const margin = Math.ceil(Math.max(MARGIN.left, ...factors.map(nameWidth)));
  const cellWidth = margin + AREA_WIDTH + MARGIN.right;
  const panels: string[] = [];
  let y = TITLE_HEIGHT;
  for (let first = 0; first < cells.length; first += PANELS_ACROSS) {
    const top = y + MARGIN.top;
    for (const [k, { factor, effect }] of cells.slice(first, first + PANELS_ACROSS).entries()) {
      const { length } = factor.levels;
      const bottom = top + (length > MAX_NAMED ? RANKED_HEIGHT : Math.max(MIN_HEIGHT, ROW_HEIGHT * length));
      const left = k * cellWidth + margin;
      panels.push(drawEffect(plot, factor, effect, { left, right: left + AREA_WIDTH, top, bottom }));
      y = Math.max(y, bottom + MARGIN.bottom);
    }
  }
  const notes = [`Conditional modes, with ${levelText(level)} intervals that take the variances as known.`];
  if (factors.some(({ levels }) => levels.length > RANKED_HEIGHT))
    notes.push(`Of more than ${RANKED_HEIGHT} levels, ${RANKED_HEIGHT} are drawn, at evenly spaced ranks.`);
  const sizes = factors.map(({ name, levels }) => `${counted(levels.length, 'level')} of ${name}`);
  const figure = {
    width: cellWidth * Math.min(PANELS_ACROSS, cells.length),
    height: y + 14 * notes.length + 10,
    title,
    description: `The random effects of ${sizes.join(' and ')}, in order of size, each with its interval.`,
  };
  const noteStyle = { class: 'note', fill: COLOURS.muted, ...NAME_STYLE };
  return svgDocument(figure, [...panels, ...notes.map((note, line) => text(note, 16, y + 10 + 14 * line, noteStyle))]);
}
