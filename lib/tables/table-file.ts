import { constants } from 'node:buffer';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { EigenstatError, ErrorCode } from '../errors.js';
import { type ByteSource, fill, PIECE_BYTES, prepend } from '../files/bytes.js';
import { storedText, unzip } from '../files/stored-text.js';
import { type FileVersion, UnchangedFile } from '../files/unchanged.js';
import { allocating, requireMemory, watchGrowth } from '../native/room.js';
import { awaitSteps, pause, type Steps } from '../native/steps.js';
import type { TableOptionName, TableOptions, TableSettings } from './options.js';

/** Of a file that is held in memory whole. Node 20 has no larger Buffer. */
const MAX_WHOLE_BYTES = Math.min(2 ** 32, constants.MAX_LENGTH);
/** One call of the system reads no more than 2 GiB, and cannot be cancelled. */
const MAX_READ_BYTES = 2 ** 26;

/** What all the files of one reading share. */
export interface Context {
  readonly check: Check;
  readonly settings: TableSettings;
  readonly optionName: TableOptionName;
  readonly signal: AbortSignal | undefined;
  /** The columns that are read as numbers because a model needs that, and not because the user listed them. */
  readonly presumed: ReadonlySet<string>;
}

/** Continues a sentence that starts with a file or a row. Its count of days would give a meaningless prediction. */
export function datesForNumbers(name: string, optionName: TableOptionName): string {
  return (
    `has dates in column ${describe(name)}, where the model was fitted with numbers; ` +
    `if those were counts of days, list the column in the option ${optionName('numeric')}`
  );
}

/** A file on disk, or what came through a pipe. */
export type Stored =
  { readonly path: string; readonly version: FileVersion | undefined; readonly size: number } | Buffer;

function* joinInto(whole: Buffer, pieces: readonly Uint8Array[]): Steps<Buffer> {
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
    yield* pause();
  }
  return whole;
}

/** A file as a format reads it. It gives the bytes of one version, or fails. */
export class TableFile implements Context {
  readonly check: Check;
  readonly settings: TableSettings;
  readonly optionName: TableOptionName;
  readonly signal: AbortSignal | undefined;
  readonly presumed: ReadonlySet<string>;
  /** Hears how much of this file a pass has read. */
  onProgress: ((fraction: number) => void) | undefined;
  /** What `onProgress` threw, if anything. */
  #interruption: { reason: unknown } | undefined;
  #stored: Stored;
  #opening: Promise<UnchangedFile> | undefined;

  /** @param head The first few thousand bytes, after any gzip is undone. */
  constructor(
    context: Context,
    readonly label: string,
    stored: Stored,
    readonly head: Buffer,
    private isGzipped: boolean = false,
  ) {
    this.check = context.check;
    this.settings = context.settings;
    this.optionName = context.optionName;
    this.signal = context.signal;
    this.presumed = context.presumed;
    this.#stored = stored;
  }

  /** Of what `read` gives. */
  get size(): number {
    return Buffer.isBuffer(this.#stored) ? this.#stored.length : this.#stored.size;
  }

  /** "the option sheet" */
  option(name: keyof TableOptions): string {
    return `the option ${this.optionName(name)}`;
  }

  /** `problem` continues a sentence that starts with the file. */
  readonly error = (problem: string, code: ErrorCode = 'ERR_FILE_FORMAT'): EigenstatError =>
    this.check.error(code, `${this.label} ${problem}`);

  report(fraction: number): void {
    try {
      this.onProgress?.(fraction);
    } catch (reason) {
      this.#interruption = { reason };
      throw reason;
    }
  }

  /** Whether the caller threw this, through the signal or when told of progress. */
  isInterruption(thrown: unknown): boolean {
    return [this.#interruption, this.signal?.aborted ? this.signal : undefined].some(
      (each) => each && each.reason === thrown,
    );
  }

  /** Runs work on the main thread, between turns of the event loop. */
  run<Result>(steps: Steps<Result>): Promise<Result> {
    return awaitSteps(this.check, steps, { signal: this.signal });
  }

  /** Bytes that are not zeroed, in a buffer of their own. */
  allocate(length: number): Buffer {
    requireMemory(this.check, this.label, length);
    return allocating(this.check, () => Buffer.allocUnsafeSlow(length));
  }

  /** New bytes, which are fewer than `length` only at the end of the file. */
  async read(position: number, length: number): Promise<Buffer> {
    const bytes = this.allocate(Math.max(0, Math.min(length, this.size - position)));
    return fill(this.#from(position), bytes);
  }

  /** The whole file, with any gzip undone. It must not be written to. */
  async all(): Promise<Buffer> {
    if (this.isGzipped) await this.unpack();
    if (Buffer.isBuffer(this.#stored)) return this.#stored;
    this.#requireFewBytes(this.size);
    return this.read(0, this.size);
  }

  /** The file's bytes in order, with any gzip undone. It reports the progress. */
  async *pieces(): AsyncGenerator<Buffer> {
    const { head, rest } = await unzip(this.#from(0, true), this.error);
    yield* piecesOf(prepend(head, rest));
  }

  /** The same as text, from UTF-8 or UTF-16. */
  text(): AsyncGenerator<string> {
    return storedText(this.#from(0, true), this.error);
  }

  /** Undoes gzip into memory, so that `read` can go anywhere in what it holds. */
  async unpack(): Promise<void> {
    if (this.isGzipped) await this.hold(this.pieces());
    this.isGzipped = false;
  }

  /** Takes these bytes for the file's from now on. */
  async hold(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const keep = watchGrowth(this.check, this.label, requireMemory);
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of source) {
      size += piece.length;
      this.#requireFewBytes(size);
      keep(piece.length);
      pieces.push(piece);
    }
    this.#stored = await this.run(joinInto(this.allocate(size), pieces));
  }

  /** A later read opens the file again. */
  async close(): Promise<void> {
    const opening = this.#opening;
    this.#opening = undefined;
    await opening?.then(
      (file) => file.close(),
      () => {},
    );
  }

  #requireFewBytes(size: number): void {
    if (size > MAX_WHOLE_BYTES)
      throw this.error(`is larger than the ${MAX_WHOLE_BYTES} bytes that can be read whole`, 'ERR_TOO_LARGE');
  }

  #from(start: number, reports: boolean = false): ByteSource {
    const stored = this.#stored;
    const { size } = this;
    let position = start;
    if (!Buffer.isBuffer(stored)) this.#opening ??= UnchangedFile.open(stored.path, this.error, stored.version);
    const opening = Buffer.isBuffer(stored) ? undefined : this.#opening;
    // Its failure is met by the first read, if there is one.
    opening?.catch(() => {});
    return {
      read: async (target) => {
        this.signal?.throwIfAborted();
        const part = target.subarray(0, MAX_READ_BYTES);
        const file = await opening;
        const count = file
          ? await file.readUnchecked(part, position)
          : (stored as Buffer).copy(part, 0, Math.min(position, size));
        await (file ? file.requireUnchanged(this.error) : new Promise(setImmediate));
        position += count;
        if (reports) this.report(position / size);
        return count;
      },
    };
  }
}

export async function* piecesOf(source: ByteSource): AsyncGenerator<Buffer> {
  for (;;) {
    const piece = await fill(source, Buffer.allocUnsafe(PIECE_BYTES));
    if (piece.length === 0) return;
    yield piece;
  }
}
