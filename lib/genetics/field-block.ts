import type { Check } from '../checks/check.js';
import { run } from '../native/call.js';

/** No later field of a line is ever wanted. */
const COLUMNS = 6;
export const LINE_END = /\r\n?|\n/;

/** Lines of a .fam or .bim file, by column. Its rows are the lines that are not blank. */
export class FieldBlock {
  readonly rows: number;
  readonly lineEnds: number;
  /** Each row's count of fields. */
  readonly widths: Int32Array;
  readonly #cells: Buffer;
  readonly #ends = new Int32Array(COLUMNS);
  /** Each row's text, and its place among the lines. They are seldom wanted. */
  #lines: { text: string; offset: number }[] | undefined;

  /** @param bytes Whole lines, in UTF-8. */
  constructor(
    check: Check,
    private readonly bytes: Buffer,
    private readonly lineError: (offset: number, problem: string) => Error,
  ) {
    const mostRows = Math.ceil(bytes.length / 2);
    this.widths = new Int32Array(mostRows);
    this.#cells = Buffer.allocUnsafe(bytes.length + COLUMNS * mostRows);
    ({ rows: this.rows, lineEnds: this.lineEnds } = run(
      check,
      'splitFields',
      bytes,
      this.widths,
      this.#cells,
      this.#ends,
    ));
  }

  /** Field k of the rows from `from` to before `to`. */
  column(k: number, from: number = 0, to: number = this.rows): string[] {
    const text = this.#cells.toString('utf8', k > 0 ? this.#ends[k - 1] : 0, this.#ends[k]);
    const first = text.slice(0, text.indexOf('\n') + 1);
    // One string then serves a whole chromosome.
    if (text.length === first.length * this.rows && text === first.repeat(this.rows))
      return new Array<string>(to - from).fill(first.slice(0, -1));
    return text.split('\n', to).slice(from);
  }

  /** The first of those rows that has not `width` fields, or −1. */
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
