import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { factorOf } from '../data/factor.js';
import { type Coded, compareText, recodeInPlace, requireFewLevels, sortLevels } from '../data/levels.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { allocateIndices } from '../matrix/storage.js';
import { requireHeap, watchGrowth } from '../native/room.js';
import { pause, type Steps } from '../native/steps.js';
import { type Size, type SortedWords, sizeOf, sortWords, workBytes } from './gather.js';
import { Pace } from './pace.js';
import type { TextPiece } from './piece.js';
import { textsBetween } from './words.js';

/** Columns share a call of the kernel while their work takes less memory than this. */
const BATCH_BYTES = 2 ** 23;
/** A column whose work would take more memory than so many blocks do is sorted in parts. */
const BLOCKS_PER_PART = 256;
/** The heap that one level takes, besides its characters. */
const BYTES_PER_LEVEL = 48;
/** Making a string takes as long as copying so many cells. */
const CELLS_PER_LEVEL = 16;
const LEVELS_PER_STRING = 2048;
/** Columns with the same few levels share one frozen list. These limit the lists' length and number. */
const MAX_SHARED_LEVELS = 16;
const MAX_SHARED_LISTS = 256;

/** A run of items, and the size of their words. */
type Run<Item> = readonly [Item[], Size];

/** Cuts `items` into runs whose work takes at most `maxBytes`, unless they are of one item. */
function* inRuns<Item>(items: readonly Item[], measure: (item: Item) => Size, maxBytes: number): Steps<Run<Item>[]> {
  const runs: Run<Item>[] = [];
  yield* inSlices(items.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const [size, last] = [measure(items[i]), runs.at(-1)];
      if (last === undefined || workBytes(last[1]) + workBytes(size) > maxBytes) {
        runs.push([[items[i]], size]);
        continue;
      }
      last[0].push(items[i]);
      last[1].words += size.words;
      last[1].bytes += size.bytes;
    }
  });
  return runs;
}

/** Reads up to LEVELS_PER_STRING of a group's levels, from the position `from`. */
function readLevels(
  { starts, firsts, levelText, levelEnds }: SortedWords,
  group: number,
  levels: string[],
  from: number,
) {
  const first = firsts[group];
  const to = Math.min(levels.length, from + LEVELS_PER_STRING);
  let start = from === 0 ? starts[first] : levelEnds[first + from - 1];
  const textOf = textsBetween(levelText, start, levelEnds[first + to - 1]);
  for (let level = from; level < to; level++) {
    levels[level] = textOf(start, levelEnds[first + level]);
    start = levelEnds[first + level];
  }
}

/**
 * Writes a piece's codes for one column, from `row` on. Its words start at `at` in `newCodes`; returns where they end.
 */
function writeCodes(
  piece: TextPiece,
  column: number,
  newCodes: Int32Array,
  at: number,
  codes: Int32Array,
  row: number,
) {
  const { placement, words, rows, codes: old } = piece;
  const start = placement.inBlock[column] * piece.capacity;
  const shift = at - words.firsts[placement.inFile[column]];
  for (let i = 0; i < rows; i++) codes[row + i] = newCodes[old[start + i] + shift];
  return words.firsts[placement.inFile[column] + 1] + shift;
}

/** Sorts labels, which may repeat, by the whole of Unicode's rules, and rewrites `codes`. */
function* collateInPlace({ codes, levels: labels }: Coded): Steps<Coded> {
  const { levels, newCodes } = yield* sortLevels(labels, compareText, String);
  yield* inSlices(codes.length, (from, to) => recodeInPlace(codes.subarray(from, to), newCodes));
  return { codes, levels };
}

const rowsOf = (pieces: readonly TextPiece[]): number => pieces.reduce((sum, { rows }) => sum + rows, 0);

/** Makes factors of the text columns of some pieces. A text becomes a string only as a level, once for each column. */
export class Assembler {
  readonly #pace = new Pace();
  /** Keyed by the concatenated levels. */
  readonly #sharedLevels = new Map<string, readonly string[]>();
  readonly #keepLevels: (bytes: number) => void;

  constructor(
    private readonly check: Check,
    private readonly blockBytes: number,
  ) {
    this.#keepLevels = watchGrowth(check, 'the table', requireHeap);
  }

