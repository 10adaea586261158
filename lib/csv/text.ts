import { isAscii, isUtf8 } from 'node:buffer';
import type { Reading } from './reading.js';

export interface Charset {
  /** Undefined where each cell is UTF-8 if it can be, and otherwise Windows-1252. */
  readonly encoding: string | undefined;
  /** Whether the bytes have already been turned from `encoding` into UTF-8. */
  readonly isConverted: boolean;
}

/** Bytes 80 to 9F. Node 20's TextDecoder reads Windows-1252 as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';
/** A longer run of accented letters than Western words have, a byte without a meaning, or a letter in UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{5}|[\x81\x8d\x8f\x90\x9d]|\xc3[\x80-\xbf]/;

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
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

  /** Right for ASCII only, but never fails. */
  raw(start: number, end: number): string {
    return this.#ascii?.slice(start, end) ?? this.#bytes.toString('latin1', start, end);
  }

  /** Right for UTF-8 and Windows-1252, and never fails, so it suits a column that may not be wanted. */
  guess(start: number, end: number): string {
    if (this.#ascii !== undefined) return this.#ascii.slice(start, end);
    const bytes = this.#bytes.subarray(start, end);
    return isUtf8(bytes) ? bytes.toString('utf8') : fromWindows1252(this.raw(start, end));
  }

  decode(start: number, end: number, line: number): string {
    if (this.#ascii !== undefined) return this.#ascii.slice(start, end);
    const { encoding, isConverted } = this.charset;
    let text = this.#bytes.toString('utf8', start, end);
    if (text.includes('\0')) throw this.reading.lineError(line, 'has a zero byte; the file is damaged, or is not text');
    if (encoding === 'windows-1252') {
      text = fromWindows1252(this.raw(start, end));
    } else if (!text.includes('\ufffd') || (!isConverted && isUtf8(this.#bytes.subarray(start, end)))) {
      return text;
    } else if (encoding === undefined && !NOT_WESTERN.test(this.raw(start, end))) {
      const guess = 'has text that is not UTF-8, and is read as Windows-1252';
      this.reading.note('encoding', line, `${guess}; set ${this.reading.option('encoding')} to confirm or change that`);
      return fromWindows1252(this.raw(start, end));
    }
    if (!text.includes('\ufffd')) return text;
    const expected = encoding === undefined ? 'neither UTF-8 nor Windows-1252' : `not valid ${encoding}`;
    throw this.reading.lineError(
      line,
      `has text that is ${expected}; name its encoding in ${this.reading.option('encoding')}`,
    );
  }
}
