import { describe } from '../../checks/describe.js';
import { makeUnique } from '../../csv/layout.js';
import { withoutPauses } from '../../data/slices.js';
import type { TableFile } from '../table-file.js';
import { startOf } from './detect.js';
import { type Document, tableIn } from './document.js';
import { isRecord, parse } from './parse.js';
import { type JsonText, Splitter } from './split.js';

/** How many cells of an in-memory document are visited between turns of the event loop. */
const CELLS_PER_PIECE = 2 ** 15;

export interface Place {
  /** Counting from 1. */
  readonly row: number;
  /** Undefined for a row within one object, which is parsed whole. */
  readonly line: number | undefined;
}

/** "line 3 of a.json". A line may hold many rows. */
export function describePlace({ label }: TableFile, { row, line }: Place): string {
  if (line === undefined) return `row ${row} of ${label}`;
  return line < row ? `row ${row}, in line ${line} of ${label},` : `line ${line} of ${label}`;
}

/** The cells of one row. */
export type Visit = (names: readonly string[], values: readonly unknown[], place: Place) => void;

function distinct(names: readonly string[]): string[] {
  return withoutPauses(makeUnique([...names])) as string[];
}

/** One pass over a file's rows, in whichever form it has them. */
export class RowReader {
  /** Each continues a sentence that starts with the file. */
  readonly guesses: string[] = [];
  /** The characters that have been read. */
  length = 0;
  #rows = 0;
  /** For rows that are arrays. */
  #names: readonly string[] | undefined;

  constructor(private readonly file: TableFile) {}

  /** Visits some rows before each time that it yields. */
  async *pieces(visit: Visit): AsyncGenerator<void> {
    const { file } = this;
    const isList = /^\[\s*[[\]{]/.test(startOf(file.head));
    const splitter = new Splitter(file, isList);
    // The first value is a row only if another follows.
    let held: JsonText[] = [];
    let areRows = isList;
    for await (const text of file.text()) {
      this.length += text.length;
      held = held.concat(splitter.push(text));
      areRows ||= held.length > 1;
      if (!areRows) continue;
      for (const source of held.splice(0)) this.#add(parse(file, source), source.line, visit);
      yield;
    }
    splitter.end();
    if (held.length === 0) return;
    const only = parse(file, held[0]);
    if (!isRecord(only)) throw file.error('holds an array of values, not of rows');
    yield* this.#piecesOf(tableIn(file, only), visit);
  }

  async *#piecesOf({ length, row, names, guess }: Document, visit: Visit): AsyncGenerator<void> {
    this.#names = names && distinct(names);
    if (guess !== undefined) this.guesses.push(guess);
    for (let index = 0; index < length; ) {
      await new Promise(setImmediate);
      this.file.signal?.throwIfAborted();
      for (let cells = 0; cells < CELLS_PER_PIECE && index < length; index++)
        cells += 1 + this.#add(row(index), undefined, visit);
      yield;
    }
  }

  get names(): readonly string[] {
    return this.#names ?? [];
  }

  /** Gives the number of its cells. */
  #add(row: unknown, line: number | undefined, visit: Visit): number {
    const refuse = (problem: string): Error =>
      this.file.check.error('ERR_FILE_FORMAT', `${describePlace(this.file, { row: this.#rows + 1, line })} ${problem}`);
    if (Array.isArray(row) && this.#rows === 0 && this.#names === undefined) {
      const areNames = row.every((value) => typeof value === 'string');
      this.#names = areNames ? distinct(row) : row.map((_, column) => `V${column + 1}`);
      if (areNames) this.guesses.push('has arrays for rows, and the first is read as the names of the columns');
      if (areNames) return 0;
    }
    const names = this.#names;
    if (names === undefined ? !isRecord(row) : !Array.isArray(row))
      throw refuse(`has ${describe(row)} where a row should be ${names === undefined ? 'an object' : 'an array'}`);
    const values = Object.values(row as object);
    if (names !== undefined && values.length !== names.length)
      throw refuse(`has ${values.length} values for ${names.length} columns`);
    visit(names ?? Object.keys(row as object), values, { row: ++this.#rows, line });
    return values.length;
  }
}
