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
  /** For each column, an array allocated ahead, which holds its first `#rowsInPlace` rows. */
  readonly #finalArrays: (Float64Array | undefined)[] = [];
  #rowsInPlace = 0;
  /** The rows that did not fit in those arrays. */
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
    if (this.room > 0 && this.#rest.length === 0 && this.#rowsInPlace + rows <= this.room) {
      yield* this.#addInPlace(piece);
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

  *#addInPlace(piece: Piece): Steps<void> {
    for (const [k, column] of this.columns.entries()) {
      if (piece.placement.inFile[column] < 0) continue;
      let finalArray = this.#finalArrays[k];
      if (finalArray === undefined) {
        finalArray = allocate(this.check, this.room, 1);
        run(this.check, 'prepareCsvColumn', finalArray);
        this.#finalArrays[k] = finalArray;
        yield* pause();
      }
      requireMemory(this.check, 'the table', piece.rows * Float64Array.BYTES_PER_ELEMENT);
      finalArray.set(numbersOf(piece, column), this.#rowsInPlace);
      if (this.#pace.isDue(piece.rows)) yield* pause();
    }
    this.#rowsInPlace += piece.rows;
  }

  /** Puts each column, of so many rows, at its position in `table`. That uses up the store. */
  *joinInto(table: unknown[], rows: number): Steps<void> {
    const inPlace = this.#rowsInPlace;
    for (let k = 0; k < this.columns.length; k++) {
      const finalArray = this.#finalArrays[k];
      if (finalArray !== undefined) this.#finalArrays[k] = undefined;
      // Use the array as it is, unless that would keep much unused memory alive.
      if (finalArray !== undefined && inPlace === rows && rows > 0.9 * finalArray.length) {
        table[this.columns[k]] = finalArray.subarray(0, rows);
        continue;
      }
      const numbers = allocate(this.check, rows, 1);
      for (let row = 0; finalArray !== undefined && row < inPlace; row += ROWS_PER_COPY) {
        copyRun(finalArray, row, Math.min(ROWS_PER_COPY, inPlace - row), numbers, row);
        yield* pause();
      }
      let row = inPlace;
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
