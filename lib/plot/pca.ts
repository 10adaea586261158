import { withCommas } from '../common/commas.js';
import type { Matrix } from '../matrix/matrix.js';
import { type Axis, extent, linearAxis, roundTicks, rowAxis } from './axis.js';
import { pointCloud } from './cloud.js';
import { gridBox, gridSize, Panel } from './panel.js';
import { finitePoints, rowNumbers } from './points.js';
import { COLOURS, counted, element, rectangle, svgDocument, text } from './svg.js';

/** As in R's `screeplot`. */
const MAX_BARS = 10;

/** A scree plot beside the scores on the first two components, as one standalone SVG. */
export function pcaPlot({ sdev, scores }: { sdev: Float64Array; scores: Matrix }): string {
  const percents = percentsOfVariance(sdev);
  const leading = Array.from(percents.subarray(0, 2), (percent, i) => ` PC${i + 1} holds ${percentText(percent)}.`);
  const description =
    `The scores of ${counted(scores.rows, 'row')} on the leading principal components, ` +
    `beside a scree plot of each component's share of the variance.${leading.join('')}`;
  return svgDocument({ ...gridSize(1, 2), title: 'Principal components', description }, [
    screePlot(percents, 'Share of variance (%)', percentText),
    scorePlot(scores, (col) => `PC${col + 1} (${percentText(percents[col] ?? 0)})`),
  ]);
}

/** The same for a few leading eigenpairs, whose shares of the variance are unknown. */
export function eigenvectorPlot(values: Float64Array, vectors: Matrix): string {
  const description = `${counted(vectors.rows, 'sample')} on the leading eigenvectors, beside a scree plot of the eigenvalues.`;
  return svgDocument({ ...gridSize(1, 2), title: 'Principal components', description }, [
    screePlot(values, 'Eigenvalue', (value) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)),
    scorePlot(vectors, (col) => `PC${col + 1}`),
  ]);
}

function percentsOfVariance(sdev: Float64Array): Float64Array {
  // Relative to the largest, so that no square overflows or vanishes.
  const [, largest] = extent(sdev);
  const variances = sdev.map((value) => (value / largest) ** 2 || 0);
  const total = variances.reduce((sum, variance) => sum + variance, 0);
  return variances.map((variance) => (100 * variance) / total || 0);
}

const percentText = (percent: number): string => (percent > 0 && percent < 0.05 ? '<0.1%' : `${percent.toFixed(1)}%`);

function screePlot(heights: Float64Array, title: string, label: (height: number) => string): string {
  const shown = [...heights.subarray(0, MAX_BARS)];
  const xAxis: Axis = {
    title:
      shown.length < heights.length
        ? `Component (first ${shown.length} of ${withCommas(heights.length)})`
        : 'Component',
    low: -0.6,
    high: shown.length - 0.4,
    ticks: shown.map((_, i) => ({ value: i, label: `PC${i + 1}` })),
  };
  const high = 1.1 * (Math.max(0, ...shown) || 100);
  const panel = new Panel(gridBox(0, 0), xAxis, {
    title,
    low: 0,
    high,
    ticks: roundTicks(0, high),
  });
  const halfWidth = Math.min(0.38 * (panel.x(1) - panel.x(0)), 40);
  const bars = shown.map((height, i) => {
    const x = panel.x(i);
    return rectangle({ left: x - halfWidth, right: x + halfWidth, top: panel.y(height), bottom: panel.y(0) }, {});
  });
  const labels = shown.map((height, i) => text(label(height), panel.x(i), panel.y(height) - 5));
  return panel.draw('Scree plot', [
    element('g', { class: 'bars', fill: COLOURS.data }, bars.join('')),
    element('g', { class: 'labels', 'text-anchor': 'middle', 'font-size': 11 }, labels.join('')),
  ]);
}

function scorePlot(scores: Matrix, titleOf: (col: number) => string): string {
  const componentAxis = (col: number, values: Float64Array): Axis => linearAxis(titleOf(col), extent(values));
  const columnAt = (col: number): Float64Array => scores.col(col).toFloat64Array();
  const first = columnAt(0);
  const hasTwo = scores.cols >= 2;
  const data = hasTwo ? finitePoints(first, columnAt(1)) : finitePoints(rowNumbers(first.length), first);
  const xAxis = hasTwo ? componentAxis(0, data.x) : rowAxis('Row order', scores.rows);
  const panel = new Panel(gridBox(0, 1), xAxis, componentAxis(hasTwo ? 1 : 0, data.y));
  return panel.draw('Scores', [pointCloud(panel.project(data), panel.box).markup]);
}
