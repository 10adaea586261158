import { type ByteSource, fill } from '../files/bytes.js';
import { MAX_ROW_BYTES, MAX_ROW_TEXT } from './limits.js';
import type { Reading } from './reading.js';

const LF = 10;
const CR = 13;

/** Whole lines, at the start of a buffer that can be used again. */
export interface Lines {
  readonly bytes: Buffer;
  readonly buffer: Buffer;
  /** Whether nothing follows. Then `bytes` may be empty, or lack a line end. */
  readonly isLast: boolean;
}

/** Where the last line end stops; 0 without one. A CR at the very end may be half of a CRLF, and does not count. */
function afterLastLine(bytes: Buffer): number {
  const afterLf = bytes.lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1;
}

/** Where the line that starts at `start` stops, with its line end. */
export function afterLine(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}

export function longLineError(reading: Reading, line: number): Error {
  return reading.lineError(line, `is longer than the limit of ${MAX_ROW_TEXT}`, 'ERR_TOO_LARGE');
}

/** Cuts a stream of bytes into blocks of whole lines. */
export class LineReader {
  readonly #spare: Buffer[] = [];
  /** Read, but not yet given out. */
  #rest: Buffer = Buffer.alloc(0);
  #hasEnded = false;

  constructor(private readonly source: ByteSource) {}

  /** The lines within `size` bytes, or more if the first is longer. Undefined where that one is past the limit. */
  async next(size: number): Promise<Lines | undefined> {
    for (let wanted = size; ; wanted = Math.min(2 * wanted, MAX_ROW_BYTES)) {
      const spare = this.#spare.pop();
      const buffer = spare !== undefined && spare.length >= wanted ? spare : Buffer.allocUnsafeSlow(wanted);
      const copied = this.#rest.copy(buffer, 0, 0, wanted);
      const later = this.#rest.subarray(copied);
      const filled = this.#hasEnded
        ? buffer.subarray(0, copied)
        : await fill(this.source, buffer.subarray(0, wanted), copied);
      const isLast = filled.length < wanted;
      this.#hasEnded ||= isLast;
      const end = isLast ? filled.length : afterLastLine(filled);
      this.#rest = later.length > 0 ? this.#rest.subarray(end) : Buffer.from(filled.subarray(end));
      if (isLast || end > 0) return { bytes: filled.subarray(0, end), buffer, isLast };
      if (wanted >= MAX_ROW_BYTES) return undefined;
    }
  }

  /** Makes `bytes` the next to be read. */
  putBack(bytes: Buffer): void {
    this.#rest = Buffer.concat([bytes, this.#rest]);
  }

  /** Takes back the buffer of lines for reuse, once nothing reads them any more. */
  recycle({ buffer }: Lines): void {
    this.#spare.push(buffer);
  }
}
