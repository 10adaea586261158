import { crc32 } from 'node:zlib';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import type { TableFile } from '../table-file.js';
import { MAX_EXPANSION, MAX_PART_BYTES, SMALL_PART_BYTES } from './limits.js';

/** More than an empty part takes when it is packed. */
const EMPTY_PART_BYTES = 16;
/** A sheet is unpacked twice, to choose it and to survey it. The limit on expansion covers all the parts together. */
const READINGS = 2;

/** A zip archive, whose parts are held to the limits before they are unpacked, and to their checksums after. */
export class Archive {
  #unpacked = 0;

  private constructor(
    private readonly file: TableFile,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async of(file: TableFile, bytes: Buffer): Promise<Archive> {
    const zip = await fromBufferPromise(bytes).catch(() => {
      throw file.error('is cut short or damaged: it starts as a workbook or a zip archive, but does not end as one');
    });
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) {
      file.signal?.throwIfAborted();
      entries.set(entry.fileName, entry);
    }
    return new Archive(file, zip, entries);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** Unpacked, as the archive declares it. Unpacking fails as soon as it gives more. */
  sizeOf(name: string): number {
    return this.#entry(name).uncompressedSize;
  }

  #entry(name: string): Entry {
    const { file } = this;
    const entry = this.entries.get(name);
    if (entry === undefined) throw file.error(`is damaged: it lacks its part ${name}`);
    if (entry.isEncrypted()) throw file.error('is a zip archive with a password; unpack it first');
    const { uncompressedSize: size, compressedSize } = entry;
    if (size > MAX_PART_BYTES)
      throw file.error(`unpacks to more than the limit of ${MAX_PART_BYTES / 2 ** 30} GiB in ${name}`, 'ERR_TOO_LARGE');
    if (size > Math.max(SMALL_PART_BYTES, MAX_EXPANSION * compressedSize))
      throw file.error(`expands by more than the limit of ${MAX_EXPANSION} times in ${name}`, 'ERR_TOO_LARGE');
    // The library that reads the cells takes a size of 0 for none, and would unpack without a bound.
    if (size === 0 && compressedSize > EMPTY_PART_BYTES) throw file.error(`is damaged: its part ${name} has no size`);
    return entry;
  }

  async *pieces(name: string): AsyncGenerator<Buffer> {
    const entry = this.#entry(name);
    let checksum = 0;
    for await (const piece of await this.zip.openReadStreamPromise(entry)) {
      this.file.signal?.throwIfAborted();
      this.#unpacked += piece.length;
      if (this.#unpacked > READINGS * (SMALL_PART_BYTES + MAX_EXPANSION * this.zip.fileSize))
        throw this.file.error(`expands by more than the limit of ${MAX_EXPANSION} times`, 'ERR_TOO_LARGE');
      checksum = crc32(piece, checksum);
      yield piece;
    }
    if (checksum !== entry.crc32) throw this.file.error(`is damaged: its part ${name} fails its checksum`);
  }

  async read(name: string): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.pieces(name)) pieces.push(piece);
    return Buffer.concat(pieces);
  }
}
