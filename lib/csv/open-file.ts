import { inSlices } from '../data/slices.js';
import type { ByteSource } from '../files/bytes.js';
import { Spelling, Use } from '../native/csv-kernels.js';
import { pause, type Steps } from '../native/steps.js';
import { type Block, BlockReader } from './blocks.js';
import type { Columns } from './columns.js';
import { type Digest, Digester } from './digest.js';
import { EmptyRowWatch } from './empty-rows.js';
import { flagStrayQuote, flagUnnamedValue } from './faults.js';
import { findLayout, type Layout, publicName, ROW_NAMES } from './layout.js';
import { LineReader } from './lines.js';
import { hasMarks, Marks } from './marks.js';
import { Pace } from './pace.js';
import type { Piece, Placement } from './piece.js';
import type { Reading } from './reading.js';
import type { Tally } from './tally.js';
import { type Charset, flagBytes } from './text.js';
import { TotalsWatch } from './totals.js';
import { unpack } from './unpack.js';

/** What is done with each column of a file in one pass. */
interface Arrangement {
  readonly uses: Int32Array;
  readonly tallies: readonly (Tally | undefined)[];
  /** The columns of amounts, each with its positions among a block's numbers and codes. */
  readonly amounts: readonly [Tally, number, number][];
  readonly placement: Placement;
}

/** @param asText The cells of a row to read as text, even if their column's kind is numbers. */
function* arrange({ names }: Layout, table: Columns, asText: readonly boolean[] = []): Steps<Arrangement> {
  const uses = new Int32Array(names.length);
  const tallies = new Array<Tally | undefined>(names.length);
  const amounts: [Tally, number, number][] = [];
  const [inFile, inBlock] = [new Int32Array(table.names.length).fill(-1), new Int32Array(table.names.length)];
  const positions = yield* table.positionsOf(names);
  let [numeric, coded] = [0, 0];
  yield* inSlices(names.length, (from, to) => {
    for (let column = from; column < to; column++) {
      const position = positions[column];
      if (position < 0) {
        uses[column] = names[column] === undefined ? Use.expectEmpty : Use.skip;
        continue;
      }
      const tally = table.tallies[position];
      const isNumeric = tally.units !== undefined || (table.kinds[position] === 'numbers' && !asText[column]);
      tallies[column] = tally;
      uses[column] = tally.units !== undefined ? Use.amounts : isNumeric ? Use.numbers : Use.text;
      if (tally.units !== undefined) amounts.push([tally, numeric, coded++]);
      inFile[position] = column;
      inBlock[position] = isNumeric ? numeric++ : coded++;
    }
  });
  return { uses, tallies, amounts, placement: { names: table.names, kinds: table.kinds, inFile, inBlock } };
}

function fillGaps(numbers: Float64Array, codes: Int32Array, valueOfWord: Float64Array): void {
  for (let row = 0; row < numbers.length; row++) if (Number.isNaN(numbers[row])) numbers[row] = valueOfWord[codes[row]];
}

/** One file whose header has been read. */
export class OpenFile {
  readonly totals = new TotalsWatch();
  readonly #blocks: BlockReader;
  readonly #digester: Digester;
  /** By position, for the columns whose numbers have decimal marks. */
  readonly #marks: (Marks | undefined)[];
  #tallies: Arrangement['tallies'] = [];
  /** The digest of the first block, if `chooseKinds` read it with the right kinds, so that it is not tallied twice. */
  #firstDigest: Digest | undefined;

  private constructor(
    lines: LineReader,
    readonly layout: Layout,
    charset: Charset,
    private readonly reading: Reading,
    blockBytes: number | undefined,
  ) {
    this.#blocks = new BlockReader(lines, layout, reading, blockBytes);
    this.#digester = new Digester(layout, charset, reading);
    this.#marks = new Array(layout.names.length);
  }

  static async from(
    stored: ByteSource,
    path: string,
    reading: Reading,
    blockBytes: number | undefined,
  ): Promise<OpenFile> {
    const { source, charset } = await unpack(stored, reading);
    const lines = new LineReader(source);
    const layout = await findLayout(lines, charset, /\.csv(\.gz)?$/i.test(path), reading);
    return new OpenFile(lines, layout, charset, reading, blockBytes);
  }

