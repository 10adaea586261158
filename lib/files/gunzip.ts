// A gzip file is a run of members (RFC 1952). Node's own reader takes a zero byte after one for the end of the file, and
// does not say where a member ends, so the members are walked here and zlib only inflates them.
import { crc32, createInflateRaw, gunzip, type Zlib } from 'node:zlib';
import { type ByteSource, fill, PIECE_BYTES, type Refuse } from './bytes.js';

/** The two bytes that identify gzip, and the only method of compression. */
const MEMBER_START = Buffer.of(0x1f, 0x8b, 8);
const FIXED_HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const Flag = { headerChecksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;
/** The extra field of a bgzip block starts with its name and its length. */
const BGZIP_FIELD = Buffer.from('BC\x02\0', 'latin1');
/** Bounds the memory that a batch of highly compressed members takes. */
const MAX_BATCH_BYTES = 16 * 2 ** 20;

const CUT_SHORT = 'is a gzip file that is cut short (truncated)';
const damaged = (cause: string): string => `is a damaged gzip file (${cause})`;

/** Whole members, and how many bytes they took. Undefined where `bytes` are anything else, or unpack to too much. */
function unpackBatch(bytes: Buffer): Promise<{ output: Buffer; used: number } | undefined> {
  return new Promise((resolve) => {
    gunzip(bytes, { info: true, chunkSize: 4 * PIECE_BYTES, maxOutputLength: MAX_BATCH_BYTES }, (error, result) => {
      if (error) return resolve(undefined);
      // Node's types leave out what `info` does to the result.
      const { buffer, engine } = result as unknown as { buffer: Buffer; engine: Zlib };
      resolve({ output: buffer, used: engine.bytesWritten });
    });
  });
}

class MemberReader {
  /** Read from the source, but not yet used. */
  #ahead: Buffer = Buffer.alloc(0);
  #bytesRead = 0;
  /** The next piece, which is read while the current one is inflated. */
  #nextPiece: Promise<Buffer> | undefined;

  constructor(
    private readonly source: ByteSource,
    private readonly refuse: Refuse,
  ) {}

  get #position(): number {
    return this.#bytesRead - this.#ahead.length;
  }

  /** Whether `count` more bytes exist, in which case `#ahead` holds them. `count` is at most one piece. */
  async #has(count: number): Promise<boolean> {
    if (this.#ahead.length >= count) return true;
    const piece = await (this.#nextPiece ?? this.#readPiece());
    this.#nextPiece = this.#readPiece();
    // Its failure is met when it is awaited, if it ever is.
    this.#nextPiece.catch(() => {});
    this.#ahead = this.#ahead.length === 0 ? piece : Buffer.concat([this.#ahead, piece]);
    this.#bytesRead += piece.length;
    return this.#ahead.length >= count;
  }

  #readPiece(): Promise<Buffer> {
    return fill(this.source, Buffer.allocUnsafe(PIECE_BYTES));
  }

  #consume(count: number): Buffer {
    const passed = this.#ahead.subarray(0, count);
    this.#ahead = this.#ahead.subarray(count);
    return passed;
  }

  async #take(count: number): Promise<Buffer> {
    if (!(await this.#has(count))) throw this.refuse(CUT_SHORT);
    return this.#consume(count);
  }

  /** Skips to the next byte for which `stops` is true. False if the file ends first. */
  async #skipUntil(stops: (byte: number) => boolean): Promise<boolean> {
    while (await this.#has(1)) {
      const at = this.#ahead.findIndex(stops);
      this.#consume(at < 0 ? this.#ahead.length : at);
      if (at >= 0) return true;
    }
    return false;
  }

  /** Gives whether the member is a block of bgzip. */
  async #skipHeader(): Promise<boolean> {
    await this.#has(FIXED_HEADER_BYTES);
    if (!this.#ahead.subarray(0, 2).every((byte, i) => byte === MEMBER_START[i]))
      throw this.refuse(`has trailing bytes that are not gzip, after ${this.#position} bytes that are`);
    const [, , method, flags] = await this.#take(FIXED_HEADER_BYTES);
    if (method !== MEMBER_START[2] || flags & Flag.reserved) throw this.refuse(damaged('unknown method or flags'));
    const extra = flags & Flag.extra ? await this.#take((await this.#take(2)).readUInt16LE()) : undefined;
    for (const text of [Flag.name, Flag.comment]) {
      if (!(flags & text)) continue;
      await this.#skipUntil((byte) => byte === 0);
      await this.#take(1);
    }
    if (flags & Flag.headerChecksum) await this.#take(2);
    return extra?.subarray(0, BGZIP_FIELD.length).equals(BGZIP_FIELD) ?? false;
  }

  /** Inflates one member's data, and stops at its trailer. */
  async *#inflate(): AsyncGenerator<Buffer> {
    const engine = createInflateRaw({ chunkSize: PIECE_BYTES });
    let piece: Buffer = Buffer.alloc(0);
    let given = 0;
    const feed = async (): Promise<void> => {
      // The engine leaves bytes unused only once its data have ended.
      while (engine.bytesWritten === given && !engine.destroyed) {
        if (!(await this.#has(1))) throw this.refuse(CUT_SHORT);
        piece = this.#consume(this.#ahead.length);
        given += piece.length;
        await new Promise((resolve) => engine.write(piece, resolve));
      }
    };
    feed().catch((error: Error) => engine.destroy(error));
    try {
      yield* engine;
    } catch (error) {
      const { code, message } = (error ?? {}) as NodeJS.ErrnoException;
      throw code === 'Z_DATA_ERROR' ? this.refuse(damaged(message)) : error;
    }
    this.#ahead = piece.subarray(piece.length - (given - engine.bytesWritten));
  }

  /** Unpacks one member, and gives whether another must follow it: bgzip ends a file with an empty block. */
  async *#member(): AsyncGenerator<Buffer, boolean> {
    const isBgzip = await this.#skipHeader();
    let [checksum, size] = [0, 0];
    for await (const piece of this.#inflate()) {
      checksum = crc32(piece, checksum);
      size += piece.length;
      yield piece;
    }
    const trailer = await this.#take(TRAILER_BYTES);
    if (trailer.readUInt32LE(0) !== checksum) throw this.refuse(damaged('wrong checksum'));
    if (trailer.readUInt32LE(4) !== size % 2 ** 32) throw this.refuse(damaged('wrong length'));
    return isBgzip && size > 0;
  }

  async *pieces(): AsyncGenerator<Buffer> {
    let needsMore = false;
    let failedBatchEnd = 0;
    while (await this.#skipUntil((byte) => byte !== 0)) {
      // Starting zlib for each small member would be slow. So everything before the last apparent start of a member is
      // unpacked in one call. That never includes the file's last member, and a failure is retried one member at a
      // time.
      await this.#has(PIECE_BYTES / 2);
      const end = this.#position < failedBatchEnd ? 0 : this.#ahead.lastIndexOf(MEMBER_START);
      const batch = end > 0 ? await unpackBatch(this.#ahead.subarray(0, end)) : undefined;
      if (batch === undefined) {
        failedBatchEnd = Math.max(failedBatchEnd, this.#position + end);
        needsMore = yield* this.#member();
      } else {
        this.#consume(batch.used);
        yield batch.output;
      }
    }
    if (needsMore) throw this.refuse('is a bgzip file that is cut short (truncated): it lacks the end-of-file marker');
  }
}

/** All that the members of a gzip file hold. Zero bytes may pad any of them. */
export function gunzipped(source: ByteSource, refuse: Refuse): AsyncGenerator<Buffer> {
  return new MemberReader(source, refuse).pieces();
}
