import type { Check } from '../checks/check.js';
import { allocate } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { requireHeap, requireMemory, watchGrowth } from '../native/room.js';
import type { Cells, Piece } from './open-file.js';

/** Room beyond the rows that the file's size suggests. What is never written takes no memory. */
const MARGIN = 1.04;
/** Below this, joining the pieces at the end costs little. */
const LEAST_ROWS = 100_000;
/** Of heap, beside the cells and the characters. */
const BYTES_PER_PIECE = 250;
const BYTES_PER_TEXT = 48;

/**
 * Keeps the pieces of each column. Where the number of rows can be foreseen, numbers go straight to their final place,
 * which halves the memory and the page faults of a large table.
 */
export class Collector {
  rows = 0;
  readonly #columns = new Map<string, Cells[]>();
  /** For each numeric column, an array whose start is its first piece, while every row fits there. */
  readonly #homes = new Map<string, Float64Array>();
  readonly #keepCells: (bytes: number) => void;
  readonly #keepObjects: (bytes: number) => void;

  constructor(private readonly check: Check) {
    this.#keepCells = watchGrowth(check, 'the table', requireMemory);
    this.#keepObjects = watchGrowth(check, 'the table', requireHeap);
  }

  /** @param totalBytes Of all the files as stored, if known. */
  add({ rows, bytes, columns, recycle }: Piece, totalBytes: number | undefined): void {
    const foreseen = this.rows === 0 && totalBytes ? Math.ceil((MARGIN * rows * totalBytes) / bytes) : 0;
    let [cellBytes, heapBytes] = [0, 0];
    for (const [name, cells] of columns) {
      const pieces = this.#columns.get(name) ?? [];
      this.#columns.set(name, pieces);
      if (!(cells instanceof Float64Array)) {
        pieces.push(cells);
        cellBytes += cells.codes.byteLength;
        heapBytes += BYTES_PER_PIECE;
        for (const level of cells.levels) heapBytes += BYTES_PER_TEXT + level.length;
        continue;
      }
      if (foreseen > Math.max(LEAST_ROWS, 2 * rows)) this.#homes.set(name, this.#newHome(foreseen));
      const home = this.#homes.get(name);
      if (home === undefined || this.rows + rows > home.length) {
        pieces.push(cells.slice());
        cellBytes += cells.byteLength;
        heapBytes += BYTES_PER_PIECE;
      } else {
        requireMemory(this.check, 'the table', cells.byteLength);
        home.set(cells, this.rows);
        pieces[0] = home.subarray(0, this.rows + rows);
      }
    }
    this.rows += rows;
    recycle();
    this.#keepCells(cellBytes);
    this.#keepObjects(heapBytes);
  }

  #newHome(rows: number): Float64Array {
    const home = allocate(this.check, rows, 1);
    run(this.check, 'prepareCsvColumn', home);
    return home;
  }

  /** A column's pieces, which are then forgotten; undefined unless they hold every row. */
  take(name: string): Cells[] | undefined {
    const pieces = this.#columns.get(name);
    this.#columns.delete(name);
    this.#homes.delete(name);
    const rows = pieces?.reduce((sum, cells) => sum + (cells instanceof Float64Array ? cells : cells.codes).length, 0);
    return rows === this.rows ? pieces : undefined;
  }
}
