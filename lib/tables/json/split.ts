// JSON.parse takes one whole value, and holds the event loop meanwhile. So a file is cut into its rows first, by counting
// brackets, whether they are the items of an array or follow one another, as in JSON Lines.
import { describe } from '../../checks/describe.js';
import type { TableFile } from '../table-file.js';

/** Of one row, or of an object that holds the whole table. */
const MAX_VALUE_LENGTH = 2 ** 28;

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, COMMA, BACKSLASH, BYTE_ORDER_MARK] = [9, 10, 13, 32, 34, 44, 92, 0xfeff];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

/** The text of an object or an array. */
export interface JsonText {
  readonly text: string;
  /** Where it starts. */
  readonly line: number;
}

export function lineError(file: TableFile, line: number, problem: string): Error {
  return file.check.error('ERR_FILE_FORMAT', `line ${line} of ${file.label} ${problem}`);
}

export class Splitter {
  #line = 1;
  /** Where the text stands in the array around the rows. */
  #place: 'outside' | 'at start' | 'after row' | 'after comma' = 'outside';
  // Of the value that is open.
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #start = '';
  #startLine = 1;

  /** @param isList Whether an array holds the rows. */
  constructor(
    private readonly file: TableFile,
    private readonly isList: boolean,
  ) {}

  /** The values that end in the next piece of the text. */
  push(text: string): JsonText[] {
    const values: JsonText[] = [];
    for (let at = 0; at < text.length; ) {
      if (this.#depth === 0 && !this.#startsValue(text, at)) {
        at++;
        continue;
      }
      const end = this.#scan(text, at);
      this.#start += text.slice(at, end);
      at = end;
      if (this.#start.length > MAX_VALUE_LENGTH) {
        const limit = `the limit of ${MAX_VALUE_LENGTH / 2 ** 20} MiB; JSON Lines and arrays of rows have none as a whole`;
        throw this.file.error(
          `has a value from line ${this.#startLine} on that does not end within ${limit}`,
          'ERR_TOO_LARGE',
        );
      }
      if (this.#depth > 0) break;
      values.push({ text: this.#start, line: this.#startLine });
      this.#start = '';
    }
    return values;
  }

  end(): void {
    if (this.#depth > 0)
      throw lineError(this.file, this.#startLine, 'starts a value that does not end, so the file may be cut short');
    if (this.#place !== 'outside')
      throw this.file.error(`is cut short: it ends in line ${this.#line}, within its array`);
  }

  /** For a character between values. */
  #startsValue(text: string, at: number): boolean {
    const [code, place] = [text.charCodeAt(at), this.#place];
    if (code === LINE_FEED) this.#line++;
    // Files that were concatenated repeat their byte-order mark.
    if (code === LINE_FEED || code === SPACE || code === RETURN || code === TAB || code === BYTE_ORDER_MARK)
      return false;
    const mayStartRow = this.isList ? place === 'at start' || place === 'after comma' : true;
    if (mayStartRow && (code === OPEN_OBJECT || code === OPEN_LIST)) {
      if (this.isList) this.#place = 'after row';
      this.#startLine = this.#line;
      return true;
    }
    if (code === OPEN_LIST && place === 'outside') this.#place = 'at start';
    else if (code === COMMA && place === 'after row') this.#place = 'after comma';
    else if (code === CLOSE_LIST && (place === 'at start' || place === 'after row')) this.#place = 'outside';
    else {
      const wanted = mayStartRow ? 'a row should start' : place === 'outside' ? 'it should end' : 'a comma should be';
      const found = describe(text.slice(at, at + 20).split(/[\r\n]/, 1)[0]);
      throw lineError(this.file, this.#line, `has ${found} where ${wanted}`);
    }
    return false;
  }

  /** Returns the position at which the open value ends, or the end of `text` if it goes on. */
  #scan(text: string, from: number): number {
    let [depth, isInString] = [this.#depth, this.#isInString];
    let at = from + Number(this.#isEscaped);
    while (at < text.length) {
      const code = text.charCodeAt(at++);
      if (code === QUOTE) isInString = !isInString;
      else if (code === LINE_FEED) {
        if (isInString) throw lineError(this.file, this.#line, 'is not valid JSON: it ends within a string');
        this.#line++;
      } else if (isInString) {
        if (code === BACKSLASH) at++;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) depth++;
      else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && --depth === 0) break;
    }
    [this.#depth, this.#isInString, this.#isEscaped] = [depth, isInString, at > text.length];
    return Math.min(at, text.length);
  }
}
