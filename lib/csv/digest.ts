import { MISSING } from '../data/levels.js';
import { isMissingNumber } from '../data/missing-text.js';
import { inSlices } from '../data/slices.js';
import { ABSENT_CELL, Spelling } from '../native/csv-kernels.js';
import type { Steps } from '../native/steps.js';
import { Amounts } from './amounts.js';
import type { Block } from './blocks.js';
import { type Example, Examples } from './examples.js';
import type { Layout } from './layout.js';
import { isPlaceholder, mayBeMark, missingNumbers } from './missing.js';
import type { Reading } from './reading.js';
import type { Tally } from './tally.js';
import type { Charset } from './text.js';
import { textsBetween, type Words, wordsOf } from './words.js';

/** The heap that one example takes, besides its characters. */
const BYTES_PER_EXAMPLE = 48;

/** The result of tallying the words of a block. */
export interface Digest {
  readonly words: Words;
  /** For each word of a column of amounts, its value or NaN. Empty where there is no such column. */
  readonly values: Float64Array;
  /** The heap that the tallies have used for this block's examples. */
  heapBytes: number;
}

/** Adds the blocks of one file to the tallies of its columns. */
export class Digester {
  /** By position, for the columns that have needed one. */
  readonly amounts = new Map<number, Amounts>();
  readonly #examples: Examples;
  readonly #missing: ReadonlySet<string>;
  readonly #missingNumbers: Float64Array;
  /** The length of the longest text in the option `missing`. A longer word need not be looked up. */
  readonly #maxMissingBytes: number;

  constructor(
    private readonly layout: Layout,
    private readonly charset: Charset,
    private readonly reading: Reading,
  ) {
    const missing = [...reading.settings.missing, ...(reading.settings.fill ? [ABSENT_CELL] : [])];
    this.#examples = new Examples(layout, reading);
    this.#missing = new Set(missing);
    this.#missingNumbers = missingNumbers(missing);
    this.#maxMissingBytes = missing.reduce((most, text) => Math.max(most, Buffer.byteLength(text)), -1);
  }

  /** @param tallies For each column of the file that is read. */
  *add(block: Block, tallies: readonly (Tally | undefined)[]): Steps<Digest> {
    const words = yield* wordsOf(block, this.layout.names, this.charset, this.reading);
    const count = words.codes.length;
    const values = new Float64Array(this.reading.settings.numeric.length > 0 ? count : 0);
    const digest = { words, values, heapBytes: 0 };
    let column = 0;
    yield* inSlices(count, (from, to) => {
      column = this.#addWords(block, digest, tallies, column, from, to);
    });
    yield* inSlices(tallies.length, (from, to) => {
      for (let at = from; at < to; at++)
        tallies[at]?.addCells(block.rows, block.spellings[at * Spelling.size + Spelling.forms]);
    });
    return digest;
  }

  /** Tallies the words in a range, and returns the column of the last. `column` is at or before that of the first. */
  #addWords(
    { wordCounts, wordLines, line: firstLine }: Block,
    digest: Digest,
    tallies: readonly (Tally | undefined)[],
    column: number,
    from: number,
    to: number,
  ): number {
    const { text: bytes, starts, firsts, codes } = digest.words;
    const matchesByValue = this.#missingNumbers.length > 0;
    const textOf = textsBetween(bytes, starts[from], starts[to]);
    for (let word = from; word < to; word++) {
      while (firsts[column + 1] <= word) column++;
      const tally = tallies[column] as Tally;
      const start = starts[word];
      const end = starts[word + 1];
      const count = wordCounts[word];
      if (end - start <= this.#maxMissingBytes && this.#missing.has(textOf(start, end))) codes[word] = MISSING;
      if (tally.dates !== undefined) {
        if (codes[word] === MISSING) continue;
        const cell = this.#examples.of(bytes, start, end, firstLine + wordLines[word], textOf);
        if (!isMissingNumber(cell.text) && !isPlaceholder(cell.text)) tally.dates.add(cell);
        continue;
      }
      if (count === 0) {
        if (tally.needsNumbers) tally.addNumber(bytes.toString('latin1', start, end));
        continue;
      }
      const isOrdinary = codes[word] !== MISSING && !matchesByValue && !mayBeMark(bytes, start, end);
      if (isOrdinary && tally.needsOnlyCounts) {
        tally.countWords(count);
        continue;
      }
      const example = this.#examples.of(bytes, start, end, firstLine + wordLines[word], textOf);
      const { text } = example;
      if (!tally.needsOnlyCounts) digest.heapBytes += BYTES_PER_EXAMPLE + text.length;
      if (tally.units !== undefined) digest.values[word] = this.#addAmount(tally, column, example, count);
      else if (isOrdinary) tally.addWord(example, count);
      else if (this.#isMissing(text)) tally.countMissing(count);
      else tally.addText(example, count);
    }
    return column;
  }

  #isMissing(text: string): boolean {
    if (this.#missing.has(text)) return true;
    // The kernel matches numbers in `missing` by value, so that '-99' also covers '-99.0'.
    return this.#missingNumbers.length > 0 && this.#missingNumbers.includes(missingNumbers([text.trim()])[0]);
  }

  /** Tallies cells of a column of amounts that the kernel could not read, and gives their value. */
  #addAmount(tally: Tally, column: number, example: Example, count: number): number {
    const isMissing = this.#isMissing(example.text);
    const amount = isMissing ? undefined : this.#amountsOf(column, tally).read(example);
    if (amount !== undefined && !this.#missingNumbers.includes(amount.value)) {
      tally.units?.addAmount(example, amount);
      return amount.value;
    }
    if (isMissing || amount !== undefined) tally.countMissing(count);
    else tally.addText(example, count);
    return Number.NaN;
  }

  #amountsOf(column: number, { name }: Tally): Amounts {
    const amounts = this.amounts.get(column) ?? new Amounts(name, this.layout, this.reading);
    this.amounts.set(column, amounts);
    return amounts;
  }
}
