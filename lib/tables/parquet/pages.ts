import type { ColumnMetaData, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { describe } from '../../checks/describe.js';
import { requireMemory } from '../../native/room.js';
import type { TableFile } from '../table-file.js';
import { type Unpack, unpackerFor } from './codecs.js';
import { MAX_PAGE_BYTES } from './limits.js';

/** Extra bytes read with each page, to cover the next header. A header with long statistics takes further reads. */
const HEADER_BYTES = 2 ** 12;
const MAX_HEADER_BYTES = 2 ** 24;
/** Some writers repeat a column's description after its pages. */
const MAX_GAP_BYTES = 2 ** 9;
const MAX_RUN_BYTES = 2 ** 20;

/** A page that has been unpacked. */
export interface Page {
  readonly header: PageHeader;
  /** For the second version of data pages, which keeps them apart: which cells are not missing. */
  readonly levels: Uint8Array | undefined;
  readonly body: Uint8Array;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0;

/** The pages of one column in one row group. No more of them are in memory than a page, or a read of `readBytes`. */
export class Pages {
  readonly #unpack: Unpack;
  readonly #end: number;
  /** Where `#ahead` starts in the file. */
  #position: number;
  #ahead: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly file: TableFile,
    private readonly chunk: ColumnMetaData,
    private readonly readBytes: number,
  ) {
    const [dictionary, data] = [Number(chunk.dictionary_page_offset ?? 0), Number(chunk.data_page_offset)];
    // Some writers give 0 for a page that is absent.
    this.#position = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
    this.#end = this.#position + Number(chunk.total_compressed_size);
    if (!(this.#position >= 0 && this.#end >= this.#position && this.#end <= file.size))
      throw new Error('its pages lie outside the file');
    this.#unpack = unpackerFor(chunk.codec) as Unpack;
  }

  /**
   * Reads small adjacent columns in one call. A file with many columns or small row groups would need a call for each.
   */
  static async readShort(file: TableFile, all: readonly Pages[]): Promise<void> {
    const short = all.filter((pages) => pages.#end - pages.#position <= Math.max(pages.readBytes, 2 * HEADER_BYTES));
    for (let first = 0, last = 0; first < short.length; first = ++last) {
      const start = short[first].#position;
      const follows = (next: Pages | undefined, end: number): boolean =>
        next !== undefined &&
        next.#position >= end &&
        next.#position - end <= MAX_GAP_BYTES &&
        end - start < MAX_RUN_BYTES;
      while (follows(short[last + 1], short[last].#end)) last++;
      if (last === first) continue;
      const { buffer } = await file.read(start, short[last].#end - start);
      for (const pages of short.slice(first, last + 1))
        pages.#ahead = new Uint8Array(buffer, pages.#position - start, pages.#end - pages.#position);
    }
  }

  get hasMore(): boolean {
    return this.#position < this.#end;
  }

  async next(): Promise<Page> {
    const header = await this.#header();
    const { compressed_page_size: packedSize, uncompressed_page_size: size, data_page_header_v2: second } = header;
    if (!isSize(size) || !isSize(packedSize) || packedSize > this.#end - this.#position)
      throw new Error('a page has an impossible size');
    if (Math.max(size, packedSize) > MAX_PAGE_BYTES)
      throw this.file.error(
        `has a page of more than ${MAX_PAGE_BYTES} bytes in column ${describe(this.chunk.path_in_schema[0])}`,
        'ERR_TOO_LARGE',
      );
    await this.#fetch(packedSize);
    const packed = this.#take(packedSize);
    if (header.crc !== undefined && (await import('node:zlib')).crc32(packed) !== header.crc >>> 0)
      throw new Error('a page has the wrong checksum');
    if (second === undefined) return { header, levels: undefined, body: await this.#unpacked(packed, size) };

    const start = second.repetition_levels_byte_length;
    const end = start + second.definition_levels_byte_length;
    if (!(start >= 0 && end >= start && end <= Math.min(size, packedSize)))
      throw new Error('a page has an impossible size');
    const body = packed.subarray(end);
    const levels = packed.subarray(start, end);
    return { header, levels, body: second.is_compressed ? await this.#unpacked(body, size - end) : body };
  }

  async #unpacked(packed: Uint8Array, size: number): Promise<Uint8Array> {
    if (size === 0) return new Uint8Array(0);
    requireMemory(this.file.check, this.file.label, size);
    const body = await this.#unpack(packed, size, this.file);
    if (body.length !== size) throw new Error('a page does not unpack to its stated size');
    return body;
  }

  async #header(): Promise<PageHeader> {
    if (!this.hasMore) throw new Error('it has fewer cells than its row group has rows');
    for (let wanted = 1; ; wanted = 4 * this.#ahead.length) {
      await this.#fetch(wanted);
      const reader = { view: viewOf(this.#ahead), offset: 0 };
      try {
        const header = parquetHeader(reader);
        this.#take(reader.offset);
        return header;
      } catch (cause) {
        if (this.#ahead.length >= Math.min(MAX_HEADER_BYTES, this.#end - this.#position))
          throw new Error("a page's header cannot be read", { cause });
      }
    }
  }

  async #fetch(count: number): Promise<void> {
    if (this.#ahead.length >= count) return;
    const length = Math.min(Math.max(count + HEADER_BYTES, this.readBytes), this.#end - this.#position);
    const { buffer } = await this.file.read(this.#position, length);
    this.#ahead = new Uint8Array(buffer);
  }

  #take(count: number): Uint8Array {
    const taken = this.#ahead.subarray(0, count);
    this.#ahead = this.#ahead.subarray(count);
    this.#position += count;
    return taken;
  }
}
