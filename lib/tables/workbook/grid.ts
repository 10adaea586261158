import { lowerBound } from '../../common/lower-bound.js';
import { Distinct } from '../../data/levels.js';
import { requireMemory } from '../../native/room.js';
import type { TableFile } from '../table-file.js';
import { MAX_CELLS } from './limits.js';

/** A date is held as the sheet holds it, in days since its epoch. */
export const Kind = { empty: 0, number: 1, date: 2, boolean: 3, text: 4 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

const FIRST_CAPACITY = 16;

/** A column's cells, one for each of the grid's rows. */
export class GridColumn {
  #kinds = new Uint8Array(FIRST_CAPACITY);
  #values = new Float64Array(FIRST_CAPACITY);

  constructor(
    private readonly file: TableFile,
    private readonly texts: Distinct<string>,
  ) {}

  kind(row: number): Kind {
    return row < this.#kinds.length ? (this.#kinds[row] as Kind) : Kind.empty;
  }

  value(row: number): number {
    return this.#values[row];
  }

  text(row: number): string {
    return this.texts.values[this.#values[row]];
  }

  set(row: number, kind: Kind, value: number = 0): void {
    if (row >= this.#kinds.length) this.#grow(2 * row);
    this.#kinds[row] = kind;
    this.#values[row] = value;
  }

  setText(row: number, text: string): void {
    // Copy the string, since V8 would otherwise keep alive the whole piece of XML that it was sliced from.
    this.set(row, Kind.text, this.texts.codeOf(` ${text}`.slice(1)));
  }

  #grow(capacity: number): void {
    requireMemory(this.file.check, this.file.label, capacity * (1 + Float64Array.BYTES_PER_ELEMENT));
    const [kinds, values] = [new Uint8Array(capacity), new Float64Array(capacity)];
    kinds.set(this.#kinds);
    values.set(this.#values);
    [this.#kinds, this.#values] = [kinds, values];
  }
}

/** A sheet's cells. Only rows and columns that hold a value are stored, so a cell in a far corner is cheap. */
export class Grid {
  /** For each row, its number in the sheet, from 1. They ascend. */
  readonly lines: number[] = [];
  /** By their places in the sheet, with holes. */
  readonly #columns: (GridColumn | undefined)[] = [];
  #width = 0;
  readonly #texts: Distinct<string>;

  constructor(private readonly file: TableFile) {
    this.#texts = new Distinct(file.check, file.label);
  }

  get columns(): GridColumn[] {
    return this.#columns.filter((column) => column !== undefined);
  }

  /** @param place From 0, for A. */
  columnAt(place: number): GridColumn | undefined {
    return this.#columns[place];
  }

  /** Makes room for a cell in the last row or below it, and gives its column. */
  extendTo(line: number, place: number): GridColumn {
    if (line !== this.lines.at(-1)) this.lines.push(line);
    if (this.#columns[place] === undefined) this.#width++;
    if (this.lines.length * this.#width > MAX_CELLS)
      throw this.file.error(`has a sheet with more than the limit of ${MAX_CELLS} cells`, 'ERR_TOO_LARGE');
    this.#columns[place] ??= new GridColumn(this.file, this.#texts);
    return this.#columns[place];
  }

  /** The first row at or below a line of the sheet; the number of rows if there is none. */
  rowFrom(line: number): number {
    return lowerBound(this.lines, line);
  }
}
