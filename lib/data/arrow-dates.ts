import type { Check } from '../checks/check.js';
import { MS_PER_DAY } from '../dates/calendar.js';
import { allocate } from '../matrix/storage.js';
import { ARROW_TYPE, type ArrowType, type ArrowVector, forEachChunk, presence } from './arrow-layout.js';
import { type DateCells, requireInRange } from './cells.js';

/** The milliseconds in each unit, by Arrow's numbering. */
const DATE_UNITS = [MS_PER_DAY, 1];
const TIMESTAMP_UNITS = [1000, 1, 1e-3, 1e-6];

/** Releases of apache-arrow differ in the type of array that holds 64 bits, so it reads the bytes. */
function decoder({ typeId, unit = 0 }: ArrowType, bytes: DataView): (row: number) => number {
  const size = (typeId === ARROW_TYPE.date ? DATE_UNITS : TIMESTAMP_UNITS)[unit];
  if (size === MS_PER_DAY) return (row) => bytes.getInt32(4 * row, true) * size;
  const high = (row: number): number => bytes.getInt32(8 * row + 4, true);
  const low = (row: number): number => bytes.getUint32(8 * row, true);
  if (size >= 1) return (row) => (high(row) * 2 ** 32 + low(row)) * size;
  // Split so that no term passes 2⁵³, which keeps whole milliseconds exact at a tenth of a bigint's cost.
  const divisor = Math.round(1 / size);
  const [quotient, remainder] = [Math.floor(2 ** 32 / divisor), 2 ** 32 % divisor];
  return (row) => high(row) * quotient + (high(row) * remainder + low(row)) / divisor;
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
