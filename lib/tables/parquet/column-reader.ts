import type { SchemaElement } from 'hyparquet';
import { describe } from '../../checks/describe.js';
import { MISSING } from '../../data/levels.js';
import { unclearedNumbers } from '../../native/realm.js';
import { requireHeap, requireMemory } from '../../native/room.js';
import { pause, type Steps, waitFor } from '../../native/steps.js';
import { type Cells, isTextual } from '../format.js';
import type { TableFile } from '../table-file.js';
import { readIndices, readPresence, readValues, type Supply, splitRuns, supplyOf } from './decode.js';
import { MAX_PAGE_ROWS } from './limits.js';
import type { Page, Pages } from './pages.js';
import type { ColumnType, Values } from './types.js';

/** About a millisecond of converting: numbers, and anything that takes an object for each cell. */
const NUMBERS_PER_SLICE = 2 ** 16;
const OBJECTS_PER_SLICE = 2 ** 11;
/** The heap that a string and a view of its bytes take, besides the characters. */
const BYTES_PER_TEXT = 32;
const BYTES_PER_VIEW = 128;

/** A column of the file, for all its row groups. */
export interface Column extends ColumnType {
  readonly element: SchemaElement;
  /** Those that the footer gives. */
  readonly levels: readonly string[] | undefined;
  onBadText(): void;
}

/** What is left of a data page. */
interface Cursor {
  readonly rows: number;
  row: number;
  readonly presence: Uint8Array | undefined;
  readonly supply: Supply;
  readonly hasIndices: boolean;
}

function countOnes(flags: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i] & 1;
  return count;
}

/** Moves the first `count` cells to the rows that are present, and marks the others. */
function spread(cells: Float64Array | Int32Array, count: number, presence: Uint8Array, missing: number): void {
  for (let row = presence.length - 1, next = count; row >= next; row--)
    cells[row] = presence[row] & 1 ? cells[--next] : missing;
}

function lookUp(cells: Float64Array, dictionary: Float64Array, indices: Int32Array): void {
  for (let i = 0; i < indices.length; i++) cells[i] = dictionary[indices[i]];
}

function requireWithin(indices: Int32Array, count: number): Int32Array {
  for (let i = 0; i < indices.length; i++)
    if (indices[i] >>> 0 >= count) throw new Error('a page refers to a value that its dictionary lacks');
  return indices;
}

const textsOf = (values: Values): string[] => (Array.isArray(values) ? values : Array.from(values, String));

/** The cells of one batch. Integers are kept as text once one of them is too long for a double. */
class Output {
  #numbers: Float64Array | undefined;
  #codes: Int32Array = new Int32Array(0);
  /** The levels that follow the dictionary's. */
  readonly #texts: string[] = [];

  /** @param known The texts of the dictionary, which the batches of a row group share. */
  constructor(
    rows: number,
    isText: boolean,
    private readonly known: readonly string[],
  ) {
    if (isText) this.#codes = new Int32Array(rows);
    else this.#numbers = unclearedNumbers(rows);
  }

  get cells(): Cells {
    const levels = this.#texts.length === 0 ? this.known : this.known.concat(this.#texts);
    return this.#numbers ?? { codes: this.#codes, levels };
  }

  put(row: number, values: Values): void {
    if (this.#numbers !== undefined && !Array.isArray(values)) {
      this.#numbers.set(values, row);
      return;
    }
    const codes = this.#asCodes(row);
    for (const [i, text] of textsOf(values).entries()) codes[row + i] = this.#add(text);
  }

  putIndices(row: number, indices: Int32Array, dictionary: Float64Array | string[]): void {
    if (Array.isArray(dictionary)) this.#asCodes(row).set(indices, row);
    else if (this.#numbers !== undefined) lookUp(this.#numbers.subarray(row), dictionary, indices);
    else
      this.put(
        row,
        Float64Array.from(indices, (index) => dictionary[index]),
      );
  }

  spread(row: number, count: number, presence: Uint8Array): void {
    spread((this.#numbers ?? this.#codes).subarray(row), count, presence, this.#numbers ? Number.NaN : MISSING);
  }

  #add(text: string): number {
    return this.known.length + this.#texts.push(text) - 1;
  }

  #asCodes(filled: number): Int32Array {
    const numbers = this.#numbers;
    if (numbers === undefined) return this.#codes;
    this.#numbers = undefined;
    this.#codes = new Int32Array(numbers.length);
    for (let row = 0; row < filled; row++)
      this.#codes[row] = Number.isNaN(numbers[row]) ? MISSING : this.#add(String(numbers[row]));
    return this.#codes;
  }
}

/** Reads one column of one row group, a batch of rows at a time. */
export class ColumnReader {
  readonly #isText: boolean;
  readonly #sliceRows: number;
  #dictionary: Float64Array | string[] | undefined;
  #page: Cursor | undefined;

