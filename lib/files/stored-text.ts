// Text as it is stored: perhaps gzipped, and perhaps in UTF-16, as PowerShell and Excel save it.
import { type ByteSource, fill, fromPieces, PIECE_BYTES, prepend, type Refuse } from './bytes.js';
import { startsAsGzip } from './gzip.js';

const HEAD_BYTES = 4096;

/** A file's first bytes, which tell what it is, and those after them. A pipe cannot be rewound. */
interface Peeked {
  readonly head: Buffer;
  readonly rest: ByteSource;
}

async function peek(source: ByteSource): Promise<Peeked> {
  return { head: await fill(source, Buffer.allocUnsafe(HEAD_BYTES)), rest: source };
}

/** Undoes gzip, whatever the file is called. */
export async function unzip(stored: ByteSource, refuse: Refuse): Promise<Peeked> {
  const { head, rest } = await peek(stored);
  if (!startsAsGzip(head)) return { head, rest };
  // Only such a file pays for loading zlib.
  const { gunzipped } = await import('./gunzip.js');
  return peek(fromPieces(gunzipped(prepend(head, rest), refuse)));
}

/** By the byte-order mark. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 3);
  if (start === '\xef\xbb\xbf') return 'utf-8';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  return start.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
}

/** Detects UTF-16 without a byte-order mark: digits, delimiters and line ends all have a zero byte on the same side. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(2, head.length / 32, 4 * Math.min(even, odd))) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Drops a byte-order mark. What cannot be decoded becomes U+FFFD, or with `fatal` is a TypeError. */
export async function* decoded(source: ByteSource, encoding: string, fatal: boolean = false): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  const buffer = Buffer.allocUnsafe(PIECE_BYTES);
  for (let count = await source.read(buffer); count > 0; count = await source.read(buffer))
    yield decoder.decode(buffer.subarray(0, count), { stream: true });
  yield decoder.decode();
}

/** The text of a file in UTF-8 or UTF-16, gzipped or not, in pieces. */
export async function* storedText(stored: ByteSource, refuse: Refuse, fatal: boolean = false): AsyncGenerator<string> {
  const { head, rest } = await unzip(stored, refuse);
  yield* decoded(prepend(head, rest), markedEncoding(head) ?? unmarkedUtf16(head) ?? 'utf-8', fatal);
}
