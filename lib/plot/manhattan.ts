import { withCommas } from '../common/commas.js';
import { DotGrid, type DotStyle } from './dot-grid.js';
import { type Band, type Genome, layOutGenome } from './genome.js';
import { pointLabels } from './labels.js';
import { Panel } from './panel.js';
import type { Points } from './points.js';
import { ScoreScale } from './score-scale.js';
import { type Box, COLOURS, counted, element, shorten, svgDocument, text, textWidth } from './svg.js';

export interface ScoredVariants {
  readonly chromosome: ArrayLike<string>;
  readonly id: ArrayLike<string>;
  readonly position: Float64Array;
  /** −log₁₀ p, or NaN. */
  readonly scores: Float64Array;
}

const SIGNIFICANT = -Math.log10(5e-8);
// The area bounds the size of the file: see dot-grid.ts.
const BOX: Box = { left: 64, top: 64, right: 1024, bottom: 364 };
const SIZE = { width: BOX.right + 28, height: BOX.bottom + 54 };
const MAX_LABELS = 12;
const WIDEST_LABEL = 220;
/** A peak is the highest point within so many pixels to either side, on its chromosome. */
const PEAK_REACH = 14;
const TICK_SIZE = 11;

const STYLES: readonly DotStyle[] = [
  { class: 'even', stroke: '#85b3dd', 'stroke-width': 4 },
  { class: 'odd', stroke: '#1f4e86', 'stroke-width': 4 },
  { class: 'hits', stroke: COLOURS.smooth, 'stroke-width': 5 },
];

function tally(scores: Float64Array): { tested: number; hits: number; greatest: number; hasInfinite: boolean } {
  let [tested, hits, greatest] = [0, 0, 0];
  for (let j = 0; j < scores.length; j++) {
    if (!Number.isNaN(scores[j])) tested++;
    if (scores[j] > SIGNIFICANT) hits++;
    if (scores[j] > greatest && Number.isFinite(scores[j])) greatest = scores[j];
  }
  return { tested, hits, greatest, hasInfinite: scores.includes(Number.POSITIVE_INFINITY) };
}

/** The variants that lead the highest significant peaks. */
function peaksOf(scores: Float64Array, { x }: Points, { bandOf }: Genome): number[] {
  const beats = (a: number, b: number): boolean => scores[a] > scores[b] || (scores[a] === scores[b] && x[a] < x[b]);
  const leaders = new Map<number, number>();
  for (let j = 0; j < scores.length; j++) {
    if (!(scores[j] > SIGNIFICANT)) continue;
    const column = Math.floor(x[j]);
    if (beats(j, leaders.get(column) ?? j) || !leaders.has(column)) leaders.set(column, j);
  }
  const all = [...leaders.values()];
  const isNear = (a: number, b: number): boolean => bandOf[a] === bandOf[b] && Math.abs(x[a] - x[b]) <= PEAK_REACH;
  return all
    .filter((j) => !all.some((other) => isNear(j, other) && beats(other, j)))
    .sort((a, b) => (beats(a, b) ? -1 : 1))
    .slice(0, MAX_LABELS);
}

/** Names as many bands as there is room for, and always the last, which may stand for many scaffolds. */
function bandLabels(bands: readonly Band[], panel: Panel): string {
  const places = bands.map(({ label, middle }) => {
    const name = shorten(label, 110, TICK_SIZE);
    const half = textWidth(name, TICK_SIZE) / 2;
    const x = Math.min(panel.x(middle), SIZE.width - half - 2);
    return { name, x, left: x - half, right: x + half };
  });
  const last = places.pop();
  if (last === undefined) return '';
  let edge = 0;
  const shown = places.filter(({ left, right }) => {
    if (left < edge + 2 || right > last.left - 2) return false;
    edge = right;
    return true;
  });
  const names = [...shown, last].map(({ name, x }) => text(name, x, BOX.bottom + 17));
  const marks = [...shown, last].map(({ x }) => element('line', { x1: x, x2: x, y1: BOX.bottom, y2: BOX.bottom + 4 }));
  const style = { class: 'chromosomes', 'text-anchor': 'middle', fill: COLOURS.muted, 'font-size': TICK_SIZE };
  return element('g', { stroke: COLOURS.frame }, marks.join('')) + element('g', style, names.join(''));
}

/** Each variant's score over its place in the genome, as one standalone SVG. */
export function drawManhattan({ chromosome, id, position, scores }: ScoredVariants): string {
  const { tested, hits, greatest, hasInfinite } = tally(scores);
  const genome = layOutGenome(chromosome, position);
  const scale = new ScoreScale('−log₁₀(p)', Math.max(greatest, 8), hasInfinite);
  const panel = new Panel(BOX, genome.axis, scale.axis);
  const points = panel.project({ x: genome.x, y: scores.map((score) => scale.height(score)) });

  const dots = new DotGrid(BOX, STYLES);
  for (let j = 0; j < scores.length; j++) {
    if (Number.isNaN(scores[j])) continue;
    dots.add(points.x[j], points.y[j], scores[j] > SIGNIFICANT ? 2 : 1 - (genome.bandOf[j] % 2));
  }
  const peaks = peaksOf(scores, points, genome).map((j) => ({
    // Where the dot is drawn.
    x: Math.floor(points.x[j]) + 0.5,
    y: Math.floor(points.y[j]) + 0.5,
    label: id[j] === '.' || id[j] === '' ? `${chromosome[j]}:${position[j]}` : String(id[j]),
  }));

  const summary = `${counted(tested, 'variant')}; ${withCommas(hits)} above the dashed line, at p = 5 × 10⁻⁸`;
  const leaders =
    peaks.length > 0
      ? ` The highest peaks are ${peaks.map(({ label }) => shorten(label, WIDEST_LABEL)).join(', ')}.`
      : '';
  const threshold = { class: 'threshold', stroke: COLOURS.smooth, 'stroke-dasharray': '6 4' };
  return svgDocument(
    { ...SIZE, title: 'Manhattan plot', description: `−log10 p along the genome, for ${summary}.${leaders}` },
    [
      panel.draw('', [
        text(summary, BOX.right, BOX.top - 8, { 'text-anchor': 'end', 'font-size': TICK_SIZE, fill: COLOURS.muted }),
        bandLabels(genome.bands, panel),
        scale.kneeMark(panel),
        dots.markup,
        panel.straightLine(() => SIGNIFICANT, threshold),
        pointLabels(peaks, { ...BOX, bottom: panel.y(SIGNIFICANT) }, dots, WIDEST_LABEL),
      ]),
    ],
  );
}
