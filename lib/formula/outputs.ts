import type { Check } from '../checks/check.js';
import { scratchCodes } from '../data/scratch.js';
import { NO_CODES } from '../design/design.js';
import { allocate } from '../matrix/storage.js';
import type { ColumnArray } from '../native/expression-kernels.js';
import type { Steps } from '../native/steps.js';
import type { DataColumns } from './data-columns.js';
import { apply, type LazyColumn } from './lazy/columns.js';
import { storageOf } from './lazy/fetch.js';
import { evaluateRows, type Target } from './lazy/program.js';
import { type Numbers, widthOf } from './values.js';

/**
 * Output arrays that one pass over the rows will fill. The copy that an async call made of a column is reused where it
 * already has the right layout.
 */
export class Outputs {
  readonly count: number;
  readonly #data: DataColumns;
  readonly #rows: Int32Array | undefined;
  readonly #targets: Target[] = [];
  readonly #taken: ColumnArray[] = [];
  #mayHaveGap = false;

  /** @param rows All by default. */
  constructor(data: DataColumns, rows?: Int32Array) {
    this.#data = data;
    this.#rows = rows;
    this.count = rows?.length ?? data.runner.rows;
  }

  #takeCopy(columns: readonly LazyColumn[], bytesPerElement: number): ColumnArray | undefined {
    const { copies } = this.#data;
    if (copies === undefined || this.#rows !== undefined) return undefined;
    const array = storageOf(columns, this.count);
    if (array?.BYTES_PER_ELEMENT !== bytesPerElement || !copies.has(array)) return undefined;
    if (this.#taken.includes(array)) return undefined;
    this.#mayHaveGap ||= !copies.get(array);
    this.#taken.push(array);
    return array;
  }

  #add<Into extends ColumnArray>(columns: readonly LazyColumn[], into: Into): Into {
    this.#targets.push({ columns, into });
    return into;
  }

  /** @param make `scratchNumbers` will do for an array that no user gets. */
  numbers(
    columns: readonly LazyColumn[],
    make: (check: Check, rows: number, cols: number) => Float64Array = allocate,
  ): Float64Array {
    const copy = this.#takeCopy(columns, Float64Array.BYTES_PER_ELEMENT) as Float64Array | undefined;
    return copy ?? this.#add(columns, make(this.#data.runner.check, this.count, columns.length));
  }

  codes(columns: readonly LazyColumn[]): Int32Array {
    if (columns.length === 0) return NO_CODES;
    const copy = this.#takeCopy(columns, Int32Array.BYTES_PER_ELEMENT) as Int32Array | undefined;
    return copy ?? this.#add(columns, scratchCodes(this.#data.runner.check, this.count * columns.length));
  }

  /** Undefined where there are no parts. A part of one column is added to each column of a wider one. */
  sum(parts: readonly Numbers[]): Float64Array | undefined {
    if (parts.length === 0) return undefined;
    const width = parts.reduce((widest, part) => Math.max(widest, widthOf(part)), 1);
    const other = parts.map(widthOf).find((own) => own !== 1 && own !== width);
    if (other !== undefined)
      throw this.#data.runner.check.error(
        'ERR_DATA',
        `expected offsets of one width; got ${other} and ${width} columns`,
      );
    const column = (j: number): LazyColumn =>
      parts.map((part) => part.cells[j % widthOf(part)]).reduce((total, cell) => apply('+', total, cell));
    return this.numbers(Array.from({ length: width }, (_, j) => column(j)));
  }

  /** For columns that are not kept, but must not be missing. */
  inspect(columns: readonly LazyColumn[]): void {
    this.#targets.push({ columns });
  }

  /** Fills the arrays. Returns whether some value may be missing, or some output infinite. */
  *write(stopsAtGap: boolean): Steps<boolean> {
    const { check, rows } = this.#data.runner;
    if (this.#mayHaveGap && stopsAtGap) return true;
    return (yield* evaluateRows(check, rows, this.#targets, { rows: this.#rows, stopsAtGap })) >= 0 || this.#mayHaveGap;
  }
}
