import { type ByteSource, fromPieces, PIECE_BYTES, piecesOf } from './bytes.js';
import type { Pieces } from './write-whole.js';

/** Makes the error for a fault of a whole file. `problem` continues a sentence that starts with the file. */
export type Refuse = (problem: string) => Error;

async function* gzipped(pieces: Pieces): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // A failure destroys the last stream, and so reaches its reader.
  yield* pipeline(Readable.from(pieces), createGzip({ chunkSize: PIECE_BYTES }), () => {});
}

/** The pieces as a file of this name holds them: compressed where it ends in .gz. */
export function storedAs(path: string, pieces: Pieces): Pieces {
  return /\.gz$/i.test(path) ? gzipped(pieces) : pieces;
}

export function startsAsGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export async function gunzip(source: ByteSource, refuse: Refuse): Promise<ByteSource> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // A failure destroys the last stream, and so reaches its reader.
  const stream = pipeline(piecesOf(source), createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  async function* unpacked(): AsyncGenerator<Buffer> {
    try {
      yield* stream;
    } catch (error) {
      const { code, message } = (error ?? {}) as NodeJS.ErrnoException;
      if (code === 'Z_BUF_ERROR') throw refuse('is a gzip file that is cut short (truncated)');
      throw code === 'Z_DATA_ERROR' ? refuse(`is a damaged gzip file (${message})`) : error;
    }
  }
  return fromPieces(unpacked());
}
