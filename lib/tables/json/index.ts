// JSON and JSON Lines. A first pass finds the columns and their types, and keeps the rows of a file that is not large.
import { MAX_COLUMNS } from '../../csv/limits.js';
import { Reading } from '../../csv/reading.js';
import { mapInSlices } from '../../data/slices.js';
import { fitsHeapAndMemory, requireHeap } from '../../native/room.js';
import { pause, type Steps } from '../../native/steps.js';
import type { Batch, Cells, Field, Remark, TableFormat, TypedTable } from '../format.js';
import type { TableFile } from '../table-file.js';
import { Block } from './block.js';
import { ColumnSurvey } from './column-survey.js';
import { digitsOf } from './parse.js';
import { type Place, RowReader } from './rows.js';

/** A block ends at the first piece of the text that brings it to so many cells. */
const BLOCK_CELLS = 2 ** 16;
/** A file with more characters is parsed again for each pass, in bounded memory. */
const MAX_KEPT_LENGTH = 2 ** 26;
const HEAP_BYTES_PER_CHARACTER = 8;
const HEAP_BYTES_PER_COLUMN = 2000;
/** If each row has keys of its own, the table grows as the square of the file. */
const MAX_ABSENT_CELLS = 100_000_000;
/** Where jsonlite puts R's row names. */
const ROW_NAMES = '_row';

const isNested = (value: unknown): boolean => typeof value === 'object' && digitsOf(value as object) === undefined;

function canKeep(characters: number): boolean {
  return characters <= MAX_KEPT_LENGTH && fitsHeapAndMemory(characters * HEAP_BYTES_PER_CHARACTER);
}

class JsonTable implements TypedTable {
  fields: TypedTable['fields'] = [];
  rowNames: number | undefined;
  rows = 0;
  readonly remarks: Remark[] = [];
  readonly #positions = new Map<string, number>();
  #kept: Block[] | undefined = [];

  constructor(private readonly file: TableFile) {}

  /** @param positionOf Of a column among the fields; undefined to pass over it. */
  async *#blocks(
    reader: RowReader,
    positionOf: (key: string) => number | undefined,
    see?: (position: number, value: unknown, place: Place) => void,
  ): AsyncGenerator<Block> {
    let block = new Block();
    const visit = (keys: readonly string[], values: readonly unknown[], place: Place): void => {
      for (let i = 0; i < keys.length; i++) {
        const [position, value] = [positionOf(keys[i]), values[i]];
        if (position === undefined || value === null) continue;
        see?.(position, value, place);
        if (!isNested(value)) block.add(position, value);
      }
      block.rows++;
    };
    for await (const _ of reader.pieces(visit)) {
      if (block.rows * Math.max(1, this.#positions.size) < BLOCK_CELLS) continue;
      yield block;
      block = new Block();
    }
    if (block.rows > 0) yield block;
  }

  async survey(): Promise<void> {
    const { file } = this;
    const { check, settings, label } = file;
    const reading = new Reading(check, settings, label, file.optionName, file.signal);
    const surveys: ColumnSurvey[] = [];
    let keyCount = 0;
    const add = (name: string): number => {
      if (surveys.length === MAX_COLUMNS)
        throw file.error(`has more than the limit of ${MAX_COLUMNS} columns`, 'ERR_TOO_LARGE');
      if (surveys.length % 2 ** 12 === 0)
        requireHeap(check, `the columns of ${label}`, surveys.length * HEAP_BYTES_PER_COLUMN);
      this.#positions.set(name, surveys.length);
      return surveys.push(new ColumnSurvey(name, file, reading)) - 1;
    };
    const positionOf = (name: string): number => {
      keyCount++;
      return this.#positions.get(name) ?? add(name);
    };

    const reader = new RowReader(file);
    for await (const block of this.#blocks(reader, positionOf, (at, value, place) => surveys[at].see(value, place))) {
      this.rows += block.rows;
      if (this.rows * surveys.length - keyCount > MAX_ABSENT_CELLS) {
        const problem = `has rows that together lack more than the limit of ${MAX_ABSENT_CELLS} keys that others have`;
        throw file.error(problem, 'ERR_TOO_LARGE');
      }
      if (this.#kept && canKeep(reader.length)) this.#kept.push(block);
      else this.#kept = undefined;
    }
    // A table without rows may still name its columns.
    for (const name of reader.names) positionOf(name);
    if (surveys.length === 0) throw file.error('has no column, since it holds no row with a value');
    for (const guess of reader.guesses) this.remarks.push({ message: `${label} ${guess}`, isGuess: true });
    this.fields = await file.run(mapInSlices(surveys, (survey) => survey.judge(this.remarks)));
    const labels = this.#positions.get(ROW_NAMES);
    this.rowNames = labels !== undefined && this.fields[labels].type === 'text' ? labels : undefined;
  }

  async *batches(positions: readonly number[]): AsyncGenerator<Batch> {
    const { file } = this;
    const wanted = new Map(positions.map((position) => [this.fields[position].name, position]));
    let done = 0;
    for await (const block of this.#kept ?? this.#blocks(new RowReader(file), (name) => wanted.get(name))) {
      yield { rows: block.rows, columns: await file.run(this.#cellsOf(block, positions)) };
      done += block.rows;
      if (this.#kept === undefined) continue;
      file.report(done / this.rows);
      await new Promise(setImmediate);
    }
  }

  *#cellsOf(block: Block, positions: readonly number[]): Steps<Cells[]> {
    const cells: Cells[] = [];
    for (const position of positions) {
      cells.push(block.cells(this.file.check, position, this.fields[position] as Field));
      yield* pause();
    }
    return cells;
  }
}

export const json: TableFormat = {
  options: [],
  async open(file) {
    const table = new JsonTable(file);
    await table.survey();
    return table;
  },
};
