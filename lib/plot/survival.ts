// The Kaplan–Meier plot. Its legend is the margin of the table of numbers at risk.
import { withCommas } from '../common/commas.js';
import { linearAxis, roundTicks } from './axis.js';
import { Panel } from './panel.js';
import { LEGEND_ROW_HEIGHT, legend, legendWidth, MAX_SERIES, seriesColour, seriesStyle } from './series.js';
import { stepBand, stepCorners, stepPath } from './steps.js';
import { counted, element, levelText, pixels, shorten, svgDocument, TITLE_HEIGHT, text } from './svg.js';

interface Curve extends Readonly<Record<'time' | 'censored' | 'survival' | 'lower' | 'upper', Float64Array>> {
  readonly name: string;
  readonly start: number;
  readonly median: number;
}

export interface SurvivalFigure {
  readonly curves: readonly Curve[];
  readonly title: string;
  readonly timeLabel: string;
  /** The confidence level of the bands; undefined for no bands. */
  readonly level: number | undefined;
  /** The numbers at risk in one curve, at ascending times. */
  atRisk(curve: number, times: Float64Array): Float64Array;
}

const AREA = { width: 620, height: 360 };
const MARGIN = { left: 16, top: 28, right: 36, bottom: 16 };
/** From the bottom of the area to the first row of the table. */
const TABLE_DROP = 66;
/** The left margin leaves room for the vertical axis, and for half of the first number at risk. */
const MIN_LEFT = 80;
const LEGEND_GAP = 12;
const MARK_HEIGHT = 7;
const MIN_MARK_GAP = 4;
/** With more marks than this, they would only thicken the line, so they are spaced SPARSE_MARK_GAP apart. */
const MAX_DENSE_MARKS = 100;
const SPARSE_MARK_GAP = 16;
const MAX_MEDIANS_DESCRIBED = 4;
const LONGEST_DESCRIBED_NAME = 300;

function markPlaces({ x }: { x: Float64Array }, censored: Float64Array, gap: number): number[] {
  const marked: number[] = [];
  let free = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < x.length; i++) {
    if (!(censored[i] > 0 && x[i] >= free)) continue;
    marked.push(i);
    free = x[i] + gap;
  }
  return marked;
}

function censoringMarks(panel: Panel, { time, survival, censored }: Curve, series: number): string {
  const placed = panel.project({ x: time, y: survival });
  const close = markPlaces(placed, censored, MIN_MARK_GAP);
  const marked = close.length > MAX_DENSE_MARKS ? markPlaces(placed, censored, SPARSE_MARK_GAP) : close;
  const d = marked
    .map((i) => `M${pixels(placed.x[i])} ${pixels(placed.y[i] - MARK_HEIGHT / 2)}v${MARK_HEIGHT}`)
    .join('');
  return d === '' ? '' : element('path', { d, stroke: seriesColour(series) });
}

function curveLayers(panel: Panel, curves: readonly Curve[], hasBands: boolean): string[] {
  const cornersOf = (curve: Curve, values: Float64Array) =>
    stepCorners(panel, { x: curve.start, y: 1 }, curve.time, values);
  const bands = (hasBands ? curves : []).map((curve, k) =>
    element('path', {
      d: stepBand(cornersOf(curve, curve.upper), cornersOf(curve, curve.lower)),
      fill: seriesColour(k),
    }),
  );
  const lines = curves.map((curve, k) =>
    element('path', { d: stepPath(cornersOf(curve, curve.survival)), ...seriesStyle(k) }),
  );
  return [
    hasBands ? element('g', { class: 'bands', 'fill-opacity': '0.15' }, bands.join('')) : '',
    element('g', { class: 'curves', fill: 'none' }, lines.join('')),
    element('g', { class: 'censoring' }, curves.map((curve, k) => censoringMarks(panel, curve, k)).join('')),
  ];
}

/** In at most nine characters. A sum of weights need not be whole. */
function countText(count: number): string {
  if (count >= 1e7 || (count > 0 && count < 1e-3)) return count.toExponential(1).replace('+', '');
  return count >= 100 ? withCommas(Math.round(count)) : String(Number(count.toPrecision(3)));
}

function riskTable(panel: Panel, curves: readonly Curve[], atRisk: SurvivalFigure['atRisk'], top: number): string {
  const times = Float64Array.from(panel.xAxis.ticks, ({ value }) => value);
  const cells = curves.flatMap(({ start }, k) =>
    Array.from(atRisk(k, times), (count, i) =>
      text(countText(times[i] < start ? 0 : count), panel.x(times[i]), top + (k + 0.5) * LEGEND_ROW_HEIGHT + 4),
    ),
  );
  return element('g', { class: 'at-risk', 'text-anchor': 'middle', 'font-size': 11 }, cells.join(''));
}

function describeCurves(curves: readonly Curve[]): string {
  const medians = curves.slice(0, MAX_MEDIANS_DESCRIBED).map(({ name, median }) => {
    const whose = name === '' ? '' : ` of ${shorten(name, LONGEST_DESCRIBED_NAME)}`;
    return ` The median${whose} is ${Number.isNaN(median) ? 'not reached' : Number(median.toPrecision(4))}.`;
  });
  return `Survival over time, as ${counted(curves.length, 'Kaplan–Meier curve')}, above the numbers at risk.${medians.join('')}`;
}

/** One standalone SVG, whose size does not grow with the points. Curves past MAX_SERIES are only counted. */
export function survivalPlot({ curves: all, title, timeLabel, level, atRisk }: SurvivalFigure): string {
  const curves = all.slice(0, MAX_SERIES);
  const undrawn = all.length - curves.length;
  const labels = curves.map(({ name }) => name.trimEnd() || 'All');
  const left = Math.max(MIN_LEFT, MARGIN.left + legendWidth(labels) + LEGEND_GAP);
  const top = TITLE_HEIGHT + MARGIN.top;
  const box = { left, top, right: left + AREA.width, bottom: top + AREA.height };
  const from = Math.min(...curves.map(({ start }) => start));
  const to = Math.max(...curves.map(({ time }) => time[time.length - 1]));
  const timeAxis = linearAxis(shorten(timeLabel, AREA.width - 120, 13), [from, to]);
  const panel = new Panel(box, timeAxis, { title: 'Survival', low: -0.03, high: 1.03, ticks: roundTicks(0, 1) });

  const notes = [
    level === undefined ? '' : ` with ${levelText(level)} bands`,
    undrawn > 0 ? ` (the first ${curves.length} of ${withCommas(all.length)})` : '',
  ];
  const tableTop = box.bottom + TABLE_DROP;
  const height = tableTop + (curves.length + Math.sign(undrawn)) * LEGEND_ROW_HEIGHT + MARGIN.bottom;
  return svgDocument({ width: box.right + MARGIN.right, height, title, description: describeCurves(all) }, [
    panel.draw(
      `Kaplan–Meier ${all.length === 1 ? 'curve' : 'curves'}${notes.join('')}`,
      curveLayers(panel, curves, level !== undefined),
    ),
    text('Number at risk', left, tableTop - 5, { 'font-weight': 'bold' }),
    legend(
      labels.map((label, k) => ({ label, style: seriesStyle(k) })),
      MARGIN.left,
      tableTop,
      undrawn,
    ),
    riskTable(panel, curves, atRisk, tableTop),
  ]);
}
