import { isMissingNumber } from '../data/missing-text.js';
import { readNumeral } from '../data/numerals.js';
import { CellKind, type CsvMarks, type CsvSample, type CsvSyntax, SampleRow } from '../native/csv-kernels.js';
import { startJob } from '../native/job.js';
import { looksGrouped } from './grouping.js';
import { MAX_COLUMNS } from './limits.js';
import { isPlaceholder, mayBeMark } from './missing.js';
import type { Settings } from './options.js';
import type { Reading } from './reading.js';
import { CellTexts, type Charset, type Decoded } from './text.js';

const MAX_ROWS = 200;
const LETTER_A = 0x41;

export interface Syntax {
  /** Empty where a line is one cell. */
  readonly delimiter: string;
  readonly backslashEscapes: boolean;
}

const codeOf = (character: string | undefined): number => character?.codePointAt(0) ?? 0;

export function kernelSyntax(
  { delimiter, backslashEscapes }: Syntax,
  settings: Settings,
  keepsStrayQuotes: boolean,
): [...CsvSyntax, ...CsvMarks] {
  const { quote, comment, decimal, thousands } = settings;
  return [
    codeOf(delimiter),
    codeOf(quote),
    backslashEscapes,
    codeOf(comment),
    keepsStrayQuotes,
    codeOf(decimal),
    codeOf(thousands),
  ];
}

/** The first lines of a file's table. */
export interface Head {
  readonly bytes: Buffer;
  /** The number of its first line. */
  readonly line: number;
  readonly isWhole: boolean;
  readonly charset: Charset;
  /** Whether to accept stray quotes. They are the best sign of a wrong delimiter, so this is only a second attempt. */
  readonly keepsStrayQuotes?: boolean;
}

/** One of a file's first rows. Cells past its end are empty. */
export class Row {
  readonly line: number;
  /** Where it starts in the head. */
  readonly offset: number;
  /** Its cells: all, those up to the last that is not empty, those that are not empty, and numbers. */
  readonly count: number;
  readonly used: number;
  readonly filled: number;
  readonly numbers: number;
  /** The bits of Form for all its numbers. */
  readonly forms: number;
  readonly #bytes: Uint8Array;
  readonly #ends: Int32Array;
  readonly #kinds: Uint8Array;
  readonly #textStart: number;
  readonly #texts: CellTexts;

  constructor({ rows, ends, kinds, text }: CsvSample, index: number, firstLine: number, texts: CellTexts) {
    const at = index * SampleRow.size;
    const first = index === 0 ? 0 : rows[at - SampleRow.size + SampleRow.cellsEnd];
    this.line = firstLine + rows[at + SampleRow.line];
    this.offset = rows[at + SampleRow.offset];
    this.count = rows[at + SampleRow.cellsEnd] - first;
    this.#ends = ends.subarray(first, first + this.count);
    this.#kinds = kinds.subarray(first, first + this.count);
    this.#textStart = first === 0 ? 0 : ends[first - 1];
    this.#texts = texts;
    this.#bytes = text;
    this.used = rows[at + SampleRow.used];
    this.filled = rows[at + SampleRow.filled];
    this.numbers = rows[at + SampleRow.numbers];
    this.forms = rows[at + SampleRow.forms];
  }

  #end(column: number): number {
    return column < 0 ? this.#textStart : this.#ends[Math.min(column, this.count - 1)];
  }

  /** More than one where quoted cells hold line ends. */
  get lineCount(): number {
    return this.#texts.raw(this.#textStart, this.#end(this.count - 1)).split('\n').length;
  }

  isEmpty(column: number): boolean {
    return this.#end(column - 1) === this.#end(column);
  }

  isQuoted(column: number): boolean {
    return this.#kinds[column] >= CellKind.quoted;
  }

  get hasQuotes(): boolean {
    return this.#kinds.some((kind) => kind >= CellKind.quoted);
  }

  isNumber(column: number): boolean {
    return column < this.count && (this.#kinds[column] & ~CellKind.quoted) !== CellKind.noNumber;
  }

  /** Whether a cell is neither a number, nor empty, nor a missing-value marker. */
  isWord(column: number): boolean {
    if (this.isNumber(column) || this.isEmpty(column)) return false;
    if (!mayBeMark(this.#bytes, this.#end(column - 1), this.#end(column))) return true;
    const text = this.raw(column);
    return !isMissingNumber(text) && !isPlaceholder(text);
  }

  /** A word that is no number with thousands separators either, and so may be a name. */
  isLabel(column: number): boolean {
    if (!this.isWord(column)) return false;
    const start = this.#end(column - 1);
    return this.#bytes[start] >= LETTER_A || !looksGrouped(this.#texts.guess(start, this.#end(column)));
  }

  /** The currency or % of an amount; empty for any other cell. */
  unit(column: number): string {
    if (/^[A-Za-z]*$/.test(this.raw(column))) return '';
    return readNumeral(this.#texts.guess(this.#end(column - 1), this.#end(column)))?.unit ?? '';
  }

  /** The bits of Form; none for a cell that is no number. */
  form(column: number): number {
    return this.isNumber(column) ? this.#kinds[column] & ~CellKind.quoted : 0;
  }

  raw(column: number): string {
    return this.#texts.raw(this.#end(column - 1), this.#end(column));
  }

  decode(column: number): Decoded {
    return this.#texts.decode(this.#end(column - 1), this.#end(column), this.line);
  }

  text(column: number): string {
    return this.decode(column).text;
  }
}

/** The head as one syntax splits it. */
export interface Sample {
  readonly syntax: Syntax;
  readonly rows: readonly Row[];
  readonly fault: number;
  readonly faultLine: number;
}

export async function splitHead(head: Head, syntax: Syntax, reading: Reading): Promise<Sample> {
  const { check, settings, signal } = reading;
  const args = [
    head.bytes,
    ...kernelSyntax(syntax, settings, head.keepsStrayQuotes === true),
    MAX_ROWS,
    MAX_COLUMNS + 2,
  ] as const;
  const split = (await startJob(
    check,
    { kernel: 'splitCsvRows', args: [...args], access: 'private' },
    { signal },
  )) as CsvSample;
  const texts = new CellTexts(split.text, head.charset, reading);
  const rows = Array.from(
    { length: split.rows.length / SampleRow.size },
    (_, i) => new Row(split, i, head.line, texts),
  );
  return { syntax, rows, fault: split.fault, faultLine: head.line + split.faultLine };
}
