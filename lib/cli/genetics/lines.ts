// Tab-separated lines, for PLINK's formats, which have no quotes. A kernel writes them, because converting numbers to
// strings takes longer than a linear scan does.

import { Check } from '../../checks/check.js';
import { TextColumn } from '../../genetics/text-column.js';
import { newLayout } from '../../matrix/storage.js';
import { startJob } from '../../native/job.js';
import { stage } from '../progress.js';

/** Must match ColumnFormat in native/core/genetics/lines.h. */
const [TEXT, INTEGER, NUMBER, PROBABILITY] = [0, 1, 2, 3];
/** The room that the kernel wants for each number. */
const NUMBER_BYTES = 32;
const CELLS_PER_PIECE = 50_000;

export interface Column {
  readonly format: number;
  /** The cells of those rows, each followed by a line feed. */
  readonly text?: (first: number, end: number) => Uint8Array[];
  readonly values?: readonly (Float64Array | Int32Array)[];
}

/** No cell may hold a line feed. */
export function texts(cells: readonly string[] | TextColumn): Column {
  if (cells instanceof TextColumn) return { format: TEXT, text: (first, end) => cells.bytes(first, end) };
  return { format: TEXT, text: (first, end) => [Buffer.from(`${cells.slice(first, end).join('\n')}\n`)] };
}

export function constant(cell: string): Column {
  return { format: TEXT, text: (first, end) => [Buffer.from(`${cell}\n`.repeat(end - first))] };
}

export function integers(cells: Float64Array | Int32Array): Column {
  return { format: INTEGER, values: [cells] };
}

/** As C's %.9g, with NA for NaN. */
export function numbers(cells: Float64Array): Column {
  return { format: NUMBER, values: [cells] };
}

/** Formatted as `numbers` are. Values below the smallest double are written from `negLog10P`. */
export function probabilities(p: Float64Array, negLog10P: Float64Array): Column {
  return { format: PROBABILITY, values: [p, negLog10P] };
}

async function formatRows(columns: readonly Column[], first: number, end: number): Promise<Uint8Array> {
  const check = new Check('write');
  const text = Buffer.concat(columns.flatMap((column) => column.text?.(first, end) ?? []));
  const values = columns.flatMap((column) => column.values ?? []);
  const cells = newLayout(check, end - first, values.length);
  for (const [k, column] of values.entries()) cells.data.set(column.subarray(first, end), k * cells.rows);
  const lines = Buffer.allocUnsafe(text.length + NUMBER_BYTES * cells.data.length);
  const formats = Int32Array.from(columns, ({ format }) => format);
  const length = await startJob(
    check,
    { kernel: 'formatLines', args: [formats, text, cells, lines], access: 'private' },
    {},
  );
  return lines.subarray(0, length as number);
}

export async function* linePieces(
  header: readonly string[],
  rows: number,
  columns: readonly Column[],
): AsyncGenerator<string | Uint8Array> {
  const report = stage('Writing');
  if (header.length > 0) yield `${header.join('\t')}\n`;
  const size = Math.ceil(CELLS_PER_PIECE / columns.length);
  // Each piece is formatted while the one before it is written.
  let previous: Promise<Uint8Array> | undefined;
  for (let first = 0; first < rows; first += size) {
    const piece = formatRows(columns, first, Math.min(first + size, rows));
    // Avoid an unhandled rejection: this piece is never awaited if writing the previous one fails.
    piece.catch(() => {});
    if (previous !== undefined) yield await previous;
    report(first / rows);
    previous = piece;
  }
  if (previous !== undefined) yield await previous;
}
