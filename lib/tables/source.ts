import type { Check } from '../checks/check.js';
import type { CsvInput } from '../csv/files.js';
import { CSV_OPTIONS, checkCsvOptions, libraryOption } from '../csv/options.js';
import { Reading } from '../csv/reading.js';
import { StoredFile } from '../csv/source.js';
import { unpack } from '../csv/unpack.js';
import { fill, fromPieces, prepend, type Refuse } from '../files/bytes.js';
import { startsAsGzip } from '../files/gzip.js';
import { UnchangedFile } from '../files/unchanged.js';
import { requireMemory, watchGrowth } from '../native/room.js';
import { asDamage } from './damage.js';
import type { DelimitedTable, TypedTable } from './format.js';
import { FORMATS, type KnownFormat } from './formats.js';
import type { TableOptionName, TableOptions } from './options.js';
import { type Context, piecesOf, type Stored, TableFile } from './table-file.js';

const HEAD_BYTES = 4096;
/** Those that every format takes. */
const COMMON_OPTIONS: readonly (keyof TableOptions)[] = ['columns', 'text', 'numeric', 'dates', 'missing', 'strict'];

/** A table that has been opened with some options. */
export type Opened = DelimitedTable | { readonly table: TypedTable; readonly file: TableFile; readonly format: string };

/** Damage is left for the file's reader to report. */
async function unzippedHead(head: Buffer): Promise<Buffer> {
  if (!startsAsGzip(head)) return head;
  const { constants, gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, 16 * HEAD_BYTES);
  } catch {
    return head;
  }
}

const formatOf = (head: Buffer): KnownFormat | undefined => FORMATS.find(({ matches }) => matches(head));

async function* only(bytes: Buffer): AsyncGenerator<Buffer> {
  yield bytes;
}

/** A file or a pipe whose format is known. */
export class TableInput {
  #opened: readonly [key: string, Promise<Opened>] | undefined;

  /** @param format Undefined for delimited text. */
  private constructor(
    readonly input: CsvInput,
    readonly size: number,
    private readonly head: Buffer,
    readonly isGzipped: boolean,
    private readonly format: KnownFormat | undefined,
  ) {}

  /** Looks at the first bytes. All that comes through a pipe is kept. */
  static async identify(check: Check, input: CsvInput, signal?: AbortSignal): Promise<TableInput> {
    signal?.throwIfAborted();
    const { path, label } = input;
    const refuse: Refuse = (problem) => check.error('ERR_FILE_FORMAT', `${label} ${problem}`);
    const stored = await StoredFile.at(path, refuse, input.version);
    const source = await stored.open(undefined, signal);
    try {
      const start = await fill(source, Buffer.alloc(HEAD_BYTES));
      const head = await unzippedHead(start);
      const [isGzipped, format] = [startsAsGzip(start), formatOf(head)];
      if (source instanceof UnchangedFile)
        return new TableInput({ ...input, version: source.version }, source.size, head, isGzipped, format);
      // A device may never end, so refuse binary data before reading it all.
      if (format === undefined && !isGzipped) {
        const reading = new Reading(check, checkCsvOptions(check, {}, libraryOption), label, libraryOption, signal);
        await unpack(fromPieces(only(start)), reading);
      }
      const keep = watchGrowth(check, label, requireMemory);
      const content: Buffer[] = [];
      for await (const piece of piecesOf(prepend(start, source))) {
        keep(piece.length);
        content.push(piece);
      }
      const size = content.reduce((sum, { length }) => sum + length, 0);
      return new TableInput({ ...input, content }, size, head, isGzipped, format);
    } finally {
      await source.close();
    }
  }

  /** Refuses an option that none of the sources has a use for. */
  static async requireSuitable(
    check: Check,
    sources: readonly TableInput[],
    given: TableOptions,
    optionName: TableOptionName,
  ): Promise<void> {
    const taken = new Set(COMMON_OPTIONS);
    if (given.numeric !== undefined) taken.add('decimal');
    for (const { format } of sources)
      for (const option of format === undefined ? CSV_OPTIONS : (await format.load()).options) taken.add(option);
    const stray = [...CSV_OPTIONS, 'sheet' as const].find(
      (option) => given[option] !== undefined && !taken.has(option),
    );
    if (stray === undefined) return;
    const [{ input, format }] = sources;
    const kind =
      format === undefined ? 'delimited text' : `${/^[AEIOU]/.test(format.name) ? 'an' : 'a'} ${format.name}`;
    const name = given[stray] === false ? optionName(stray, false).replace('the option ', '') : optionName(stray);
    throw check.error('ERR_VALUE', `${input.label} is ${kind}, to which the option ${name} does not apply`);
  }

  /**
   * The work is kept for a further call with the same options.
   * @param onProgress Hears only from a format that reads the rows in order to open a file.
   */
  open(context: Context, onProgress?: (fraction: number) => void): Promise<Opened> {
    const key = JSON.stringify(context.settings);
    if (this.#opened?.[0] !== key) this.#opened = [key, this.#open(context, onProgress)];
    return this.#opened[1];
  }

  async #open(context: Context, onProgress: TableFile['onProgress']): Promise<Opened> {
    const { input, format } = this;
    if (format === undefined) return { input };
    const stored: Stored = { path: input.path, version: input.version, size: this.size };
    const file = new TableFile(context, input.label, stored, this.head, this.isGzipped);
    try {
      if (input.content !== undefined) await file.hold(input.content);
      if (!format.isSequential) await file.unpack();
      file.onProgress = onProgress;
      const table = await (await format.load()).open(file);
      return 'input' in table ? table : { table, file, format: format.name };
    } catch (error) {
      throw asDamage(error, file, format.name);
    } finally {
      await file.close();
    }
  }
}
