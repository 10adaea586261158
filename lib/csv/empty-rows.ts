import type { Block } from './blocks.js';
import type { Layout } from './layout.js';
import type { Reading } from './reading.js';

const [TAB, LINE_FEED, RETURN, SPACE] = [0x09, 0x0a, 0x0d, 0x20];

/**
 * Watches the blocks of a file for a row without a value, above a row with one. The reader passes over such a row, so a
 * result that has a row for each of the file's no longer lines up with it.
 */
export class EmptyRowWatch {
  /** The first such row. It may yet prove to be padding at the end of the file. */
  #line: number | undefined;
  readonly #delimiter: number;
  readonly #quote: number;
  /** In a text file of several columns, a line without delimiters is only spacing. */
  readonly #countsBlankLines: boolean;

  constructor(
    layout: Layout,
    private readonly reading: Reading,
  ) {
    this.#delimiter = layout.syntax.delimiter.charCodeAt(0);
    this.#quote = reading.settings.quote.charCodeAt(0);
    this.#countsBlankLines = layout.names.length === 1 || reading.unit === 'row';
  }

  add(block: Block): void {
    const hasRowBelow = this.#line === undefined ? block.lines !== block.rows && this.#search(block) : block.rows > 0;
    if (!hasRowBelow) return;
    const problem = 'has no value and is left out, so the rows of the result do not line up with those of the file';
    this.reading.note('empty row', this.#line as number, `${problem}; write NA in it to keep it`);
  }

  /** Records the block's first row without a value, and returns whether a row with one follows it. */
  #search({ source, bytes, line: firstLine }: Block): boolean {
    const comment = this.reading.settings.comment?.charCodeAt(0);
    let [line, isQuoted, isComment, hasValue, hasDelimiter] = [firstLine, false, false, false, false];
    for (let at = 0; at < bytes; at++) {
      const byte = source[at];
      if (byte === LINE_FEED || (byte === RETURN && source[at + 1] !== LINE_FEED)) {
        if (!hasValue && !isComment && (hasDelimiter || this.#countsBlankLines)) this.#line ??= line;
        line++;
        if (!isQuoted) isComment = hasValue = hasDelimiter = false;
      } else if (byte === comment && !hasValue && !hasDelimiter) isComment = true;
      else if (byte === this.#delimiter) hasDelimiter = true;
      else if (!isComment && byte !== SPACE && byte !== TAB && byte !== RETURN) {
        if (this.#line !== undefined) return true;
        hasValue = true;
        if (byte === this.#quote) isQuoted = !isQuoted;
      }
    }
    return false;
  }
}
