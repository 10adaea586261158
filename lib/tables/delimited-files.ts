import { CsvFiles, type CsvTable } from '../csv/files.js';
import type { DelimitedTable, Remark } from './format.js';
import type { TableFilesOptions, TableReader } from './reader.js';
import { Problems } from './remarks.js';
import type { Context } from './table-file.js';

/** Text files, and sheets that were rendered as text. */
export class DelimitedFiles implements TableReader {
  readonly #files: CsvFiles;
  readonly #remarks: readonly Remark[];
  readonly #problems: Problems;

  constructor(
    private readonly context: Context,
    private readonly tables: readonly DelimitedTable[],
    private readonly options: TableFilesOptions,
  ) {
    this.#files = this.#open(options);
    this.#remarks = tables.flatMap(({ remarks = [] }) => remarks);
    this.#problems = new Problems(context, options.onNote);
  }

  #open(options: TableFilesOptions): CsvFiles {
    const inputs = this.tables.map(({ input }) => input);
    return new CsvFiles(this.context.check, inputs, options);
  }

  #withRemarks(table: CsvTable): CsvTable {
    this.#problems.addAbout(table.names, this.#remarks);
    return { ...table, problems: [...this.#problems.list, ...table.problems] };
  }

  async header(): Promise<string[]> {
    for await (const { header } of this.#open({ ...this.options, wanted: () => false, dropsRowNames: true }).chunks())
      return header;
    return [];
  }

  async readAll(): Promise<CsvTable> {
    return this.#withRemarks(await this.#files.readAll());
  }

  async *chunks(): AsyncGenerator<CsvTable> {
    for await (const chunk of this.#files.chunks()) yield this.#withRemarks(chunk);
  }

  confirmChunks(): Promise<void> {
    return this.#files.confirmChunks();
  }
}
