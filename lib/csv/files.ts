import { type Check, MAX_SIZE } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { type Factor, withFault } from '../data/factor.js';
import type { FileColumn, Problem } from '../data/problems.js';
import { ROW_LABELS } from '../data/table.js';
import type { ByteSource } from '../files/bytes.js';
import { CHANGED, type FileVersion } from '../files/unchanged.js';
import { requireMemory, watchGrowth } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import { announce, type OnNote } from './announce.js';
import { Assembler } from './assemble.js';
import { BLOCK_BYTES } from './blocks.js';
import { Collector, type Joined, joinAlone } from './collect.js';
import { Columns, fixedKinds, type Kinds, needsVerdict, requireKnownColumns, requireSameColumns } from './columns.js';
import { ROW_NAMES } from './layout.js';
import { OpenFile } from './open-file.js';
import { type CsvOptions, checkCsvOptions, libraryOption, type OptionName, type Settings } from './options.js';
import type { Piece } from './piece.js';
import { type LineNames, type Listed, Reading } from './reading.js';
import { recordOf } from './record.js';
import { StoredFile } from './source.js';
import type { Tally } from './tally.js';
import type { Finisher } from './verdicts.js';

export interface CsvFilesOptions extends CsvOptions {
  /** How an error spells an option: `delimiter` by default; the command passes one that gives `--delimiter`. */
  optionName?: OptionName;
  /** Only these are converted, and checked for stray words; all by default. */
  wanted?: (name: string) => boolean;
  /** Those of `numeric` that a model needs and the user did not list. An amount in one is noted, and a date refused. */
  presumed?: readonly string[];
  /** Saves converting row names that nobody will use. */
  dropsRowNames?: boolean;
  /** For row names that will be written again: R's 1.1 and 1.10 are different rows. */
  spellsRowNames?: boolean;
  /** For a result with a row for each row of the file, which must line up with it. */
  notesEmptyRows?: boolean;
  /** Bytes of the files as stored that this pass has read, and their total (undefined for a pipe). */
  onBytes?: (done: number, total: number | undefined) => void;
  /** Hears of the problems, once every row has been read. */
  onNote?: OnNote;
  signal?: AbortSignal;
  /** About how much text makes one chunk. */
  chunkBytes?: number;
}

export interface CsvInput extends LineNames {
  path: string;
  /** What errors call it. */
  label: string;
  /** What the file must still be, where something else has already been read from it. */
  version?: FileVersion;
  /** The text, where it is in memory. The path is then not opened. */
  content?: readonly Uint8Array[];
  /** How that text is written, whatever the options say of other files. */
  settings?: Partial<Settings>;
}

export interface CsvTable {
  /** Every column's name, wanted or not, in the first file's order. */
  header: string[];
  /** The wanted ones. */
  names: string[];
  columns: Record<string, FileColumn>;
  /** Those whose Factor spells TRUE and FALSE, in this chunk and in every other. */
  logical: string[];
  rows: number;
  /** R's row names, where every file of these rows has them. */
  rowNames: Float64Array | Factor | undefined;
  /** Complete once every row has been read, and so not in the chunks of a first pass. */
  problems: readonly Problem[];
}

/**
 * Thrown when a pass finds that the chunks it gave were read wrongly, as when a column that looked numeric proves to be
 * text. CsvFiles remembers the right kinds, and the caller must start again. It is thrown at most once.
 */
export class ReadAgain extends Error {}

/** One or more files with the same columns (in any order), read as one table. Each file's dialect is detected apart. */
export class CsvFiles {
  readonly #readings: readonly Reading[];
  #stored: StoredFile[] | undefined;
  #header: string[] = [];
  #logical: string[] = [];
  #problems: readonly Problem[] = [];
  /** Known once a pass has seen every row. */
  #kinds: Kinds | undefined;
  /** By position. Known once a pass has read every row with the right kinds. */
  #finishers: ReadonlyMap<number, Finisher> | undefined;

