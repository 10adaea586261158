// hyparquet's decoders, given typed arrays to fill and a slice at a time, with the checks that they leave out.
import type { DataReader, DecodedArray, Encoding, ParquetType, SchemaElement } from 'hyparquet';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from './pages.js';

/** The decoder reads through a window of 32 bits, which cannot hold a wider value at every bit offset. */
const MAX_PACKED_BITS = 24;
/** A writer may pad its last run. */
const MAX_PADDING = 2 ** 16;

/** Gives the next `count` values of a page. */
export type Supply = (count: number) => DecodedArray;

/**
 * Checks the run lengths, since a damaged one would keep the decoder busy for minutes. Returns whether all values are
 * 1.
 */
function checkRuns(bytes: Uint8Array, width: number, count: number): boolean {
  const reader = { view: viewOf(bytes), offset: 0 };
  let areOnes = true;
  for (let seen = 0; seen < count; ) {
    if (reader.offset >= bytes.length) throw new Error('a page ends before its last cell');
    const header = readVarInt(reader) >>> 0;
    const [isPacked, length] = [(header & 1) === 1, header >>> 1];
    if (isPacked && width > MAX_PACKED_BITS) throw new Error(`indices of ${width} bits are not supported`);
    areOnes &&= !isPacked && bytes[reader.offset] === 1;
    reader.offset += isPacked ? length * width : Math.ceil(width / 8);
    seen += isPacked ? 8 * length : length;
    if (seen > count + MAX_PADDING) throw new Error('a page has more cells than it says');
  }
  return areOnes;
}

function readRuns<Output extends Uint8Array | Int32Array>(bytes: Uint8Array, width: number, output: Output): Output {
  if (width > 0) readRleBitPackedHybrid({ view: viewOf(bytes), offset: 0 }, width, output, bytes.length);
  return output;
}

/** Runs that are preceded by their length, and what follows them. */
export function splitRuns(bytes: Uint8Array): [runs: Uint8Array, rest: Uint8Array] {
  const end = 4 + viewOf(bytes).getUint32(0, true);
  if (end > bytes.length) throw new Error('a page ends before its last cell');
  return [bytes.subarray(4, end), bytes.subarray(end)];
}

/** 1 for each cell that is not missing; undefined where none is. */
export function readPresence(runs: Uint8Array, rows: number): Uint8Array | undefined {
  return checkRuns(runs, 1, rows) ? undefined : readRuns(runs, 1, new Uint8Array(rows));
}

/** Positions in the dictionary. */
export function readIndices(body: Uint8Array, count: number): Int32Array {
  const [width = 0] = body;
  // fastparquet stores the codes of a large factor as they are in memory, in one run.
  const reader = { view: viewOf(body), offset: 1 };
  const header = width === 32 && count > 0 ? readVarInt(reader) : 0;
  if (header & 1 && 8 * (header >>> 1) >= count)
    return readWithin(reader, { name: '', type: 'INT32' }, count) as Int32Array;
  if (width > 0) checkRuns(body.subarray(1), width, count);
  return readRuns(body.subarray(1), width, new Int32Array(count));
}

export function supplyOf(values: DecodedArray): Supply {
  let next = 0;
  return (count) => {
    next += count;
    return Array.isArray(values) ? values.slice(next - count, next) : values.subarray(next - count, next);
  };
}

function readWithin(reader: DataReader, { type, type_length: length }: SchemaElement, count: number): DecodedArray {
  const values = readPlain(reader, type as ParquetType, count, length);
  if (reader.offset > reader.view.byteLength) throw new Error('a page ends before its last cell');
  return values;
}

/** For the `count` values of a page that has no indices. */
export function readValues(body: Uint8Array, encoding: Encoding, element: SchemaElement, count: number): Supply {
  if (count === 0) return supplyOf([]);
  const reader = { view: viewOf(body), offset: 0 };
  const { type } = element as Required<SchemaElement>;
  // Booleans share bytes, so they cannot be read from any position.
  if (encoding === 'PLAIN' && type !== 'BOOLEAN') return (some) => readWithin(reader, element, some);
  if (encoding === 'RLE' && type === 'BOOLEAN') {
    const [runs] = splitRuns(body);
    checkRuns(runs, 1, count);
    return supplyOf(readRuns(runs, 1, new Uint8Array(count)));
  }
  if (encoding === 'RLE') throw new Error('a page has an encoding that does not suit its type');
  // Without a path in the schema, it expects no levels before the values.
  const header = { num_values: count, encoding } as Parameters<typeof readDataPage>[1];
  const column = { type, element, schemaPath: [] } as unknown as Parameters<typeof readDataPage>[2];
  return supplyOf(readDataPage(body, header, column).dataPage);
}
