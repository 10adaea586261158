import { isFloat64Array } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { allocate } from '../matrix/storage.js';
import {
  ARROW_TYPE,
  type ArrowChunk,
  type ArrowType,
  type ArrowVector,
  bitAt,
  forEachChunk,
  presence,
} from './arrow-layout.js';
import type { NumberCells } from './cells.js';
import { LongIntegerReader } from './long-integers.js';

/** Gives the value in a row of one chunk. */
type Decoder = (row: number) => number;

function halfToDouble(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (0x400 + fraction) * 2 ** (exponent - 25));
}

function decimalDecoder(check: Check, what: string, type: ArrowType, { values, stride }: ArrowChunk): Decoder {
  const { bitWidth = 128, scale = 0 } = type;
  const width = bitWidth / 8;
  // Older releases of apache-arrow slice every decimal as if it had 128 bits.
  if (stride !== undefined && stride * values.BYTES_PER_ELEMENT !== width)
    throw check.error('ERR_DATA', `expected ${what} to be a decimal of 128 bits; got ${bitWidth} bits`);
  const bytes = new DataView(values.buffer, values.byteOffset, values.byteLength);
  return (row) => {
    let digits = BigInt(bytes.getInt32((row + 1) * width - 4, true));
    for (let at = (row + 1) * width - 8; at >= row * width; at -= 4)
      digits = (digits << 32n) | BigInt(bytes.getUint32(at, true));
    // Parsing the text rounds once, where dividing by a power of ten would round twice.
    return Number(`${digits}e${-scale}`);
  };
}

/** Undefined where the chunk's `values` are the numbers themselves. */
function decoder(
  check: Check,
  what: string,
  type: ArrowType,
  chunk: ArrowChunk,
  ofBigint: (cell: bigint, row: number) => number,
): Decoder | undefined {
  const { values, offset = 0 } = chunk;
  if (type.typeId === ARROW_TYPE.bool) return (row) => bitAt(values as Uint8Array, offset + row);
  if (type.typeId === ARROW_TYPE.decimal) return decimalDecoder(check, what, type, chunk);
  if (type.typeId === ARROW_TYPE.float && values.BYTES_PER_ELEMENT === 2)
    return (row) => halfToDouble(values[row] as number);
  if (typeof values[0] === 'bigint') return (row) => ofBigint(values[row] as bigint, row);
  return undefined;
}

/** Integers, floats, decimals or booleans, with NaN for null. One chunk of Float64 without nulls is not copied. */
export function readArrowNumbers(check: Check, what: string, vector: ArrowVector): Omit<NumberCells, 'kind'> {
  const [only] = vector.data;
  if (vector.data.length === 1 && only.nullCount === 0 && isFloat64Array(only.values))
    return { values: only.values.subarray(0, only.length) };

  const numbers = allocate(check, vector.length, 1).fill(Number.NaN);
  const integers = new LongIntegerReader(check, what, vector.length);
  forEachChunk(vector, (chunk, first) => {
    const decode = decoder(check, what, vector.type, chunk, (cell, row) => integers.ofBigint(cell, first + row));
    if (decode === undefined) {
      numbers.set(chunk.values.subarray(0, chunk.length) as ArrayLike<number>, first);
      if (chunk.nullCount === 0) return;
    }
    const isPresent = presence(chunk);
    for (let row = 0; row < chunk.length; row++) {
      if (!isPresent(row)) numbers[first + row] = Number.NaN;
      else if (decode) numbers[first + row] = decode(row);
    }
  });
  return { values: numbers, long: integers.found };
}
