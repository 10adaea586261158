import { logChiSquareTail, logFTail } from '../distributions/index.js';
import { roundTicks } from './axis.js';
import { Panel } from './panel.js';
import { ScoreScale } from './score-scale.js';
import { type Box, COLOURS, counted, element, pixels, svgDocument, text } from './svg.js';

const BOX: Box = { left: 64, top: 64, right: 444, bottom: 444 };
const SIZE = { width: BOX.right + 28, height: BOX.bottom + 54 };
/** A point within this many pixels of the last one drawn lies under it. */
const HIDDEN = 0.5;
const BAND_CORNERS = 40;

/** The x in (0, ∞) at which `logTail`, which falls, is `target`. */
function solve(logTail: (x: number) => number, target: number): number {
  let [low, high] = [-40, 40];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (logTail(Math.exp(middle)) > target) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}

/** λ: the median χ² on one degree of freedom, over its value under the null. `sorted` ascends. */
function genomicInflation(sorted: Float64Array): number {
  const chiSquare = (score: number): number =>
    Number.isFinite(score) ? solve((x) => logChiSquareTail(x, 1), -score * Math.LN10) : score;
  const median = (chiSquare(sorted[(sorted.length - 1) >> 1]) + chiSquare(sorted[sorted.length >> 1])) / 2;
  return median / chiSquare(Math.log10(2));
}

/** The score that is expected of the `rank`th smallest of `count` p-values, counting from 1. */
const expectedScore = (rank: number, count: number): number => Math.log10(count / (rank - 0.5));

/** Where 95% of each rank's scores would lie, for independent tests: its p-value has a beta distribution. */
function nullBand(count: number, panel: Panel): string {
  const spread = Array.from({ length: BAND_CORNERS + 1 }, (_, k) => Math.round(count ** (k / BAND_CORNERS)));
  const ranks = [...new Set(spread)];
  const corner = (rank: number, tail: number): string => {
    const rest = count + 1 - rank;
    const odds = (solve((f) => logFTail(f, 2 * rank, 2 * rest), Math.log(tail)) * rank) / rest;
    const y = Math.max(panel.y(Math.log10(1 + 1 / odds)), BOX.top);
    return `${pixels(panel.x(expectedScore(rank, count)))} ${pixels(y)}`;
  };
  const corners = [...ranks.map((rank) => corner(rank, 0.025)), ...ranks.reverse().map((rank) => corner(rank, 0.975))];
  return element('path', { class: 'band', d: `M${corners.join('L')}Z`, fill: COLOURS.frame, 'fill-opacity': 0.35 });
}

/**
 * Skips points that lie under the last one drawn. Both coordinates are monotone, so only a few for each pixel remain.
 */
function dots(sorted: Float64Array, panel: Panel, scale: ScoreScale): string {
  const count = sorted.length;
  const { x, y } = panel.project({
    x: sorted.map((_, i) => expectedScore(count - i, count)),
    y: sorted.map((score) => scale.height(score)),
  });
  const marks: string[] = [];
  for (let i = count - 1, last = i; i >= 0; i--) {
    if (i < last && x[last] - x[i] + (y[i] - y[last]) < HIDDEN) continue;
    marks.push(element('circle', { cx: x[i], cy: y[i], r: 2.3 }));
    last = i;
  }
  return element('g', { class: 'points', fill: '#1f4e86' }, marks.join(''));
}

/** Scores, which are −log₁₀ p or NaN, against those expected under the null, as one standalone SVG. */
export function drawPValueQq(scores: Float64Array): string {
  // NaN sorts last.
  const all = scores.toSorted();
  const sorted = all.subarray(0, all.findLastIndex((score) => !Number.isNaN(score)) + 1);
  const count = sorted.length;
  const maxExpected = Math.max(expectedScore(1, count), 1);
  // The band's top corner is at a twentieth of the least expected p-value.
  const greatest = Math.max(sorted.findLast(Number.isFinite) ?? 0, maxExpected + Math.log10(20));
  const scale = new ScoreScale('Observed −log₁₀(p)', greatest, sorted.at(-1) === Number.POSITIVE_INFINITY);
  const high = 1.05 * maxExpected;
  const xAxis = { title: 'Expected −log₁₀(p)', low: -0.015 * high, high, ticks: roundTicks(0, high) };
  const panel = new Panel(BOX, xAxis, scale.axis);

  const lambda = count > 0 ? genomicInflation(sorted) : Number.NaN;
  const inflation = count > 0 ? `λ = ${Number.isFinite(lambda) ? lambda.toFixed(3) : '∞'}` : 'No tests to show';
  const summary = `${counted(count, 'test')}; the band holds 95% under the null`;
  const description = `Observed against expected −log10 p, for ${summary}. Genomic inflation: ${inflation}.`;
  return svgDocument({ ...SIZE, title: 'Q–Q plot', description }, [
    panel.draw('', [
      text(summary, BOX.right, BOX.top - 8, { 'text-anchor': 'end', 'font-size': 11, fill: COLOURS.muted }),
      count > 1 ? nullBand(count, panel) : '',
      scale.kneeMark(panel),
      dots(sorted, panel, scale),
      panel.straightLine((x) => x, { class: 'null', stroke: COLOURS.smooth }),
      text(inflation, BOX.left + 12, BOX.top + 22, { class: 'inflation', 'font-size': 13 }),
    ]),
  ]);
}
