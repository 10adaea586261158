// From a column's stored values to its cells. hyparquet's own conversion rounds decimals twice, and makes an object of
// each date.
import { isUtf8 } from 'node:buffer';
import type { DecodedArray, SchemaElement, SchemaTree } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { MS_PER_DAY } from '../../dates/calendar.js';
import type { FieldType } from '../format.js';
import { areExact, decimalValue, millisecondsOf, nearestDoubles } from '../values.js';
import type { Hint } from './hints.js';

/** Values that are not missing: numbers, text, or the digits of integers. */
export type Values = Float64Array | Float32Array | Int32Array | Uint32Array | string[];

export interface ColumnType {
  readonly type: FieldType;
  /** @param onBadText Hears of bytes that are not UTF-8. */
  convert(stored: DecodedArray, onBadText: () => void): Values;
}

const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 } as const;
const JULIAN_DAY_OF_1970 = 2_440_588;
/** Up to so many bytes, an integer is read without a BigInt. */
const SHORT_BYTES = 6;

const OTHER_TYPES: Readonly<Record<string, string>> = {
  LIST: 'lists',
  MAP: 'maps',
  MAP_KEY_VALUE: 'maps',
  INTERVAL: 'intervals of months and days',
  BSON: 'BSON documents',
  VARIANT: 'variants',
  GEOMETRY: 'geometries',
  GEOGRAPHY: 'geometries',
};

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

function toText(stored: DecodedArray, onBadText: () => void): string[] {
  return (stored as Uint8Array[]).map((bytes) => {
    const text = utf8.decode(bytes);
    if (text.includes('\ufffd') && !isUtf8(bytes)) onBadText();
    return text;
  });
}

const hexOf = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('hex');

function toUuids(stored: DecodedArray): string[] {
  return (stored as Uint8Array[]).map((bytes) => hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
}

/** Big-endian, in two's complement. */
function signedInteger(bytes: Uint8Array): number | bigint {
  const padding = bytes[0] & 0x80 ? 0xff : 0;
  let first = 0;
  while (bytes.length - first > SHORT_BYTES && bytes[first] === padding) first++;
  if (bytes.length - first > SHORT_BYTES) return BigInt.asIntN(8 * bytes.length, BigInt(`0x${hexOf(bytes)}`));
  let value = padding === 0 ? 0 : -1;
  for (let i = first; i < bytes.length; i++) value = 256 * value + bytes[i];
  return value;
}

function mapped<Stored>(stored: ArrayLike<Stored>, toNumber: (value: Stored) => number): Float64Array {
  const values = new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++) values[i] = toNumber(stored[i]);
  return values;
}

function decimalType({ type, logical_type: logical, scale: stated = 0 }: SchemaElement): ColumnType {
  const scale = logical?.type === 'DECIMAL' ? logical.scale : stated;
  const digitsOf = (stored: DecodedArray): ArrayLike<number | bigint> =>
    type === 'INT32' || type === 'INT64' ? stored : (stored as Uint8Array[]).map(signedInteger);
  if (scale !== 0)
    return { type: 'numbers', convert: (stored) => mapped(digitsOf(stored), (digits) => decimalValue(digits, scale)) };
  // Oracle and Snowflake give their ids this type.
  return {
    type: 'integers',
    convert(stored) {
      const digits = digitsOf(stored);
      const values = mapped(digits, Number);
      return areExact(values) ? values : Array.from(digits, String);
    },
  };
}

function integerType({ type }: SchemaElement, isSigned: boolean): ColumnType {
  if (type === 'INT32')
    return {
      type: 'numbers',
      convert: (stored) => (isSigned ? (stored as Int32Array) : new Uint32Array(stored as Int32Array)),
    };
  return {
    type: 'integers',
    convert(stored) {
      const integers = stored as BigInt64Array;
      const values = nearestDoubles(integers, isSigned);
      return areExact(values) ? values : Array.from(isSigned ? integers : new BigUint64Array(integers), String);
    },
  };
}

