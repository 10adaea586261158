import type { Kind } from './tally.js';
import type { Words } from './words.js';

/** Where one file's blocks hold the columns of the table. Each list has an entry for every such column. */
export interface Placement {
  readonly names: readonly string[];
  readonly kinds: readonly Kind[];
  /** Its position in a row; −1 for row names that this file lacks. */
  readonly inFile: Int32Array;
  /** Its position among the columns in `numbers` if it is numeric, and else among those in `codes`. */
  readonly inBlock: Int32Array;
}

/** The text columns of one block. */
export interface TextPiece {
  readonly rows: number;
  readonly placement: Placement;
  /** How far apart the columns are. */
  readonly capacity: number;
  /** Positions among `words`. */
  readonly codes: Int32Array;
  readonly words: Words;
}

/** Rows as they come from one block. It has no object for each column, since there may be a million. */
export interface Piece extends TextPiece {
  /** The size of the text that these rows came from. */
  readonly bytes: number;
  /** The heap that the tallies have used for that text. */
  readonly heapBytes: number;
  readonly numbers: Float64Array;
  /** Lets the memory of `numbers` be used again. */
  recycle(): void;
}

export function numbersOf({ numbers, placement, capacity, rows }: Piece, column: number): Float64Array {
  const start = placement.inBlock[column] * capacity;
  return numbers.subarray(start, start + rows);
}

/** The columns that the piece holds, either the numeric ones or the others. */
export function columnsOf({ placement: { kinds, inFile } }: TextPiece, areNumeric: boolean): number[] {
  const columns: number[] = [];
  for (let column = 0; column < kinds.length; column++)
    if (inFile[column] >= 0 && (kinds[column] === 'numbers') === areNumeric) columns.push(column);
  return columns;
}

/** Copies a run of elements. For a short one, making a view would cost more than the loop. */
export function copyRun<Elements extends Float64Array | Uint8Array>(
  source: Elements,
  from: number,
  count: number,
  target: Elements,
  at: number,
): void {
  if (count > 128) target.set(source.subarray(from, from + count), at);
  else for (let i = 0; i < count; i++) target[at + i] = source[from + i];
}
