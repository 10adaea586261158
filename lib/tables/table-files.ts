import type { Check } from '../checks/check.js';
import type { CsvTable } from '../csv/files.js';
import { DelimitedFiles } from './delimited-files.js';
import { datesIn } from './format.js';
import { checkTableOptions, libraryName } from './options.js';
import type { TableFilesOptions, TableReader } from './reader.js';
import type { Opened, TableInput } from './source.js';
import type { Context } from './table-file.js';

/** Tables of small integers shrink about this much. */
const GZIP_RATIO = 10;
/** The share of the progress that opening takes, for a format that reads its rows then. */
const OPENING_SHARE = 0.75;

/** One or more files of any formats, with the same columns, read as one table. */
export class TableFiles implements TableReader {
  readonly #context: Context;
  #opening: Promise<{ opened: Opened[]; reader: TableReader }> | undefined;

  constructor(
    check: Check,
    private readonly sources: readonly TableInput[],
    private readonly options: TableFilesOptions,
  ) {
    const { optionName = libraryName, signal } = options;
    const settings = checkTableOptions(check, options, optionName);
    this.#context = { check, settings, optionName, signal, presumed: new Set(options.presumed) };
  }

  /** @param onBytes Hears of the opening too, where one pass follows it. */
  async #open(onBytes?: TableFilesOptions['onBytes']): Promise<{ opened: Opened[]; reader: TableReader }> {
    const opened: Opened[] = [];
    let { options } = this;
    let share = 0;
    const onProgress = (fraction: number): void => {
      share = OPENING_SHARE;
      onBytes?.(share * (opened.length + fraction), this.sources.length);
    };
    for (const source of this.sources) opened.push(await source.open(this.#context, onProgress));
    if (onBytes !== undefined && share > 0)
      options = { ...options, onBytes: (done, total) => onBytes(share * (total ?? 0) + (1 - share) * done, total) };
    if (opened.every((each) => 'input' in each)) {
      const ofSheets = Object.fromEntries(opened.flatMap(datesIn).map((name) => [name, undefined]));
      const dates = { ...ofSheets, ...this.#context.settings.dates };
      return { opened, reader: new DelimitedFiles(this.#context, opened, { ...options, dates }) };
    }
    const { TypedFiles } = await import('./typed-files.js');
    return { opened, reader: new TypedFiles(this.#context, opened, options) };
  }

  async #reader(): Promise<TableReader> {
    this.#opening ??= this.#open();
    return (await this.#opening).reader;
  }

  /** Roughly what the wanted columns would take in memory, or else how much text the files hold. */
  async bytes(): Promise<number> {
    this.#opening ??= this.#open();
    const { wanted = () => true } = this.options;
    const sizes = (await this.#opening).opened.map((each, i) => {
      const { size, isGzipped, input } = this.sources[i];
      if ('table' in each && each.table.rows !== undefined)
        return 8 * each.table.rows * each.table.fields.filter(({ name }) => wanted(name)).length;
      if ('input' in each && each.input !== input && each.input.content !== undefined)
        return each.input.content.reduce((sum, { length }) => sum + length, 0);
      return isGzipped ? GZIP_RATIO * size : size;
    });
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  async header(): Promise<string[]> {
    return (await this.#reader()).header();
  }

  async readAll(): Promise<CsvTable> {
    this.#opening ??= this.#open(this.options.onBytes);
    return (await this.#reader()).readAll();
  }

  async *chunks(): AsyncGenerator<CsvTable> {
    yield* (await this.#reader()).chunks();
  }

  async confirmChunks(): Promise<void> {
    return (await this.#reader()).confirmChunks();
  }
}
