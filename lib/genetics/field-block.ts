import type { Check } from '../checks/check.js';
import { run } from '../native/call.js';
import { bytesOf, type Cells, stringsOf } from './text-column.js';

/** Must equal kKeptFields in native/core/genetics/fields.h. */
const COLUMNS = 6;
export const LINE_END = /\r\n?|\n/;

/** Lines of a .fam or .bim file, by column. Its rows are the lines that are not blank. */
export class FieldBlock {
  readonly rows: number;
  readonly lineEnds: number;
  /** Each row's count of fields. */
  readonly widths: Int32Array;
  readonly #cells: Buffer;
  readonly #starts: Int32Array;
  /** Each row's text and line number within the block. They are seldom needed, so they are found on demand. */
  #lines: { text: string; offset: number }[] | undefined;

  /** @param bytes Whole lines, in UTF-8. */
  constructor(
    private readonly check: Check,
    private readonly bytes: Buffer,
    private readonly lineError: (offset: number, problem: string) => Error,
  ) {
    const maxRows = Math.min(run(check, 'countCsvLines', bytes), Math.ceil(bytes.length / 2));
    this.widths = new Int32Array(maxRows);
    this.#cells = Buffer.allocUnsafe(bytes.length + COLUMNS * maxRows);
    this.#starts = new Int32Array(COLUMNS * maxRows + 1);
    const found = run(check, 'splitFields', bytes, this.widths, this.#cells, this.#starts);
    [this.rows, this.lineEnds] = [found.rows, found.lineEnds];
  }

  /** Field k of the rows from `from` to before `to`. */
  cells(k: number, from: number, to: number = this.rows): Cells {
    return { bytes: this.#cells, starts: this.#starts.subarray(k * this.rows + from, k * this.rows + to + 1) };
  }

  strings(k: number, from: number, to?: number): string[] {
    return stringsOf(this.cells(k, from, to));
  }

  /** Throws `fault` for the first that is no whole number. */
  integers(k: number, from: number, to: number, fault: (row: number, text: string) => Error): Float64Array {
    const integers = new Float64Array(to - from);
    if (run(this.check, 'readPlainIntegers', bytesOf(this.cells(k, from, to)), integers)) return integers;
    for (const [i, text] of this.strings(k, from, to).entries()) {
      integers[i] = Number(text);
      if (!Number.isSafeInteger(integers[i])) throw fault(from + i, text);
    }
    return integers;
  }

  /** The first of those rows that does not have `width` fields, or −1. */
  findUneven(width: number, from: number, to: number): number {
    for (let row = from; row < to; row++) if (this.widths[row] !== width) return row;
    return -1;
  }

  #line(row: number): { text: string; offset: number } {
    this.#lines ??= this.bytes
      .toString()
      .split(LINE_END)
      .map((line, offset) => ({ text: line.trim(), offset }))
      .filter(({ text }) => text !== '');
    return this.#lines[row];
  }

  text(row: number): string {
    return this.#line(row).text;
  }

  fault(row: number, problem: string): Error {
    return this.lineError(this.#line(row).offset, problem);
  }
}
