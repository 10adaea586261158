import { constants, open as openDescriptor, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { fromPieces, type OpenSource, type Refuse } from '../files/bytes.js';
import { isWindowsPipe, isWindowsStream, STANDARD_INPUT } from '../files/paths.js';
import { type FileVersion, UnchangedFile } from '../files/unchanged.js';
import { unlessAborted } from '../native/job.js';

function fromStream(stream: NodeJS.ReadableStream & { destroy(): unknown }): OpenSource {
  return { ...fromPieces(stream as AsyncIterable<Buffer>), close: async () => void stream.destroy() };
}

/** Reads through the event loop, since a blocked read would hold one of libuv's threads and keep the process alive. */
async function openNamedPipe(path: string): Promise<OpenSource> {
  const { connect, Socket } = await import('node:net');
  if (isWindowsPipe(path)) {
    return new Promise((resolve, reject) => {
      const pipe = connect(path, () => resolve(fromStream(pipe))).on('error', reject);
    });
  }
  // Only Linux waits for the first writer of a pipe that was opened without blocking.
  const flags = constants.O_RDONLY | (process.platform === 'linux' ? constants.O_NONBLOCK : 0);
  const fd = await promisify(openDescriptor)(path, flags);
  return fromStream(new Socket({ fd, readable: true, writable: false }));
}

/**
 * A path that may be read several times over, even where it is a pipe, if it is asked to keep what it reads. Every
 * reading gives the same bytes, or fails.
 */
export class StoredFile {
  /** Undefined for a pipe. */
  readonly size: number | undefined;
  readonly #path: string;
  readonly #isNamedPipe: boolean;
  readonly #refuse: Refuse;
  #version: FileVersion | undefined;
  #isSpent = false;
  #kept: readonly Uint8Array[] | undefined;

  private constructor(
    path: string,
    stats: Stats | undefined,
    refuse: Refuse,
    version: FileVersion | undefined,
    bytes?: readonly Uint8Array[],
  ) {
    this.#kept = bytes;
    this.#refuse = refuse;
    this.#version = version;
    this.#path = path;
    this.#isNamedPipe = stats?.isFIFO() ?? true;
    this.size = stats?.isFile() ? stats.size : bytes?.reduce((sum, { length }) => sum + length, 0);
  }

  /** @param version What the file must still be; by default, what it is when first opened. */
  static async at(path: string, refuse: Refuse, version?: FileVersion): Promise<StoredFile> {
    return new StoredFile(path, isWindowsStream(path) ? undefined : await stat(path), refuse, version);
  }

  /** Bytes that are in memory already. */
  static of(bytes: readonly Uint8Array[], refuse: Refuse): StoredFile {
    return new StoredFile('', undefined, refuse, undefined, bytes);
  }

  get canBeRead(): boolean {
    return !this.#isSpent || this.#kept !== undefined;
  }

  /** @param keep Where a pipe's bytes are to be kept, it is told of them first, and may refuse. */
  async open(keep: ((bytes: number) => void) | undefined, signal: AbortSignal | undefined): Promise<OpenSource> {
    if (this.#kept !== undefined) return { ...fromPieces(replay(this.#kept)), close: async () => {} };
    if (this.size !== undefined) return this.#openFile();
    this.#isSpent = true;
    const opening = this.#openPipe();
    const pipe = await unlessAborted(opening, signal).catch((reason: unknown) => {
      opening.then((late) => late.close()).catch(() => {});
      throw reason;
    });
    const kept: Uint8Array[] = [];
    return {
      read: async (target) => {
        const count = await unlessAborted(pipe.read(target), signal);
        if (keep === undefined) return count;
        keep(count);
        kept.push(Buffer.from(target.subarray(0, count)));
        if (count === 0) this.#kept = kept;
        return count;
      },
      close: () => pipe.close(),
    };
  }

  async #openFile(): Promise<OpenSource> {
    const file = await UnchangedFile.open(this.#path, this.#refuse, this.#version);
    this.#version = file.version;
    return file;
  }

  async #openPipe(): Promise<OpenSource> {
    // Standard input may be a socket, which cannot be opened by its path.
    if (this.#path === STANDARD_INPUT) return fromStream(process.stdin);
    return this.#isNamedPipe ? openNamedPipe(this.#path) : this.#openFile();
  }
}

async function* replay(pieces: readonly Uint8Array[]): AsyncGenerator<Uint8Array> {
  yield* pieces;
}
