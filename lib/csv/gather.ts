import type { Check } from '../checks/check.js';
import { allocating, requireMemory } from '../native/room.js';
import { kernel, pause, type Steps } from '../native/steps.js';
import { Pace } from './pace.js';
import { copyRun, type TextPiece } from './piece.js';

/** The memory that gathering and sorting take for each word, besides two copies of its characters. */
const BYTES_PER_WORD = 48;

/** The arguments of the kernel `sortCsvLevels`, with a group for each column. native/core/csv/levels.h describes them. */
export interface SortedWords {
  readonly starts: Int32Array;
  readonly firsts: Int32Array;
  readonly codes: Int32Array;
  readonly levelText: Buffer;
  readonly levelEnds: Int32Array;
  readonly levelCounts: Int32Array;
}

/** The number of words in some columns of some pieces, and their total bytes. */
export interface Size {
  words: number;
  bytes: number;
}

export function sizeOf(column: number, pieces: readonly TextPiece[]): Size {
  const size = { words: 0, bytes: 0 };
  for (const { placement, words } of pieces) {
    const at = placement.inFile[column];
    size.words += words.firsts[at + 1] - words.firsts[at];
    size.bytes += words.starts[words.firsts[at + 1]] - words.starts[words.firsts[at]];
  }
  return size;
}

/** The memory that `sortWords` takes. */
export function workBytes({ words, bytes }: Size): number {
  return BYTES_PER_WORD * words + 2 * bytes;
}

/** Copies a piece's words of one column to the position `at`, and gives their number. */
function append(piece: TextPiece, column: number, text: Buffer, { starts, codes }: SortedWords, at: number): number {
  const { words } = piece;
  const first = words.firsts[piece.placement.inFile[column]];
  const count = words.firsts[piece.placement.inFile[column] + 1] - first;
  const shift = starts[at] - words.starts[first];
  copyRun(words.text, words.starts[first], words.starts[first + count] - words.starts[first], text, starts[at]);
  for (let i = 0; i < count; i++) {
    starts[at + i + 1] = words.starts[first + i + 1] + shift;
    codes[at + i] = words.codes[first + i];
  }
  return count;
}

/** Puts each column's words side by side, piece after piece, and has the kernel make levels of them. */
export function* sortWords(
  check: Check,
  columns: readonly number[],
  pieces: readonly TextPiece[],
  size: Size,
): Steps<SortedWords> {
  requireMemory(check, 'the table', workBytes(size));
  const [text, sorted] = allocating(check, (): [Buffer, SortedWords] => [
    Buffer.alloc(size.bytes),
    {
      starts: new Int32Array(size.words + 1),
      firsts: new Int32Array(columns.length + 1),
      codes: new Int32Array(size.words),
      levelText: Buffer.alloc(size.bytes),
      levelEnds: new Int32Array(size.words),
      levelCounts: new Int32Array(columns.length),
    },
  ]);
  const { starts, firsts, codes, levelText, levelEnds, levelCounts } = sorted;
  const pace = new Pace();
  for (let group = 0, at = 0; group < columns.length; group++) {
    for (const piece of pieces) {
      const count = append(piece, columns[group], text, sorted, at);
      at += count;
      if (pace.isDue(count + starts[at] - starts[at - count])) yield* pause();
    }
    firsts[group + 1] = at;
  }
  yield* kernel('sortCsvLevels', [text, starts, firsts, codes, levelText, levelEnds, levelCounts]);
  return sorted;
}