/** A time of day or a duration is a number of seconds, as in R. */
function secondsType(ticksPerSecond: number): ColumnType {
  return { type: 'numbers', convert: (stored) => mapped(stored, (ticks) => Number(ticks) / ticksPerSecond) };
}

function timestampType(unit: keyof typeof TICKS_PER_MILLISECOND, isInstant: boolean): ColumnType {
  return {
    type: isInstant ? 'instants' : 'dates',
    convert: (stored) => millisecondsOf(stored as BigInt64Array, TICKS_PER_MILLISECOND[unit]),
  };
}

/** A Julian day above the nanoseconds of that day. */
function int96Time(value: bigint): number {
  const nanoseconds = BigInt.asIntN(64, value);
  const day = Number((value - nanoseconds) >> 64n);
  return (day - JULIAN_DAY_OF_1970) * MS_PER_DAY + Math.floor(Number(nanoseconds) / 1e6);
}

function integralType(element: SchemaElement, { ticksPerSecond }: Hint): ColumnType | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  // The older annotation counts only where the newer is absent.
  const unit = converted?.endsWith('MILLIS') ? 'MILLIS' : 'MICROS';
  switch (logical?.type ?? converted) {
    case 'DATE':
      return { type: 'dates', convert: (stored) => mapped(stored, (days) => Number(days) * MS_PER_DAY) };
    case 'TIME':
    case 'TIME_MILLIS':
    case 'TIME_MICROS':
      return secondsType(1000 * TICKS_PER_MILLISECOND[logical?.type === 'TIME' ? logical.unit : unit]);
    case 'TIMESTAMP':
    case 'TIMESTAMP_MILLIS':
    case 'TIMESTAMP_MICROS':
      if (type !== 'INT64') return undefined;
      return logical?.type === 'TIMESTAMP'
        ? timestampType(logical.unit, logical.isAdjustedToUTC)
        : timestampType(unit, true);
    default:
      if (ticksPerSecond !== undefined) return secondsType(ticksPerSecond);
      return integerType(element, logical?.type === 'INTEGER' ? logical.isSigned : !converted?.startsWith('UINT'));
  }
}

/**
 * Or else what the column holds, in words.
 * @param isText Whether the user says so, as of a column that Hive or Impala left without an annotation.
 */
export function columnType({ element, children }: SchemaTree, hint: Hint, isText: boolean): ColumnType | string {
  const { type, logical_type: logical, converted_type: converted } = element;
  const annotation = logical?.type ?? converted;
  if (annotation !== undefined && annotation in OTHER_TYPES) return OTHER_TYPES[annotation];
  if (element.repetition_type === 'REPEATED') return 'lists';
  if (children.length > 0 || type === undefined) return 'records with fields of their own';
  if (annotation === 'NULL') return { type: 'nulls', convert: (stored) => mapped(stored, () => Number.NaN) };
  if (annotation === 'DECIMAL') return decimalType(element);
  if (type === 'INT32' || type === 'INT64') return integralType(element, hint) ?? 'values of an unknown type';
  if (type === 'BOOLEAN') return { type: 'booleans', convert: (stored) => mapped(stored, Number) };
  if (type === 'INT96') return { type: 'instants', convert: (stored) => mapped(stored as bigint[], int96Time) };
  if (type === 'FLOAT' || type === 'DOUBLE') return { type: 'numbers', convert: (stored) => stored as Values };
  if (annotation === 'FLOAT16')
    return {
      type: 'numbers',
      convert: (stored) => mapped(stored as Uint8Array[], (bytes) => Number(parseFloat16(bytes))),
    };
  if (annotation === 'UUID') return { type: 'text', convert: toUuids };
  if (annotation === 'STRING' || annotation === 'UTF8' || annotation === 'ENUM' || annotation === 'JSON' || isText)
    return { type: hint.categories ?? 'text', convert: toText };
  return 'binary data';
}
