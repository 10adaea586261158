import type { Check } from '../checks/check.js';
import { MS_PER_DAY } from '../dates/calendar.js';
import { allocate } from '../matrix/storage.js';
import { ARROW_TYPE, type ArrowType, type ArrowVector, forEachChunk, presence } from './arrow-layout.js';
import { type DateCells, requireInRange } from './cells.js';
import { toMilliseconds } from './object-cells.js';

/** The milliseconds in each unit, by Arrow's numbering. */
const DATE_UNITS = [MS_PER_DAY, 1];
const TIMESTAMP_UNITS = [1000, 1, 1e-3, 1e-6];

/** Releases of apache-arrow differ in the type of array that holds 64 bits, so it reads the bytes. */
function decoder({ typeId, unit = 0 }: ArrowType, bytes: DataView): (row: number) => number {
  const size = (typeId === ARROW_TYPE.date ? DATE_UNITS : TIMESTAMP_UNITS)[unit];
  if (size === MS_PER_DAY) return (row) => bytes.getInt32(4 * row, true) * size;
  if (size >= 1) return (row) => (bytes.getInt32(8 * row + 4, true) * 2 ** 32 + bytes.getUint32(8 * row, true)) * size;
  const perMillisecond = BigInt(Math.round(1 / size));
  return (row) => toMilliseconds(bytes.getBigInt64(8 * row, true), perMillisecond);
}

/** A timestamp without a zone is an instant too, since that is what Arrow's libraries make of a Date. */
export function readArrowDates(check: Check, what: string, vector: ArrowVector): DateCells {
  const values = allocate(check, vector.length, 1).fill(Number.NaN);
  forEachChunk(vector, (chunk, first) => {
    const { buffer, byteOffset, byteLength } = chunk.values;
    const decode = decoder(vector.type, new DataView(buffer, byteOffset, byteLength));
    const isPresent = presence(chunk);
    for (let row = 0; row < chunk.length; row++)
      if (isPresent(row)) values[first + row] = requireInRange(check, what, decode(row), first + row);
  });
  const zoning = vector.type.typeId === ARROW_TYPE.date ? 'zoneless' : 'instants';
  return { kind: 'dates', values, zoning, isCopy: true };
}
