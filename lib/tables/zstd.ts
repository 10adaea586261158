import { Decompress } from 'fzstd';
import { pause, type Steps } from '../native/steps.js';
import type { TableFile } from './table-file.js';

/** A block of 128 KiB takes about a millisecond, and is seldom packed into fewer bytes than this. */
const SLICE_BYTES = 2 ** 14;

function* unpackInto(output: Uint8Array, packed: Uint8Array): Steps<Uint8Array> {
  let size = 0;
  const decoder = new Decompress((block) => {
    if (size + block.length > output.length) throw new Error('Zstandard data unpack to more than their stated size');
    output.set(block, size);
    size += block.length;
  });
  for (let from = 0; from < packed.length; from += SLICE_BYTES) {
    decoder.push(packed.subarray(from, from + SLICE_BYTES), from + SLICE_BYTES >= packed.length);
    yield* pause();
  }
  return output.subarray(0, size);
}

/** Undoes Zstandard, which Node 20 does not know. The result has at most `size` bytes. */
export function unzstd(packed: Uint8Array, size: number, file: TableFile): Promise<Uint8Array> {
  return file.run(unpackInto(file.allocate(size), packed));
}
