// R's layouts of vectors and matrices, from cells that are already text. Each function returns lines.

import { greatest } from './rounding.js';
import { alignLeft, alignRight, displayWidth, escapeLabel } from './text.js';

export const LINE_WIDTH = 80;

export interface TextColumn {
  readonly heading: string;
  readonly cells: readonly string[];
}

/** The first position of each run of `size` items among `count`. */
function runStarts(count: number, size: number): number[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, run) => run * size);
}

/** Names above values, in columns of one width, each followed by `gap` spaces. */
export function namedVectorLines(names: readonly string[], cells: readonly string[], gap: number): string[] {
  const labels = names.map(escapeLabel);
  const width = Math.max(greatest(labels, displayWidth), greatest(cells, displayWidth));
  const perLine = Math.max(1, Math.floor(LINE_WIDTH / (width + gap)));
  const line = (texts: readonly string[], start: number): string =>
    texts
      .slice(start, start + perLine)
      .map((text) => alignRight(text, width) + ' '.repeat(gap))
      .join('');
  return runStarts(cells.length, perLine).flatMap((start) => [line(labels, start), line(cells, start)]);
}

/** Cells of one width, each after `gap` spaces, on lines that start with a position such as [1]. */
export function vectorLines(cells: readonly string[], gap: number): string[] {
  const labelWidth = `[${cells.length}]`.length;
  const width = gap + greatest(cells, displayWidth);
  const perLine = Math.max(1, Math.floor((LINE_WIDTH - labelWidth) / width));
  return runStarts(cells.length, perLine).map((start) => {
    const line = cells.slice(start, start + perLine).map((cell) => cell.padStart(width));
    return `[${start + 1}]`.padStart(labelWidth) + line.join('');
  });
}

/** A table whose columns continue below, with the rows' names again, where they do not fit across. */
export function tableLines(rowNames: readonly string[], columns: readonly TextColumn[]): string[] {
  const labels = ['', ...rowNames.map(escapeLabel)];
  const labelWidth = greatest(labels, displayWidth);
  const margin = labels.map((label) => alignLeft(label, labelWidth));
  const blocks: string[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const { heading, cells } of columns) {
    const width = 1 + greatest(cells, displayWidth, displayWidth(heading));
    // Unlike a vector, a table leaves the last column of the line free.
    if (used + width >= LINE_WIDTH) {
      blocks.push([...margin]);
      used = labelWidth;
    }
    const block = blocks[blocks.length - 1];
    for (const [line, text] of [heading, ...cells].entries()) block[line] += alignRight(text, width);
    used += width;
  }
  return blocks.flat();
}
