// Converts slices of Flechette's record batches to cells.
import { type Batch, type DataType, DateUnit, Type } from '@uwdata/flechette';
import type { Check } from '../../checks/check.js';
import { type ArrowChunk, type ArrowVector, presence } from '../../data/arrow-layout.js';
import { readArrowNumbers } from '../../data/arrow-numbers.js';
import { readArrowText } from '../../data/arrow-text.js';
import { readLabels } from '../../data/cells.js';
import { Distinct } from '../../data/levels.js';
import { withoutPauses } from '../../data/slices.js';
import { MS_PER_DAY } from '../../dates/calendar.js';
import type { Cells, FieldType } from '../format.js';
import { areExact, decimalValue, integerCells, millisecondsOf, nearestDoubles } from '../values.js';

/** One column of one record batch. */
export type Chunk = ArrowChunk &
  Pick<Batch<unknown>, 'at' | 'type'> & {
    /** The text of a column of views. */
    readonly data?: readonly Uint8Array[];
  };

/** Some rows of a chunk, whose buffers have been unpacked. */
export class Slice {
  constructor(
    readonly check: Check,
    readonly what: string,
    private readonly chunk: Chunk,
    private readonly from: number,
    readonly length: number,
  ) {}

  /** As `lib/data` reads a column. */
  get vector(): ArrowVector {
    const { chunk, from, length } = this;
    const { type, validity, nullCount } = chunk;
    const isPacked = type.typeId === Type.Bool;
    const values = isPacked || chunk.offsets ? chunk.values : chunk.values.subarray(from, from + length);
    const offsets = chunk.offsets?.subarray(from, from + length + 1);
    // Use −1 for an unknown count. The chunk's own count could reach the slice's length, which would mean all null.
    const slice = { length, nullCount: nullCount === 0 ? 0 : -1, offset: from, values, validity, offsets };
    return { type, length, data: [slice], [Symbol.iterator]: () => this.values().values() } as ArrowVector;
  }

  /** As the library decodes them, with null for a missing one. */
  values<Value>(): (Value | null)[] {
    return Array.from({ length: this.length }, (_, row) => this.chunk.at(this.from + row) as Value | null);
  }

  /** @param widen For integers of 64 bits. */
  numbers(widen: (integers: BigInt64Array) => Float64Array = nearestDoubles): Float64Array {
    const { vector } = this;
    const [slice] = vector.data;
    if (!(slice.values instanceof BigInt64Array || slice.values instanceof BigUint64Array)) {
      const numbers = readArrowNumbers(this.check, this.what, vector).values;
      return numbers.buffer === slice.values.buffer ? numbers.slice() : numbers;
    }
    const [numbers, isPresent] = [widen(slice.values as BigInt64Array), presence(slice)];
    if (slice.nullCount !== 0)
      for (let row = 0; row < numbers.length; row++) if (!isPresent(row)) numbers[row] = Number.NaN;
    return numbers;
  }
}

export interface ColumnType {
  readonly type: FieldType;
  read(slice: Slice): Cells;
}

const OTHER_TYPES: Readonly<Record<number, string>> = {
  [Type.Binary]: 'binary data',
  [Type.LargeBinary]: 'binary data',
  [Type.BinaryView]: 'binary data',
  [Type.FixedSizeBinary]: 'binary data',
  [Type.Interval]: 'intervals of months and days',
  [Type.Struct]: 'records with fields of their own',
  [Type.Union]: 'unions of types',
  [Type.Map]: 'maps',
  [Type.RunEndEncoded]: 'values that are stored as runs',
};

function scaled(type: FieldType, scale: (value: number) => number): ColumnType {
  return { type, read: (slice) => slice.numbers().map(scale) };
}

function integerType(isSigned: boolean): ColumnType {
  return {
    type: 'integers',
    read(slice) {
      const values = slice.numbers((integers) => nearestDoubles(integers, isSigned));
      return areExact(values) ? values : integerCells(slice.values<bigint>());
    },
  };
}

function decimalType(scale: number): ColumnType {
  if (scale === 0) return { type: 'integers', read: (slice) => integerCells(slice.values<bigint | number>()) };
  const numberOf = (digits: bigint | number | null): number =>
    digits === null ? Number.NaN : decimalValue(digits, scale);
  return { type: 'numbers', read: (slice) => Float64Array.from(slice.values<bigint | number>(), numberOf) };
}

function timestampType(ticksPerSecond: number, hasZone: boolean): ColumnType {
  const type = hasZone ? 'instants' : 'dates';
  if (ticksPerSecond === 1) return scaled(type, (seconds) => 1000 * seconds);
  return { type, read: (slice) => slice.numbers((ticks) => millisecondsOf(ticks, ticksPerSecond / 1000)) };
}

/** How to read a type that is not a dictionary. For an unsupported type, a description of what the column holds. */
export function columnType(type: DataType): ColumnType | string {
  switch (type.typeId) {
    case Type.Null:
      return { type: 'nulls', read: ({ length }) => new Float64Array(length).fill(Number.NaN) };
    case Type.Bool:
      return { type: 'booleans', read: (slice) => slice.numbers() };
    case Type.Int:
      return type.bitWidth === 64 ? integerType(type.signed) : { type: 'numbers', read: (slice) => slice.numbers() };
    case Type.Float:
      return { type: 'numbers', read: (slice) => slice.numbers() };
    case Type.Decimal:
      return decimalType(type.scale);
    case Type.Date:
      return scaled('dates', (ticks) => (type.unit === DateUnit.DAY ? ticks * MS_PER_DAY : ticks));
    case Type.Timestamp:
      return timestampType(1000 ** type.unit, Boolean(type.timezone));
    case Type.Time:
    case Type.Duration:
      return scaled('numbers', (ticks) => ticks / 1000 ** type.unit);
    case Type.Utf8:
    case Type.LargeUtf8:
      return { type: 'text', read: ({ vector, check, what }) => readArrowText(vector, new Distinct(check, what)) };
    case Type.Utf8View:
      return { type: 'text', read: (slice) => withoutPauses(readLabels(slice.check, slice.what, slice.values())) };
    default:
      return OTHER_TYPES[type.typeId] ?? 'lists';
  }
}

function bitsPerValue({ type, values }: Chunk): number {
  if (type.typeId === Type.Bool) return 1;
  if (type.typeId === Type.Utf8View) return 128;
  return type.typeId === Type.Decimal ? type.bitWidth : 8 * values.BYTES_PER_ELEMENT;
}

/** A typed array reads as undefined past its end, so a short buffer would give wrong cells without an error. */
export function requireSoundBuffers(chunk: Chunk): void {
  const { type, length, nullCount, validity, values, offsets } = chunk;
  if (type.typeId === Type.Null || length === 0) return;
  let isSound = nullCount >= 0 && nullCount <= length && (nullCount === 0 || 8 * (validity?.length ?? 0) >= length);
  if (offsets === undefined) isSound &&= 8 * values.byteLength >= length * bitsPerValue(chunk);
  else {
    isSound &&= offsets[0] >= 0 && offsets[length] <= values.length;
    for (let row = 0; isSound && row < length; row++) isSound = offsets[row] <= offsets[row + 1];
  }
  if (!isSound) throw new Error('its buffers do not fit its rows');
}
