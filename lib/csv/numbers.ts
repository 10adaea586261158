import type { Check } from '../checks/check.js';
import { allocate } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { requireMemory } from '../native/room.js';
import { pause, type Steps } from '../native/steps.js';
import { Pace } from './pace.js';
import { copyRun, numbersOf, type Piece } from './piece.js';

/** Short columns share an array of about this size, which is let go once they have been joined. */
const CELLS_PER_SLAB = 2 ** 13;
const ROWS_PER_COPY = 2 ** 18;

/** The numbers of one piece, with `width` columns in each slab. */
interface Slabs {
  readonly rows: number;
  readonly width: number;
  readonly slabs: (Float64Array | undefined)[];
}

/**
 * Keeps the numeric columns. Where the number of rows can be foreseen, they go straight to their final place, which
 * halves the memory and the page faults of a large table.
 */
export class NumberStore {
  /** For each column, an array that starts with its first `#rowsAtHome` rows. */
  readonly #homes: (Float64Array | undefined)[] = [];
  #rowsAtHome = 0;
  /** The rows after those. */
  readonly #rest: Slabs[] = [];
  readonly #pace = new Pace();

  /** @param room How many rows to allocate ahead; 0 for none. */
  constructor(
    private readonly check: Check,
    private readonly columns: readonly number[],
    private readonly room: number,
  ) {}

  /** Copies the piece's numbers, and gives how many bytes of them will have to be copied again. */
  *add(piece: Piece): Steps<number> {
    const { rows, placement, capacity, numbers } = piece;
    const { columns } = this;
    if (this.room > 0 && this.#rest.length === 0 && this.#rowsAtHome + rows <= this.room) {
      yield* this.#addAtHome(piece);
      return 0;
    }
    const width = Math.ceil(CELLS_PER_SLAB / Math.max(1, rows));
    const slabs: Float64Array[] = [];
    for (let k = 0; k < columns.length; k++) {
      if (k % width === 0) slabs.push(new Float64Array(rows * Math.min(width, columns.length - k)));
      if (placement.inFile[columns[k]] < 0) continue;
      copyRun(numbers, placement.inBlock[columns[k]] * capacity, rows, slabs[slabs.length - 1], (k % width) * rows);
      if (this.#pace.isDue(rows)) yield* pause();
    }
    this.#rest.push({ rows, width, slabs });
    return rows * columns.length * Float64Array.BYTES_PER_ELEMENT;
  }

  *#addAtHome(piece: Piece): Steps<void> {
    for (const [k, column] of this.columns.entries()) {
      if (piece.placement.inFile[column] < 0) continue;
      let home = this.#homes[k];
      if (home === undefined) {
        home = allocate(this.check, this.room, 1);
        run(this.check, 'prepareCsvColumn', home);
        this.#homes[k] = home;
        yield* pause();
      }
      requireMemory(this.check, 'the table', piece.rows * Float64Array.BYTES_PER_ELEMENT);
      home.set(numbersOf(piece, column), this.#rowsAtHome);
      if (this.#pace.isDue(piece.rows)) yield* pause();
    }
    this.#rowsAtHome += piece.rows;
  }

  /** Puts each column, of so many rows, at its position in `table`. That uses up the store. */
  *joinInto(table: unknown[], rows: number): Steps<void> {
    const atHome = this.#rowsAtHome;
    for (let k = 0; k < this.columns.length; k++) {
      const home = this.#homes[k];
      if (home !== undefined) this.#homes[k] = undefined;
      // A home will do, unless it would hold on to much more than its own memory.
      if (home !== undefined && atHome === rows && rows > 0.9 * home.length) {
        table[this.columns[k]] = home.subarray(0, rows);
        continue;
      }
      const numbers = allocate(this.check, rows, 1);
      for (let row = 0; home !== undefined && row < atHome; row += ROWS_PER_COPY) {
        copyRun(home, row, Math.min(ROWS_PER_COPY, atHome - row), numbers, row);
        yield* pause();
      }
      let row = atHome;
      for (const { rows: count, width, slabs } of this.#rest) {
        const slab = Math.floor(k / width);
        copyRun(slabs[slab] as Float64Array, (k % width) * count, count, numbers, row);
        if ((k + 1) % width === 0) slabs[slab] = undefined;
        row += count;
        if (this.#pace.isDue(count)) yield* pause();
      }
      table[this.columns[k]] = numbers;
    }
  }
}
