import type { Check } from '../checks/check.js';
import type { Factor } from '../data/factor.js';
import { inSlices } from '../data/slices.js';
import { requireHeap, requireMemory, watchGrowth } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import type { Assembler } from './assemble.js';
import { NumberStore } from './numbers.js';
import { columnsOf, numbersOf, type Piece, type TextPiece } from './piece.js';

/** Allocate a few more rows than the file's size suggests. Pages that are never written take no memory. */
const MARGIN = 1.04;
/** With fewer rows than this, nothing is allocated ahead, since joining the pieces at the end is cheap. */
const MIN_ROWS = 100_000;

/** Rows in their final form. A column is undefined unless every file of these rows has it. */
export interface Joined {
  readonly rows: number;
  readonly names: readonly string[];
  readonly columns: readonly (Float64Array | Factor | undefined)[];
}

/** Turns one piece into final columns. Its numbers are not copied. */
export function* joinAlone(piece: Piece, assembler: Assembler): Steps<Joined> {
  const { names } = piece.placement;
  const columns = new Array<Float64Array | Factor | undefined>(names.length);
  const numeric = columnsOf(piece, true);
  yield* inSlices(numeric.length, (from, to) => {
    for (let k = from; k < to; k++) columns[numeric[k]] = numbersOf(piece, numeric[k]);
  });
  yield* assembler.joinInto(columns, columnsOf(piece, false), [piece]);
  return { rows: piece.rows, names, columns };
}

/** Keeps the pieces of one pass. */
export class Collector {
  rows = 0;
  #names: readonly string[] = [];
  #numbers: NumberStore | undefined;
  #textColumns: readonly number[] = [];
  readonly #texts: TextPiece[] = [];
  /** Whether some file lacks the last column. Only row names can be absent, and they come last. */
  #lacksLast = false;
  readonly #keepCells: (bytes: number) => void;
  readonly #keepObjects: (bytes: number) => void;

  constructor(private readonly check: Check) {
    this.#keepCells = watchGrowth(check, 'the table', requireMemory);
    this.#keepObjects = watchGrowth(check, 'the table', requireHeap);
  }

  /** @param totalBytes Of all the files as stored, if known. */
  *add(piece: Piece, totalBytes: number | undefined): Steps<void> {
    const { rows, bytes, placement, capacity, codes, words } = piece;
    if (this.#numbers === undefined) {
      const foreseen = totalBytes ? Math.ceil((MARGIN * rows * totalBytes) / bytes) : 0;
      const room = foreseen > Math.max(MIN_ROWS, 2 * rows) ? foreseen : 0;
      this.#numbers = new NumberStore(this.check, columnsOf(piece, true), room);
      this.#textColumns = columnsOf(piece, false);
      this.#names = placement.names;
    }
    this.#lacksLast ||= placement.inFile.at(-1) === -1;
    let cellBytes = yield* this.#numbers.add(piece);
    if (this.#textColumns.length > 0) {
      this.#texts.push({ rows, placement, capacity, codes, words });
      for (const array of [codes, ...Object.values(words)]) cellBytes += array.byteLength;
    }
    this.rows += rows;
    piece.recycle();
    this.#keepCells(cellBytes);
    this.#keepObjects(piece.heapBytes);
  }

  /** Joins the pieces into columns, after which the collector cannot be used again. */
  *join(assembler: Assembler): Steps<Joined> {
    const { rows } = this;
    const names = this.#names;
    const columns = new Array<Float64Array | Factor | undefined>(names.length);
    const complete = names.length - Number(this.#lacksLast);
    if (this.#numbers !== undefined) yield* this.#numbers.joinInto(columns, rows);
    const textColumns = this.#textColumns.filter((column) => column < complete);
    yield* assembler.joinInto(columns, textColumns, this.#texts);
    return { rows, names, columns: columns.fill(undefined, complete) };
  }
}
