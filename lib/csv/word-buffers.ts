import type { Check } from '../checks/check.js';
import type { CsvBlock, CsvWordBuffers } from '../native/csv-kernels.js';
import { requireMemory } from '../native/room.js';

/** The buffer sizes for a file's first block. Pages that are never written take no memory. */
const FIRST_WORDS = 2 ** 20;
const FIRST_BYTES = 2 ** 23;
/** Later blocks get the largest size needed so far, which is at least these minimums, times a margin. */
const MIN_WORDS = 2 ** 12;
const MIN_BYTES = 2 ** 16;
const MARGIN = 1.2;
/** Copying more would hold up the event loop. */
const MAX_COPIED_BYTES = 2 ** 22;

/** The words of a block, as native/core/csv/words.h describes them. */
export interface BlockWords {
  readonly wordStarts: Int32Array;
  readonly wordLines: Int32Array;
  readonly wordCounts: Int32Array;
  readonly text: Uint8Array;
}

/** The first `length` elements. They are copied if a view would keep a much larger buffer alive. */
function trimmed<Elements extends Int32Array | Uint8Array>(array: Elements, length: number): Elements {
  const isWorthCopying = 2 * length < array.length && length * array.BYTES_PER_ELEMENT <= MAX_COPIED_BYTES;
  return (isWorthCopying ? array.slice(0, length) : array.subarray(0, length)) as Elements;
}

/** Allocates the buffers into which the kernel writes a block's words, sized from the earlier blocks. */
export class WordBufferSizer {
  #most: readonly [words: number, bytes: number] | undefined;

  /** For a block of at most so many cells and bytes. */
  allocate(check: Check, cells: number, sourceBytes: number): CsvWordBuffers {
    const [words, bytes] = this.#most?.map((most) => Math.ceil(MARGIN * most)) ?? [FIRST_WORDS, FIRST_BYTES];
    const count = Math.min(cells, words);
    const textBytes = Math.min(sourceBytes, bytes);
    requireMemory(check, 'the table', textBytes + 3 * count * Int32Array.BYTES_PER_ELEMENT);
    return [new Int32Array(count + 1), new Int32Array(count), new Int32Array(count), new Uint8Array(textBytes)];
  }

  /** Undefined if the buffers were too small. The next ones that are allocated will be large enough. */
  wordsIn([starts, lines, counts, text]: CsvWordBuffers, { firstWords, wordBytes }: CsvBlock): BlockWords | undefined {
    const count = firstWords[firstWords.length - 1];
    const [words, bytes] = this.#most ?? [MIN_WORDS, MIN_BYTES];
    this.#most = [Math.max(words, count), Math.max(bytes, wordBytes)];
    if (count > lines.length || wordBytes > text.length) return undefined;
    return {
      wordStarts: trimmed(starts, count + 1),
      wordLines: lines.subarray(0, count),
      wordCounts: counts.subarray(0, count),
      text: trimmed(text, wordBytes),
    };
  }
}
