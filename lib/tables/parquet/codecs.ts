import { promisify } from 'node:util';
import type { ZlibOptions } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { snappyUncompressor } from 'hysnappy';
import type { TableFile } from '../table-file.js';

/** Unpacks a page that should come to `size` bytes. */
export type Unpack = (packed: Uint8Array, size: number, file: TableFile) => Uint8Array | Promise<Uint8Array>;

/** WebAssembly's memory never shrinks, so a larger page gets an instance that does not outlive it. */
const MAX_SHARED_BYTES = 2 ** 23;

let sharedSnappy: ReturnType<typeof snappyUncompressor> | undefined;

function plainSnappy(packed: Uint8Array, size: number): Uint8Array {
  const page = new Uint8Array(size);
  snappyUncompress(packed, page);
  return page;
}

/** WebAssembly is absent under --jitless, and cannot reserve its addresses under `ulimit -v`. */
function newSnappy(): typeof plainSnappy {
  try {
    return snappyUncompressor();
  } catch {
    return plainSnappy;
  }
}

function unsnappy(packed: Uint8Array, size: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  if (readVarInt({ view, offset: 0 }) !== size) throw new Error('a page does not unpack to its stated size');
  if (size > MAX_SHARED_BYTES) return newSnappy()(packed, size);
  // Damaged data may leave an instance in any state, so it is kept only after a success.
  const unpack = sharedSnappy ?? newSnappy();
  sharedSnappy = undefined;
  const page = unpack(packed, size);
  sharedSnappy = unpack;
  return page;
}

function withZlib(method: 'gunzip' | 'brotliDecompress'): Unpack {
  return async (packed, size) => {
    const zlib = await import('node:zlib');
    const unpack: (packed: Uint8Array, options: ZlibOptions) => Promise<Buffer> = promisify(zlib[method]);
    return unpack(packed, { maxOutputLength: size, chunkSize: Math.max(size, 64) });
  };
}

const CODECS: Partial<Record<CompressionCodec, Unpack>> = {
  UNCOMPRESSED: (packed) => packed,
  SNAPPY: unsnappy,
  GZIP: withZlib('gunzip'),
  BROTLI: withZlib('brotliDecompress'),
  ZSTD: async (packed, size, file) => (await import('../zstd.js')).unzstd(packed, size, file),
  LZ4: async (packed, size) => (await import('./lz4.js')).decompressLz4(packed, size),
  LZ4_RAW: async (packed, size) => (await import('./lz4.js')).decompressLz4Raw(packed, size),
};

/** Undefined for a method that is not supported. */
export function unpackerFor(codec: CompressionCodec): Unpack | undefined {
  return CODECS[codec];
}
