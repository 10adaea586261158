import { addon } from '../native/addon.js';
import { run } from '../native/call.js';
import { type CsvBlock, type CsvRules, Fault, Use } from '../native/csv-kernels.js';
import { type Job, startJob } from '../native/job.js';
import { requireMemory } from '../native/room.js';
import { quoteError, rowError } from './faults.js';
import type { Layout } from './layout.js';
import { MAX_ROW_BYTES, MAX_ROW_TEXT } from './limits.js';
import { type LineReader, type Lines, longLineError } from './lines.js';
import { shownMark } from './marks.js';
import { missingNumbers } from './missing.js';
import type { Reading } from './reading.js';
import { kernelSyntax } from './sample.js';
import { type BlockWords, WordBufferSizer } from './word-buffers.js';

export const BLOCK_BYTES = 2 * 2 ** 20;
/** Each block costs something for each column, so a wide table has larger ones. */
const BLOCK_BYTES_PER_COLUMN = 512;
/** Bounds the memory on a machine of many cores. */
const MAX_BYTES_AHEAD = 12 * 2 ** 20;

/** Converted rows. Columns are `capacity` apart in `numbers` and in `codes`, in the order of the file. */
export interface Block extends CsvBlock, BlockWords {
  /** What was read; valid until the next block is asked for. */
  readonly source: Buffer;
  /** The number of its first line. */
  readonly line: number;
  readonly capacity: number;
  readonly numbers: Float64Array;
  readonly codes: Int32Array;
}

type Converted = Omit<Block, 'line'>;

/** A block of lines whose conversion has started, on the assumption that it does not begin inside a quoted cell. */
interface Started {
  readonly lines: Lines;
  readonly uses: Int32Array;
  readonly converted: Promise<Converted>;
}

/** Marks a promise as handled, since it may be abandoned and then fail. */
function markHandled<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}

/** Converts the rows of one file, several blocks at a time on the thread pool. */
export class BlockReader {
  readonly #size: number;
  readonly #missing: Float64Array;
  readonly #wordBuffers = new WordBufferSizer();
  readonly #spare: ArrayBufferLike[] = [];
  /** The blocks that have been asked for ahead. Undefined stands for a line past the limit. */
  readonly #ahead: Promise<Started | undefined>[] = [];
  readonly #converting = new Set<Promise<Converted>>();
  #hasStopped = false;
  #uses: Int32Array = new Int32Array(0);

  constructor(
    private readonly reader: LineReader,
    private readonly layout: Layout,
    private readonly reading: Reading,
    size: number | undefined,
  ) {
    this.#size = size ?? Math.min(MAX_ROW_BYTES, Math.max(BLOCK_BYTES, layout.names.length * BLOCK_BYTES_PER_COLUMN));
    this.#missing = missingNumbers(reading.settings.missing);
  }

  /** Takes back the array of a block's numbers for reuse, once nothing reads it any more. */
  recycle(numbers: Float64Array): void {
    this.#spare.push(numbers.buffer);
  }

