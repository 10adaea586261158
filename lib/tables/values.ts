// Numbers as Parquet and Arrow store them.
import { MISSING } from '../data/levels.js';
import type { Cells } from './format.js';

type Integers = BigInt64Array | BigUint64Array;

const TWO_32 = 2 ** 32;
/** Larger powers of ten are not doubles. */
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The halves of each integer, the lower first. A BigInt for each would take ten times as long. */
function halvesOf({ buffer, byteOffset, length }: Integers): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

/** Each rounded to the nearest double. */
export function nearestDoubles(integers: Integers, isSigned: boolean = true): Float64Array {
  const halves = halvesOf(integers);
  const values = new Float64Array(integers.length);
  for (let i = 0; i < values.length; i++) {
    const high = halves[2 * i + 1];
    values[i] = (isSigned ? high : high >>> 0) * TWO_32 + (halves[2 * i] >>> 0);
  }
  return values;
}

/** Whether rounding to a double cannot have changed any of these integers. */
export function areExact(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > Number.MAX_SAFE_INTEGER) return false;
  return true;
}

/** Cells of the type `integers`. */
export function integerCells(integers: readonly (bigint | number | null)[]): Cells {
  const values = Float64Array.from(integers, (value) => (value === null ? Number.NaN : Number(value)));
  if (areExact(values)) return values;
  return {
    codes: Int32Array.from(integers, (value, i) => (value === null ? MISSING : i)),
    levels: integers.map(String),
  };
}

/** digits × 10^−scale, rounded once. */
export function decimalValue(digits: bigint | number, scale: number): number {
  const value = Number(digits);
  const isExact = Number.isSafeInteger(value) && scale >= 0 && scale < EXACT_POWERS.length;
  return isExact ? value / EXACT_POWERS[scale] : Number(`${digits}e${-scale}`);
}

/** Whole milliseconds, rounded down, from so many ticks to a millisecond: 1, 1000 or 1,000,000. */
export function millisecondsOf(ticks: BigInt64Array, perMillisecond: number): Float64Array {
  const halves = halvesOf(ticks);
  // Nanoseconds since 1970 exceed 2⁵³, so the upper 32 bits are divided separately.
  const [quotient, remainder] = [Math.floor(TWO_32 / perMillisecond), TWO_32 % perMillisecond];
  const times = new Float64Array(ticks.length);
  for (let i = 0; i < times.length; i++) {
    const high = halves[2 * i + 1];
    times[i] = high * quotient + Math.floor((high * remainder + (halves[2 * i] >>> 0)) / perMillisecond);
  }
  return times;
}