  constructor(
    private readonly check: Check,
    private readonly inputs: readonly CsvInput[],
    private readonly options: CsvFilesOptions,
  ) {
    const { optionName = libraryOption, signal } = options;
    const settings = checkCsvOptions(check, options, optionName);
    if (inputs.length === 0) throw check.error('ERR_VALUE', 'expected a file to read; got none');
    this.#readings = inputs.map(
      (input) => new Reading(check, { ...settings, ...input.settings }, input.label, optionName, signal, input),
    );
  }

  /** The whole table. What comes through a pipe is kept meanwhile, so that it is read only once. */
  async readAll(): Promise<CsvTable> {
    for (;;) {
      const collector = new Collector(this.check);
      try {
        for await (const piece of this.#pass(true)) await this.#run(collector.add(piece, this.#totalBytes));
      } catch (error) {
        if (error instanceof ReadAgain) continue;
        throw error;
      }
      const { rows } = collector;
      if (rows > MAX_SIZE) throw this.check.error('ERR_TOO_LARGE', `expected at most ${MAX_SIZE} rows; got ${rows}`);
      return this.#run(this.#table(collector.join(this.#assembler())));
    }
  }

  /**
   * A pass in bounded memory, which may be repeated except on a pipe. It gives at least one chunk, and an empty one only
   * for a table without rows. A chunk's Factor has that chunk's levels. Some errors, such as those of the option
   * `strict`, come only after the last chunk.
   */
  async *chunks(): AsyncGenerator<CsvTable> {
    if (this.#finishers === undefined && this.#kinds?.some(needsVerdict)) await this.#readToEnd();
    let hasGiven = false;
    try {
      for await (const piece of this.#pass(false)) {
        hasGiven = true;
        yield await this.#run(this.#table(joinAlone(piece, this.#assembler())));
      }
    } catch (error) {
      if (hasGiven || !(error instanceof ReadAgain)) throw error;
      yield* this.chunks();
    }
  }

  /** For a caller that gave up on a first pass: throws what the rest of it would have thrown, such as ReadAgain. */
  async confirmChunks(): Promise<void> {
    if (this.#kinds === undefined) await this.#readToEnd();
  }

  async #readToEnd(): Promise<void> {
    for await (const piece of this.#pass(false)) piece.recycle();
  }

  #run<Result>(steps: Steps<Result>): Promise<Result> {
    return this.#readings[0].run(steps);
  }

  #assembler(): Assembler {
    return new Assembler(this.check, Math.min(BLOCK_BYTES, this.options.chunkBytes ?? BLOCK_BYTES));
  }

  *#table(joining: Steps<Joined>): Steps<CsvTable> {
    const joined = yield* joining;
    const hasRowNames = joined.names.at(-1) === ROW_NAMES;
    const names = joined.names.slice(0, hasRowNames ? -1 : undefined);
    const columns: (FileColumn | undefined)[] = [...joined.columns];
    for (const [column, finish] of this.#finishers ?? []) {
      const text = columns[column] as Factor;
      columns[column] = typeof finish === 'string' ? withFault(text, finish) : yield* finish(text);
    }
    return {
      header: this.#header,
      names,
      columns: yield* recordOf(names, (_, column) => columns[column] as FileColumn),
      logical: this.#logical,
      rows: joined.rows,
      rowNames: hasRowNames ? joined.columns.at(-1) : undefined,
      problems: this.#problems,
    };
  }

  /** Undefined where one of the files is a pipe. */
  get #totalBytes(): number | undefined {
    const sizes = this.#stored?.map(({ size }) => size);
    return sizes?.every((size) => size !== undefined) ? sizes.reduce((sum, size) => sum + size) : undefined;
  }

  /** Opens each file in turn, and closes it when the next is asked for. */
  async *#files(keepsPipes: boolean): AsyncGenerator<[OpenFile, Reading]> {
    const { onBytes, signal, chunkBytes } = this.options;
    signal?.throwIfAborted();
    this.#stored ??= await Promise.all(
      this.inputs.map(({ path, version, content }, i) => {
        const refuse = (problem: string): Error => this.#readings[i].fileError(problem);
        return content === undefined ? StoredFile.at(path, refuse, version) : StoredFile.of(content, refuse);
      }),
    );
    const total = this.#totalBytes;
    let done = 0;
    for (const [i, stored] of this.#stored.entries()) {
      const reading = this.#readings[i];
      if (!stored.canBeRead) throw reading.fileError('must be read twice, which a pipe cannot be; save it to a file');
      const keep = keepsPipes ? watchGrowth(this.check, reading.label, requireMemory) : undefined;
      const source = await stored.open(keep, signal);
      let isOpen = true;
      const watched: ByteSource = {
        async read(target) {
          signal?.throwIfAborted();
          const count = isOpen ? await source.read(target) : 0;
          done += count;
          if (isOpen && count > 0) onBytes?.(done, total);
          return count;
        },
      };
      try {
        yield [await OpenFile.from(watched, this.inputs[i].path, reading, chunkBytes), reading];
      } finally {
        isOpen = false;
        await source.close();
      }
    }
  }

  /** The kinds come from an earlier pass, or else from the first block. */
  async #chooseColumns(file: OpenFile, reading: Reading): Promise<Columns> {
    const { wanted, dropsRowNames, spellsRowNames } = this.options;
    await this.#run(requireKnownColumns(this.#header, file.layout.names[0] === ROW_NAMES, reading));
    const chosen = reading.settings.columns && new Set(reading.settings.columns);
    const names = this.#header.filter((name) => (chosen?.has(name) ?? true) && (wanted?.(name) ?? true));
    if (!dropsRowNames && (chosen?.has(ROW_LABELS) ?? true)) names.push(ROW_NAMES);
    const fixed = fixedKinds(reading.settings, spellsRowNames);
    const columns = await this.#run(Columns.of(names, this.#kinds, fixed));
    if (this.#kinds === undefined) await file.chooseKinds(columns);
    return columns;
  }

  /**
   * Once a guessed kind looks wrong, this yields no more pieces but reads to the end, so that one more pass is enough.
   * @param isWhole Whether the pieces are used only after the last one, when each column's final form is known.
   */
  async *#pass(isWhole: boolean): AsyncGenerator<Piece> {
    const isGuess = this.#kinds === undefined;
    let columns: Columns | undefined;
    let doubted = -1;
    const findDoubted = async (table: Columns): Promise<void> => {
      if (isGuess && doubted < 0) doubted = await this.#run(isWhole ? table.misread() : table.unsettled());
    };
    let empty: Piece | undefined;
    let rows = 0;
    for (const { listed } of this.#readings) listed.clear();
    for await (const [file, reading] of this.#files(isWhole)) {
      const header = file.layout.names.filter((name): name is string => name !== undefined && name !== ROW_NAMES);
      if (columns === undefined) this.#header = header;
      else await this.#run(requireSameColumns(header, reading, this.#header, this.inputs[0].label));
      columns ??= await this.#chooseColumns(file, reading);
      this.#logical = columns.logicalNames();
      for await (const piece of file.pieces(columns, this.options.notesEmptyRows)) {
        await findDoubted(columns);
        rows += piece.rows;
        if (piece.rows === 0) empty = piece;
        else if (doubted < 0 && (isWhole || !columns.hasRefusedWord)) yield piece;
      }
      if (await this.#run(file.reportMarks(columns))) await findDoubted(columns);
      const { label } = file.totals;
      if (label !== undefined) {
        const message = `the last row of ${reading.label} is labelled ${describe(label)}, and is read as data`;
        reading.list('totals', { message });
      }
    }
    if (columns === undefined) return;
    const isMisread = (!isGuess || doubted >= 0) && (await this.#run(columns.misread())) >= 0;
    if (isMisread && !isGuess) throw this.check.error('ERR_FILE_FORMAT', `a file ${CHANGED}`);
    this.#kinds = await this.#run(columns.likelyKinds());
    if (!isMisread && this.#finishers === undefined) await this.#conclude(columns, this.#kinds);
    if (doubted >= 0) throw this.#misreadError(columns.tallies[doubted], this.#kinds[doubted] !== 'numbers');
    if (rows === 0 && empty !== undefined) yield empty;
  }

  /** For the first pass that has read every row with the right kinds. */
  async #conclude(columns: Columns, kinds: Kinds): Promise<void> {
    const { presumed, onNote } = this.options;
    columns.kinds = kinds;
    this.#logical = columns.logicalNames();
    this.#finishers = await this.#run(columns.judge(presumed));
    const byLine = (a: Listed, b: Listed): number => (a.problem.line ?? MAX_SIZE) - (b.problem.line ?? MAX_SIZE);
    const listed = this.#readings.map((reading) => [...reading.listed.values()].sort(byLine));
    this.#problems = listed.flat().map(({ problem }) => problem);
    if (onNote !== undefined) announce(listed, onNote);
  }

  #misreadError({ name, firstWord }: Tally, isText: boolean): Error {
    const pipe = this.#stored?.findIndex((stored) => !stored.canBeRead) ?? -1;
    if (pipe < 0) return new ReadAgain();
    const reading = this.#readings[pipe];
    const column = name === ROW_NAMES ? 'the row names' : `column ${describe(name)}`;
    const cause = firstWord === undefined ? '' : ` (line ${firstWord.line} has ${describe(firstWord.text)})`;
    return reading.fileError(
      `is a pipe, and cannot be read again now that its first rows have proved misleading about ${column}${cause}; ` +
        `list it in ${reading.option(isText ? 'text' : 'numeric')}, or save the input to a file`,
    );
  }
}