  #numbers(count: number): Float64Array {
    const bytes = count * Float64Array.BYTES_PER_ELEMENT;
    const spare = this.#spare.pop();
    if (spare !== undefined && spare.byteLength >= bytes && spare.byteLength <= 4 * bytes)
      return new Float64Array(spare, 0, count);
    requireMemory(this.reading.check, 'the table', bytes);
    // A little to spare, since the next block may have a few more rows.
    return new Float64Array(new ArrayBuffer(bytes + (bytes >> 5)), 0, count);
  }

  #codes(count: number): Int32Array {
    requireMemory(this.reading.check, 'the table', count * Int32Array.BYTES_PER_ELEMENT);
    return new Int32Array(count);
  }

  /** It checks for room before each array, since those of the blocks that are converted at once could take V8's reserve. */
  async #convert(source: Buffer, uses: Int32Array): Promise<Converted> {
    const { check, settings, signal } = this.reading;
    // Each cell takes at least the byte that ends it, unless rows may be short.
    const maxRows = settings.fill ? (source.length >> 1) + 1 : Math.floor(source.length / uses.length) + 2;
    const capacity = Math.min(run(check, 'countCsvLines', source), maxRows);
    if (settings.fill) requireMemory(check, 'the table', capacity * uses.length * Float64Array.BYTES_PER_ELEMENT);
    const cells = (use: number): number =>
      capacity * uses.reduce((count, some) => count + Number(some === use || some === Use.amounts), 0);
    const [numbers, codes] = [this.#numbers(cells(Use.numbers)), this.#codes(cells(Use.text))];
    const syntax = kernelSyntax(this.layout.syntax, settings, true);
    // If the first rows showed the decimal mark, the kernel leaves amounts with the other mark for `Amounts` to check.
    const amountsDecimal = settings.decimal ?? shownMark(this.layout.forms);
    const rules: CsvRules = [settings.fill === true, this.layout.spareCells, amountsDecimal?.charCodeAt(0) ?? 0];
    for (;;) {
      const buffers = this.#wordBuffers.allocate(
        check,
        capacity * uses.length,
        source.length + (settings.fill ? uses.length : 0),
      );
      const args = [source, ...syntax, ...rules, this.#missing, uses, capacity, numbers, codes, ...buffers] as const;
      const job: Job = { kernel: 'readCsvBlock', args: [...args], access: 'private' };
      const block = (await startJob(check, job, { signal })) as CsvBlock;
      const words = this.#wordBuffers.wordsIn(buffers, block);
      if (words !== undefined) return { ...block, ...words, source, capacity, numbers, codes };
    }
  }

  /** After a fault the kernel's counts are unreliable, so this converts only the rows before it again. */
  #beforeFault(block: Converted, uses: Int32Array): Converted | Promise<Converted> {
    return block.fault === Fault.none ? block : this.#convert(block.source.subarray(0, block.bytes), uses);
  }

  async #start(): Promise<Started | undefined> {
    const lines = await this.reader.next(this.#size);
    if (lines === undefined || this.#hasStopped) return undefined;
    const converted = this.#convert(lines.bytes, this.#uses);
    this.#converting.add(converted);
    markHandled(converted.finally(() => this.#converting.delete(converted)));
    return { lines, uses: this.#uses, converted };
  }

  /**
   * Waits for the conversions that were started ahead, so that their memory is free after an out-of-memory error. It
   * does not wait for reads, since a pipe may never answer.
   */
  async #stop(): Promise<void> {
    this.#hasStopped = true;
    await Promise.allSettled(this.#converting);
    this.#ahead.length = 0;
    this.#spare.length = 0;
  }

  #readAhead(): void {
    const depth = Math.max(2, Math.min(8, addon().threadCount() + 2, MAX_BYTES_AHEAD / this.#size));
    const after = (before: Started | undefined) =>
      before === undefined || before.lines.isLast ? before : this.#start();
    while (this.#ahead.length < depth) this.#ahead.push(markHandled(this.#ahead.at(-1)?.then(after) ?? this.#start()));
  }

  /**
   * Returns the first block without consuming it, so it must not be changed. Later blocks start with the same `uses`.
   */
  async peek(uses: Int32Array): Promise<Block> {
    const line = this.layout.bodyLine;
    this.#uses = uses;
    this.#readAhead();
    const first = await this.#ahead[0];
    if (first === undefined) throw longLineError(this.reading, line);
    return { ...(await this.#beforeFault(await first.converted, uses)), line };
  }

  /** Converts a block again if it was begun with other uses. */
  async #finish({ lines, uses, converted }: Started): Promise<Converted> {
    const block = await converted;
    if (uses === this.#uses) return block;
    this.recycle(block.numbers);
    return this.#convert(lines.bytes, this.#uses);
  }

  /** Every block of the file, in order. */
  async *blocks(uses: Int32Array): AsyncGenerator<Block> {
    try {
      yield* this.#inOrder(uses);
    } finally {
      await this.#stop();
    }
  }

  async *#inOrder(uses: Int32Array): AsyncGenerator<Block> {
    const { layout, reading } = this;
    let line = layout.bodyLine;
    let rows = 0;
    /** The start of a row whose quoted cell runs on into the next block. */
    let unfinished: Buffer = Buffer.alloc(0);
    let joined: Buffer = Buffer.alloc(0);
    if (uses.some((use, column) => use !== this.#uses[column])) this.#uses = uses;
    for (;;) {
      this.#readAhead();
      const next = await this.#ahead.shift();
      if (next === undefined) {
        if (unfinished.length === 0) throw longLineError(reading, line);
        throw quoteError(reading, Fault.openQuote, line, ` within the limit of ${MAX_ROW_TEXT} for a row`);
      }
      const { lines } = next;
      let block = await this.#finish(next);
      if (unfinished.length > 0) {
        const size = unfinished.length + lines.bytes.length;
        if (joined.length < size) joined = Buffer.allocUnsafeSlow(2 * size);
        lines.bytes.copy(joined, unfinished.copy(joined));
        // Only a quote can end the cell, and converting it again for each block would take quadratic time.
        if (!lines.isLast && size <= MAX_ROW_BYTES && !lines.bytes.includes(reading.settings.quote)) {
          unfinished = joined.subarray(0, size);
          this.reader.recycle(lines);
          continue;
        }
        block = await this.#convert(joined.subarray(0, size), uses);
      }
      const { fault, faultLine, faultCells } = block;
      if (fault !== Fault.none && (fault !== Fault.openQuote || lines.isLast)) {
        const expected = { delimiter: layout.syntax.delimiter, cells: uses.length, line: layout.topLine };
        throw rowError(reading, expected, fault, line + faultLine, faultCells, rows + block.rows === 0);
      }
      if (block.source.length - block.bytes > MAX_ROW_BYTES)
        throw quoteError(reading, fault, line + faultLine, ` within the limit of ${MAX_ROW_TEXT} for a row`);
      yield { ...(await this.#beforeFault(block, uses)), line };
      if (lines.isLast) return;
      const rest = block.source.subarray(block.bytes);
      if (joined.length < rest.length) joined = Buffer.allocUnsafeSlow(2 * rest.length);
      unfinished = joined.subarray(0, rest.copy(joined));
      line += block.lines;
      rows += block.rows;
      this.reader.recycle(lines);
    }
  }
}
