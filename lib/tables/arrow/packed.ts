// The library would unpack every buffer of a file in one call. It is given empty ones, which are filled when they are
// needed.
import { CompressionType, setCompressionCodec, tableFromIPC } from '@uwdata/flechette';
import { allocating, requireMemory } from '../../native/room.js';
import type { TableFile } from '../table-file.js';

const MAX_UNPACKED_BYTES = 2 ** 33;

interface Codec {
  /** The largest compression ratio that the format allows. */
  readonly expansion: number;
  /** Gives how much of `target` it filled. */
  unpack(packed: Uint8Array, target: Uint8Array, file: TableFile): Promise<number>;
}

const LZ4: Codec = {
  expansion: 255,
  async unpack(packed, target, file) {
    const { unpackFrame } = await import('./lz4-frame.js');
    return file.run(unpackFrame(packed, target));
  },
};

const ZSTD: Codec = {
  expansion: 2 ** 15,
  async unpack(packed, target, file) {
    const { unzstd } = await import('../zstd.js');
    const bytes = await unzstd(packed, target.length, file);
    target.set(bytes);
    return bytes.length;
  },
};

export class PackedBuffers {
  readonly #waiting = new Map<ArrayBufferLike, [Codec, Uint8Array]>();
  #bytes = 0;

  constructor(private readonly file: TableFile) {}

  decodeTable(pieces: Buffer[]): ReturnType<typeof tableFromIPC> {
    const register = (type: 0 | 1, codec: Codec): void =>
      setCompressionCodec(type, {
        decode: (packed, size) => this.#reserve(codec, packed, size),
        encode: (plain) => plain,
      });
    register(CompressionType.LZ4_FRAME, LZ4);
    register(CompressionType.ZSTD, ZSTD);
    try {
      return tableFromIPC(pieces, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
    } finally {
      // The library's registry would keep the file alive.
      for (const type of Object.values(CompressionType)) setCompressionCodec(type, null as never);
    }
  }

  /** Allocates the target of a compressed buffer, to be filled later. Its pages take no memory until then. */
  #reserve(codec: Codec, packed: Uint8Array, size: number): Uint8Array {
    const { file } = this;
    if (size < 0 || size > codec.expansion * packed.length)
      throw new Error('a buffer states a size that it cannot have');
    this.#bytes += size;
    if (this.#bytes > MAX_UNPACKED_BYTES)
      throw file.error(`unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 30} GiB`, 'ERR_TOO_LARGE');
    const target = allocating(file.check, () => new Uint8Array(new ArrayBuffer(size)));
    this.#waiting.set(target.buffer, [codec, packed]);
    return target;
  }

  async fill(views: readonly (ArrayBufferView | undefined)[]): Promise<void> {
    for (const view of views) {
      const waiting = view && this.#waiting.get(view.buffer);
      if (waiting === undefined || view === undefined) continue;
      const [[codec, packed], target] = [waiting, new Uint8Array(view.buffer)];
      requireMemory(this.file.check, this.file.label, target.length);
      if ((await codec.unpack(packed, target, this.file)) !== target.length)
        throw new Error('a buffer does not unpack to its stated size');
      this.#waiting.delete(view.buffer);
    }
  }
}