  /** Adds a block to the marks and the tallies, and completes its columns of amounts. */
  *#digest(block: Block, { tallies, amounts }: Arrangement): Steps<Digest> {
    const { layout, reading } = this;
    if (block.unnamedLine >= 0 && reading.settings.columns === undefined)
      flagUnnamedValue(reading, block.line + block.unnamedLine, block.unnamedColumn, layout.topLine);
    yield* inSlices(tallies.length, (from, to) => {
      for (let column = from; column < to; column++) {
        const strayQuoteLine = block.spellings[column * Spelling.size + Spelling.strayQuoteLine];
        if (strayQuoteLine >= 0 && tallies[column] !== undefined)
          flagStrayQuote(reading, block.line + strayQuoteLine, publicName(layout.names[column]));
        if (!hasMarks(block, column)) continue;
        this.#marks[column] ??= new Marks();
        this.#marks[column]?.add(block, column);
      }
    });
    const digest = this.#firstDigest ?? (yield* this.#digester.add(block, tallies));
    this.#firstDigest = undefined;
    const { rows, capacity } = block;
    const pace = new Pace();
    for (const [tally, numeric, coded] of amounts) {
      const numbers = block.numbers.subarray(numeric * capacity, numeric * capacity + rows);
      tally.units?.addPlain(numbers);
      if (digest.values.length > 0) fillGaps(numbers, block.codes.subarray(coded * capacity), digest.values);
      if (pace.isDue(rows)) yield* pause();
    }
    return digest;
  }

  /**
   * Chooses each column's kind from the first block. A column gives the same evidence whether it is read as numbers or
   * as text, so the block is read as the first rows suggest, and again only if they were wrong.
   */
  async chooseKinds(table: Columns): Promise<void> {
    const { layout, reading } = this;
    // Numbers that are read as text are decoded, and a separator of thousands may then cause a note on the encoding.
    const asText = reading.settings.thousands === undefined ? layout.looksLikeText : [];
    const { uses, tallies, placement } = await reading.run(arrange(layout, table, asText));
    const digest = await reading.run(this.#digester.add(await this.#blocks.peek(uses), tallies));
    table.kinds = await reading.run(table.likelyKinds());
    const wasRight = placement.inFile.every(
      (column, position) => column < 0 || (uses[column] === Use.text) === (table.kinds[position] !== 'numbers'),
    );
    if (wasRight) this.#firstDigest = digest;
    else await reading.run(table.forgetEvidence());
  }

  /** Reads and tallies the columns of `table`. */
  async *pieces(table: Columns, notesEmptyRows: boolean = false): AsyncGenerator<Piece> {
    const emptyRows = notesEmptyRows ? new EmptyRowWatch(this.layout, this.reading) : undefined;
    const arrangement = await this.reading.run(arrange(this.layout, table));
    const { uses, placement } = arrangement;
    this.#tallies = arrangement.tallies;
    for (const [name, decoded] of this.layout.flawedNames)
      if (table.names.includes(name)) flagBytes(decoded, this.layout.topLine, name, this.reading);
    for await (const block of this.#blocks.blocks(uses)) {
      this.totals.add(block.source.subarray(0, block.bytes));
      emptyRows?.add(block);
      const { words, heapBytes } = await this.reading.run(this.#digest(block, arrangement));
      const { rows, bytes, capacity, numbers, codes } = block;
      const recycle = (): void => this.#blocks.recycle(numbers);
      yield { rows, bytes, heapBytes, placement, capacity, numbers, codes, words, recycle };
    }
  }

  /**
   * Call this after the last row. Records each column's doubtful decimal marks and quoted numbers in `table`, and
   * returns whether that may change a column's kind.
   */
  *reportMarks(table: Columns): Steps<boolean> {
    const { layout, reading } = this;
    const none = new Marks();
    let isUnclear = false;
    yield* inSlices(layout.names.length, (from, to) => {
      for (let column = from; column < to; column++) {
        const tally = this.#tallies[column];
        if (tally === undefined || tally.name === ROW_NAMES) continue;
        const { name } = tally;
        tally.isQuoted ||= layout.quotedNumbers.has(column);
        const marks = this.#marks[column] ?? none;
        table.addDoubt(name, this.#digester.amounts.get(column)?.doubt(marks));
        const unclear = marks.unclear(name, layout, reading);
        if (unclear === undefined) table.addDoubt(name, marks.doubt(name, layout, reading));
        else tally.addUnclearMark(unclear);
        isUnclear ||= unclear !== undefined;
      }
    });
    return isUnclear;
  }
}
