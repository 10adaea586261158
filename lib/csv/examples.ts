import type { DecimalMark } from '../data/numerals.js';
import { likelyMark } from './amounts.js';
import type { Layout } from './layout.js';
import type { Reading } from './reading.js';

/** A cell that a message may quote. */
export interface Example {
  readonly text: string;
  readonly line: number;
  readonly reading: Reading;
  /** Whether it is straight below the header. */
  readonly isAtTop: boolean;
  /** The decimal mark that its file is taken to have. */
  readonly decimal: DecimalMark;
}

const RECENT_COUNT = 1024;

function isSameAscii(text: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f || bytes[at] !== text.charCodeAt(at - start)) return false;
  return true;
}

/**
 * Makes the examples of one file, and reuses recent ones, since the columns of a wide file often share their labels.
 */
export class Examples {
  readonly #recent = new Array<Example | undefined>(RECENT_COUNT);
  readonly #decimal: DecimalMark;

  constructor(
    private readonly layout: Layout,
    private readonly reading: Reading,
  ) {
    this.#decimal = likelyMark(layout, reading);
  }

  /** For a word on `line`. `textOf` decodes `bytes`. */
  of(
    bytes: Uint8Array,
    start: number,
    end: number,
    line: number,
    textOf: (start: number, end: number) => string,
  ): Example {
    const hash = start === end ? line : 61 * line + 257 * bytes[start] + 17 * bytes[end - 1] + end - start;
    const known = this.#recent[hash % RECENT_COUNT];
    if (known?.line === line && isSameAscii(known.text, bytes, start, end)) return known;
    const { reading, layout } = this;
    const example = {
      text: textOf(start, end),
      line,
      reading,
      isAtTop: line === layout.bodyLine,
      decimal: this.#decimal,
    };
    this.#recent[hash % RECENT_COUNT] = example;
    return example;
  }
}