  /** @param unread The rows of the group. */
  constructor(
    private readonly file: TableFile,
    private readonly column: Column,
    private readonly pages: Pages,
    private unread: number,
  ) {
    const { type, element } = column;
    this.#isText = isTextual(type);
    const isQuick = element.type === 'DOUBLE' || element.type === 'FLOAT' || element.type === 'INT32';
    this.#sliceRows = isQuick ? NUMBERS_PER_SLICE : OBJECTS_PER_SLICE;
  }

  *read(rows: number): Steps<Cells> {
    // The dictionary comes before the first page of cells.
    yield* this.#pageWithRows(rows);
    const dictionary = this.#dictionary ?? [];
    requireMemory(this.file.check, this.file.label, 8 * rows);
    const output = new Output(rows, this.#isText, Array.isArray(dictionary) ? dictionary : []);
    for (let row = 0; row < rows; ) {
      const page = (yield* this.#pageWithRows(rows)) as Cursor;
      const taken = Math.min(rows - row, page.rows - page.row, page.hasIndices ? NUMBERS_PER_SLICE : this.#sliceRows);
      const presence = page.presence?.subarray(page.row, page.row + taken);
      const count = presence === undefined ? taken : countOnes(presence);
      if (count > 0 && page.hasIndices) output.putIndices(row, page.supply(count) as Int32Array, dictionary);
      else if (count > 0) output.put(row, this.column.convert(page.supply(count), this.column.onBadText));
      if (presence !== undefined) output.spread(row, count, presence);
      page.row += taken;
      row += taken;
      yield* pause();
    }
    return output.cells;
  }

  /** With no rows wanted, it reads only as far as a dictionary. */
  *#pageWithRows(wanted: number): Steps<Cursor | undefined> {
    while (this.#page === undefined || this.#page.row === this.#page.rows) {
      if (wanted === 0 && !this.pages.hasMore) return undefined;
      const page = yield* waitFor(this.pages.next());
      yield* pause();
      const { type } = page.header;
      if (type === 'DICTIONARY_PAGE') yield* this.#readDictionary(page);
      else if (type !== 'INDEX_PAGE') this.#page = this.#open(page);
    }
    return this.#page;
  }

  #requireRoom(count: number, { body }: Page): void {
    const { file, column } = this;
    if (count > MAX_PAGE_ROWS)
      throw file.error(
        `has a page of more than ${MAX_PAGE_ROWS} rows in column ${describe(column.element.name)}`,
        'ERR_TOO_LARGE',
      );
    requireMemory(file.check, file.label, 9 * count);
    if (this.#isText) requireHeap(file.check, `the text of ${file.label}`, 2 * body.length);
  }

  *#readDictionary(page: Page): Steps<void> {
    const count = page.header.dictionary_page_header?.num_values ?? -1;
    // No value takes less than a bit.
    if (!(count >= 0 && count <= 8 * page.body.length) || this.#dictionary !== undefined || this.#page !== undefined)
      throw new Error('its dictionary is not valid');
    this.#requireRoom(count, page);
    if (this.#isText) requireHeap(this.file.check, `the text of ${this.file.label}`, BYTES_PER_TEXT * count);
    const supply = readValues(page.body, 'PLAIN', this.column.element, count);
    const output = new Output(count, this.#isText, []);
    for (let from = 0; from < count; from += this.#sliceRows) {
      output.put(from, this.column.convert(supply(Math.min(this.#sliceRows, count - from)), this.column.onBadText));
      yield* pause();
    }
    const { cells } = output;
    this.#dictionary = cells instanceof Float64Array ? cells : (cells.levels as string[]);
  }

  #open(page: Page): Cursor {
    const header = page.header.data_page_header ?? page.header.data_page_header_v2;
    const rows = header?.num_values ?? -1;
    this.#requireRoom(Math.max(0, rows), page);
    if (header === undefined || !(rows >= 0 && rows <= this.unread))
      throw new Error('it has more cells than its row group has rows');
    this.unread -= rows;
    const { element } = this.column;
    const isOptional = element.repetition_type !== 'REQUIRED';
    if (isOptional && page.header.data_page_header?.definition_level_encoding === 'BIT_PACKED')
      throw this.file.error('is a Parquet file with an obsolete encoding (BIT_PACKED); write it again');
    const [runs, body] = isOptional && page.levels === undefined ? splitRuns(page.body) : [page.levels, page.body];
    const presence = isOptional && runs !== undefined ? readPresence(runs, rows) : undefined;
    const count = presence === undefined ? rows : countOnes(presence);
    const { encoding } = header;
    const hasIndices = encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY';
    if (!hasIndices && encoding !== 'PLAIN' && element.type?.endsWith('BYTE_ARRAY'))
      requireHeap(this.file.check, `a page of ${this.file.label}`, BYTES_PER_VIEW * count);
    const supply = hasIndices
      ? supplyOf(requireWithin(readIndices(body, count), this.#dictionary?.length ?? 0))
      : readValues(body, encoding, element, count);
    return { rows, row: 0, presence, supply, hasIndices };
  }
}
