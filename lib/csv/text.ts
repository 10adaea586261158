import { isAscii, isUtf8 } from 'node:buffer';
import { describe } from '../checks/describe.js';
import type { Reading } from './reading.js';

export interface Charset {
  /** Undefined where each cell is UTF-8 if it can be, and otherwise Windows-1252. */
  readonly encoding: string | undefined;
  /** Whether the bytes have already been turned from `encoding` into UTF-8. */
  readonly isConverted: boolean;
}

/** Bytes 80 to 9F. Node 20's TextDecoder reads Windows-1252 as Latin-1, which lacks them. Five stay control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UNASSIGNED = /[\x81\x8d\x8f\x90\x9d]/;
/** An accented letter or a punctuation mark in UTF-8. */
const SOME_UTF8 = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/;
/** A longer run of accented letters than Western words have, or a letter in UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{5}|\xc3[\x80-\xbf]/;
const UTF8_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** Keeps the letters that are in UTF-8. A replacement character for each other byte would merge different labels. */
function fromBrokenUtf8(latin1: string): string {
  return latin1.replace(UTF8_OR_BYTE, (run) => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : fromWindows1252(run);
  });
}

/**
 * Removes the zero bytes with which fixed-width exports pad words. After a number they become U+FFFD instead, since the
 * cell was counted as a word and must not turn into a number.
 */
function withoutZeros(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  return (/[\d.]/.test(text[end - 1] ?? '') ? text : text.slice(0, end)).replaceAll('\0', '\ufffd');
}

/** A cell's text, and what was wrong with its bytes. */
export interface Decoded {
  readonly text: string;
  /** Continues a sentence that starts with the line. */
  readonly flaw?: string;
}

/** Lists the flaw of a cell in `column`, if it has one. */
export function flagBytes({ text, flaw }: Decoded, line: number, column: string | undefined, reading: Reading): void {
  if (flaw !== undefined) reading.flag('bytes', line, flaw, column, `The cell is read as ${describe(text)}`);
}

/** The texts of cells, which a kernel has packed end to end. */
export class CellTexts {
  readonly #bytes: Buffer;
  /** The whole, where it is plain ASCII, as it mostly is. */
  readonly #ascii: string | undefined;

  constructor(
    bytes: Uint8Array,
    private readonly charset: Charset,
    private readonly reading: Reading,
  ) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#ascii = isAscii(bytes) && !this.#bytes.includes(0) ? this.#bytes.toString('latin1') : undefined;
  }

  /** Decodes as Latin-1, which is right only for ASCII but never fails. */
  raw(start: number, end: number): string {
    return this.#ascii?.slice(start, end) ?? this.#bytes.toString('latin1', start, end);
  }

  /** Right for UTF-8 and Windows-1252, and never fails, so it suits a column that may not be wanted. */
  guess(start: number, end: number): string {
    if (this.#ascii !== undefined) return this.#ascii.slice(start, end);
    const bytes = this.#bytes.subarray(start, end);
    return isUtf8(bytes) ? bytes.toString('utf8') : fromWindows1252(this.raw(start, end));
  }

  /** Decodes a cell, and lists a guessed encoding. A flaw is returned, since the caller knows if the cell is wanted. */
  decode(start: number, end: number, line: number): Decoded {
    if (this.#ascii !== undefined) return { text: this.#ascii.slice(start, end) };
    const decoded = this.#decodeLetters(start, end, line);
    if (!decoded.text.includes('\0')) return decoded;
    return {
      text: withoutZeros(decoded.text),
      flaw: 'has a zero byte; the file is damaged, or is not text',
    };
  }

  #decodeLetters(start: number, end: number, line: number): Decoded {
    const { charset, reading } = this;
    const { encoding, isConverted } = charset;
    const flawed = (text: string): Decoded => {
      const expected = encoding === undefined ? 'neither UTF-8 nor Windows-1252' : `not valid ${encoding}`;
      return { text, flaw: `has text that is ${expected}; name its encoding in ${reading.option('encoding')}` };
    };
    if (encoding !== 'windows-1252') {
      const text = this.#bytes.toString('utf8', start, end);
      if (!text.includes('\ufffd')) return { text };
      if (isConverted) return flawed(text);
      if (isUtf8(this.#bytes.subarray(start, end))) return { text };
    }
    const raw = this.raw(start, end);
    if (encoding === 'utf-8' || (encoding === undefined && NOT_WESTERN.test(raw)))
      return flawed(encoding === 'utf-8' || SOME_UTF8.test(raw) ? fromBrokenUtf8(raw) : fromWindows1252(raw));
    if (UNASSIGNED.test(raw)) return flawed(fromWindows1252(raw));
    if (encoding === undefined) {
      const guess = 'has text that is not UTF-8, and is read as Windows-1252';
      reading.note('encoding', line, `${guess}; set ${reading.option('encoding')} to confirm or change that`);
    }
    return { text: fromWindows1252(raw) };
  }
}
