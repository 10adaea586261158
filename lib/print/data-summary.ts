// R's layouts of a table of counts, and of the summary of a data frame.

import { LINE_WIDTH, namedVectorLines, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumbers } from './numbers.js';
import { greatest } from './rounding.js';
import { alignLeft, displayWidth, escapeLabel } from './text.js';

export interface CountsReport {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly counts: readonly (readonly number[])[];
}

/** As R prints a `table` of these one or two variables. */
export function formatCounts({ rows, columns, counts }: CountsReport, variables: readonly string[]): string {
  const cells = formatNumbers(counts.flat(), FULL_DIGITS, '').map((cell) => (cell.trim() === '' ? '' : cell));
  const [down, across] = variables.map(escapeLabel);
  if (across === undefined) return [down, ...namedVectorLines(rows, cells, 1)].join('\n');
  // R indents the levels under their variable's name.
  const widest = greatest(rows.map(escapeLabel), displayWidth);
  const indent = ' '.repeat(Math.max(2, displayWidth(down) - widest));
  const lines = tableLines(
    rows.map((row) => indent + row),
    columns.map((name, j) => ({
      heading: escapeLabel(name),
      cells: rows.map((_, i) => cells[i * columns.length + j]),
    })),
  );
  const margin = indent.length + widest;
  return lines
    .flatMap((line, k) =>
      k % (rows.length + 1) === 0 ? [' '.repeat(margin) + across, alignLeft(down, margin) + line.slice(margin)] : line,
    )
    .join('\n');
}

/** One column of the data. */
export interface SummaryColumn {
  readonly name: string;
  readonly entries: readonly (readonly [label: string, text: string])[];
}

function columnLines({ name, entries }: SummaryColumn, height: number): string[] {
  const labels = entries.map(([label]) => escapeLabel(label));
  const labelWidth = greatest(labels, displayWidth);
  const cells = entries.map(([, text], k) => `${alignLeft(labels[k], labelWidth)}:${text}  `);
  const title = escapeLabel(name);
  const heading = ' '.repeat(Math.max(0, Math.floor(labelWidth - displayWidth(title) / 2))) + title;
  const width = greatest(cells, displayWidth, displayWidth(heading));
  return Array.from({ length: height + 1 }, (_, k) => ` ${alignLeft(k === 0 ? heading : (cells[k - 1] ?? ''), width)}`);
}

/** The columns side by side, continuing below where they do not fit across. */
export function formatDataSummary(columns: readonly SummaryColumn[]): string {
  const height = greatest(columns, ({ entries }) => entries.length);
  const blocks: string[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const column of columns) {
    const lines = columnLines(column, height);
    const width = displayWidth(lines[0]);
    if (used + width >= LINE_WIDTH) {
      blocks.push(lines.map(() => ''));
      used = 0;
    }
    for (const [k, line] of lines.entries()) blocks[blocks.length - 1][k] += line;
    used += width;
  }
  return blocks.flat().join('\n');
}
