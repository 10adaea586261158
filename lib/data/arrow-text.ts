import { Buffer } from 'node:buffer';
import { type ArrowChunk, type ArrowVector, forEachChunk, presence } from './arrow-layout.js';
import type { Labels } from './cells.js';
import { type Distinct, MISSING } from './levels.js';

const MAX_SLOTS = 1 << 14;

function equalBytes(bytes: Uint8Array, first: number, second: number, length: number): boolean {
  for (let k = 0; k < length; k++) if (bytes[first + k] !== bytes[second + k]) return false;
  return true;
}

/**
 * Decoding costs ten times a comparison, so a table keeps the last row that had each hash of the bytes.
 * @param before How many values the earlier chunks had. The result adds this chunk's.
 */
function codeChunk(chunk: ArrowChunk, distinct: Distinct<string>, codes: Int32Array, before: number): number {
  const bytes = Buffer.from(chunk.values.buffer, chunk.values.byteOffset, chunk.values.byteLength);
  const given = chunk.valueOffsets ?? chunk.offsets ?? [];
  const offsets = (typeof given[0] === 'bigint' ? Float64Array.from(given, Number) : given) as ArrayLike<number>;
  const isPresent = presence(chunk);
  const rowWithHash = new Int32Array(Math.min(MAX_SLOTS, 2 ** (32 - Math.clz32(chunk.length)))).fill(-1);
  let count = before;
  for (let row = 0; row < chunk.length; row++) {
    if (!isPresent(row)) continue;
    count++;
    const start = offsets[row];
    const end = offsets[row + 1];
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = hash & (rowWithHash.length - 1);
    const seen = rowWithHash[slot];
    if (
      seen >= 0 &&
      offsets[seen + 1] - offsets[seen] === end - start &&
      equalBytes(bytes, offsets[seen], start, end - start)
    ) {
      codes[row] = codes[seen];
    } else {
      codes[row] = distinct.positionOf(bytes.toString('utf8', start, end), count);
      rowWithHash[slot] = row;
    }
  }
  return count;
}

/** A Utf8 or LargeUtf8 column. */
export function readArrowText(vector: ArrowVector, labels: Distinct<string>): Labels {
  const codes = new Int32Array(vector.length).fill(MISSING);
  let count = 0;
  forEachChunk(vector, (chunk, first) => {
    count = codeChunk(chunk, labels, codes.subarray(first), count);
  });
  return { kind: 'text', codes, levels: labels.values };
}
