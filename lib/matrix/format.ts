import { describeShape } from '../checks/describe.js';

/** The key under which `console.log` and `util.inspect` look for an object's own way of printing. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** Significant digits shown. */
export const DIGITS = 6;

const MAX_ROWS = 20;
const ROWS_AT_EACH_END = 5;
const WIDTH = 80;
const GAP = '  ';

export interface Printable {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** Formats the cells of one column at the given rows. */
type ColumnFormatter = (col: number, rows: readonly number[]) => string[];

function range(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, i) => first + i);
}

function align(lines: string[]): string[] {
  const width = Math.max(...lines.map((line) => line.length));
  return lines.map((line) => line.padStart(width));
}

/** As many columns as fit, taken in turn from the left and from the right, with an ellipsis between. */
function fitColumns(cols: number, room: number, column: (col: number) => string[]): string[][] {
  const left: string[][] = [];
  const right: string[][] = [];
  for (let used = 0; left.length + right.length < cols; ) {
    const fromLeft = left.length <= right.length;
    const lines = column(fromLeft ? left.length : cols - 1 - right.length);
    used += GAP.length + lines[0].length;
    const isLast = left.length + right.length + 1 === cols;
    if (left.length > 0 && used + (isLast ? 0 : GAP.length + 1) > room)
      return [...left, lines.map(() => '…'), ...right];
    if (fromLeft) left.push(lines);
    else right.unshift(lines);
  }
  return [...left, ...right];
}

/** A title and a table with R's headings. Only the corners of a large matrix are read and shown. */
export function formatMatrix(
  kind: string,
  matrix: Printable,
  formatColumn: ColumnFormatter,
  depth: number | null = 0,
): string {
  const { rows, cols } = matrix;
  const title = `${kind} ${describeShape(matrix)}`;
  if (depth !== null && depth < 0) return `[${title}]`;
  if (rows * cols === 0) return title;
  if (matrix.data.length === 0) return `${title} (detached)`;

  const cut = rows > MAX_ROWS;
  const shown = cut ? [...range(0, ROWS_AT_EACH_END), ...range(rows - ROWS_AT_EACH_END, rows)] : range(0, rows);
  const layOut = (heading: string, cells: string[]): string[] =>
    align([heading, ...(cut ? cells.toSpliced(ROWS_AT_EACH_END, 0, '⋮') : cells)]);
  const labels = layOut(
    '',
    shown.map((row) => `[${row},]`),
  );
  const columns = fitColumns(cols, WIDTH - labels[0].length, (col) => layOut(`[,${col}]`, formatColumn(col, shown)));
  return [title, ...labels.map((label, line) => [label, ...columns.map((column) => column[line])].join(GAP))].join(
    '\n',
  );
}

/** How `console.log` shows a factorisation: its kind, the shape of what it factors, and any remark. */
export function formatFactorisation(kind: string, shape: { rows: number; cols: number }, remark?: string): string {
  return `${kind} ${describeShape(shape)}${remark === undefined ? '' : `, ${remark}`}`;
}