  /** Puts each of `columns` at its position in `table`. */
  *joinInto(table: unknown[], columns: readonly number[], pieces: readonly TextPiece[]): Steps<void> {
    const keep = (column: number, { codes, levels }: Coded): void => {
      table[column] = factorOf(codes, levels, false, true);
    };
    const maxBytes = BLOCKS_PER_PART * this.blockBytes;
    const measure = (column: number): Size => sizeOf(column, pieces);
    for (const [batch, size] of yield* inRuns(columns, measure, Math.min(BATCH_BYTES, maxBytes))) {
      if (workBytes(size) > maxBytes) keep(batch[0], yield* this.#codeInParts(batch[0], pieces, maxBytes));
      else yield* this.#code(batch, pieces, size, keep);
    }
  }

  *#code(
    columns: readonly number[],
    pieces: readonly TextPiece[],
    size: Size,
    keep: (column: number, coded: Coded) => void,
  ): Steps<void> {
    const sorted = yield* sortWords(this.check, columns, pieces, size);
    const { starts, firsts, levelEnds, levelCounts } = sorted;
    const rows = rowsOf(pieces);
    let heapBytes = 0;
    yield* inSlices(columns.length, (from, to) => {
      for (let group = from; group < to; group++) {
        const [first, count] = [firsts[group], Math.abs(levelCounts[group])];
        // Skip the check for few levels, since building its label would take longer than the column does.
        if (count > LEVELS_PER_STRING) this.#requireFew(count, columns[group], pieces);
        if (count > 0) heapBytes += BYTES_PER_LEVEL * count + levelEnds[first + count - 1] - starts[first];
      }
    });
    this.#keepLevels(heapBytes);

    for (let group = 0; group < columns.length; group++) {
      const column = columns[group];
      const codes = allocateIndices(this.check, rows);
      let [at, row] = [firsts[group], 0];
      for (const piece of pieces) {
        at = writeCodes(piece, column, sorted.codes, at, codes, row);
        row += piece.rows;
        if (this.#pace.isDue(piece.rows)) yield* pause();
      }
      if (levelCounts[group] > 0 && levelCounts[group] <= MAX_SHARED_LEVELS) {
        keep(column, { codes, levels: this.#fewLevels(sorted, group) });
        continue;
      }
      const levels = new Array<string>(Math.abs(levelCounts[group]));
      for (let from = 0; from < levels.length; from += LEVELS_PER_STRING) {
        readLevels(sorted, group, levels, from);
        if (this.#pace.isDue(CELLS_PER_LEVEL * Math.min(levels.length, LEVELS_PER_STRING))) yield* pause();
      }
      if (levelCounts[group] >= 0) {
        keep(column, { codes, levels });
      } else {
        keep(column, yield* collateInPlace({ codes, levels }));
        yield* pause();
      }
    }
  }

  /** For levels in ASCII. */
  #fewLevels({ starts, firsts, levelText, levelEnds, levelCounts }: SortedWords, group: number): readonly string[] {
    const [first, count] = [firsts[group], levelCounts[group]];
    const boundary = (level: number): number => (level === 0 ? 0 : levelEnds[first + level - 1] - starts[first]);
    const whole = levelText.toString('latin1', starts[first], levelEnds[first + count - 1]);
    const known = this.#sharedLevels.get(whole);
    if (known?.length === count && known.every(({ length }, i) => length === boundary(i + 1) - boundary(i)))
      return known;
    const levels = new Array<string>(count);
    for (let i = 0; i < count; i++) levels[i] = whole.slice(boundary(i), boundary(i + 1));
    if (this.#sharedLevels.size < MAX_SHARED_LISTS) this.#sharedLevels.set(whole, levels);
    return levels;
  }

  *#codeInParts(column: number, pieces: readonly TextPiece[], maxBytes: number): Steps<Coded> {
    const codes = allocateIndices(this.check, rowsOf(pieces));
    const labels: string[] = [];
    let row = 0;
    for (const [part, size] of yield* inRuns(pieces, (piece) => sizeOf(column, [piece]), maxBytes)) {
      let found: Coded = { codes, levels: [] };
      yield* this.#code([column], part, size, (_, coded) => {
        found = coded;
      });
      const positions = yield* mapInSlices(found.levels, (level) => labels.push(level) - 1);
      yield* inSlices(found.codes.length, (from, to) =>
        codes.set(recodeInPlace(found.codes.subarray(from, to), positions), row + from),
      );
      row += found.codes.length;
    }
    const coded = yield* collateInPlace({ codes, levels: labels });
    this.#requireFew(coded.levels.length, column, pieces);
    return coded;
  }

  #requireFew(count: number, column: number, [{ placement }]: readonly TextPiece[]): void {
    requireFewLevels(this.check, `column ${describe(placement.names[column])}`, count);
  }
}
