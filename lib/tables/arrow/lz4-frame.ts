// The library's own loop over a frame's blocks follows a damaged size far past the end, and cannot pause.
import { decompressBlock } from 'lz4js';
import { pause, type Steps } from '../../native/steps.js';

const MAGIC = 0x184d2204;
const HAS_BLOCK_CHECKSUMS = 0x10;
const HAS_CONTENT_SIZE = 0x08;
const IS_STORED = 2 ** 31;

/** Gives the size of what the frame holds, or more than the target's where it does not fit. */
export function* unpackFrame(packed: Uint8Array, target: Uint8Array): Steps<number> {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  if (view.getUint32(0, true) !== MAGIC) throw new Error('a buffer is no frame of LZ4');
  const flags = packed[4];
  let [at, size] = [flags & HAS_CONTENT_SIZE ? 15 : 7, 0];
  for (
    let header = view.getUint32(at, true);
    header !== 0 && size <= target.length;
    header = view.getUint32(at, true)
  ) {
    const [start, length] = [at + 4, header % IS_STORED];
    if (start + length > packed.length) throw new Error('a block of LZ4 is longer than its buffer');
    if (header < IS_STORED) size = decompressBlock(packed, target, start, length, size);
    else {
      target.set(packed.subarray(start, start + length), size);
      size += length;
    }
    at = start + length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
    yield* pause();
  }
  return size;
}
