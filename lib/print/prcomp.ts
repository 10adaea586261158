import { type TextColumn, tableLines, vectorLines } from './layout.js';
import { FULL_DIGITS, formatNumbers } from './numbers.js';
import type { PrcompReport, PrcompSummaryReport } from './reports.js';
import { round } from './rounding.js';

const SUMMARY_DIGITS = 4;
const PROPORTION_DECIMALS = 5;

function componentColumn(index: number, values: readonly number[], digits: number): TextColumn {
  return { heading: `PC${index + 1}`, cells: formatNumbers(values, digits) };
}

/** As R prints a `prcomp`. Variables without names are numbered from 1, as there. */
export function formatPrcomp({ sdev, rotation, names }: PrcompReport): string {
  const { rows, cols } = rotation;
  const labels = names ?? Array.from({ length: rows }, (_, i) => `[${i + 1},]`.padStart(`[${rows},]`.length));
  const columns = Array.from({ length: cols }, (_, j) =>
    componentColumn(j, Array.from(rotation.col(j).toFloat64Array()), FULL_DIGITS),
  );
  return [
    `Standard deviations (1, .., p=${sdev.length}):`,
    ...vectorLines(formatNumbers(Array.from(sdev), FULL_DIGITS), 1),
    '',
    `Rotation (n x k) = (${rows} x ${cols}):`,
    ...tableLines(labels, columns),
  ].join('\n');
}

/** As R prints the summary of a `prcomp`. */
export function formatPrcompSummary({ sdev, rank }: PrcompSummaryReport): string {
  const deviations = Array.from(sdev);
  const total = deviations.reduce((sum, deviation) => sum + deviation * deviation, 0);
  let cumulative = 0;
  const columns = deviations.slice(0, rank).map((deviation, j) => {
    const proportion = (deviation * deviation) / total;
    cumulative += proportion;
    const shares = [proportion, cumulative].map((share) => round(share, PROPORTION_DECIMALS));
    return componentColumn(j, [deviation, ...shares], SUMMARY_DIGITS);
  });
  return [
    `Importance of ${rank < sdev.length ? `first k=${rank} (out of ${sdev.length}) ` : ''}components:`,
    ...tableLines(['Standard deviation', 'Proportion of Variance', 'Cumulative Proportion'], columns),
  ].join('\n');
}
