// What the readers of dates share: from the fields of a text to a time.
import { MAX_TIME, MONTH_NAMES, MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE, WEEKDAY_NAMES } from './calendar.js';

export interface WrittenDate {
  /** The instant, if `hasOffset`; or else the written fields, taken as UTC. */
  readonly time: number;
  /** Whether the text says how far its clock is from UTC, as with Z or +01:00. */
  readonly hasOffset: boolean;
}

/** Gives undefined for a text that is no date. */
export type DateReader = (text: string) => WrittenDate | undefined;

/** The text of each field of a time of day. */
export interface ClockFields {
  hour?: string | undefined;
  minute?: string | undefined;
  second?: string | undefined;
  /** AM or PM. */
  half?: string | undefined;
  offset?: string | undefined;
}

/** Longer text is no date, which also bounds the work of the patterns. */
export const MAX_DATE_LENGTH = 100;
/** A format becomes a regular expression, or is written out for every row, so its length has a bound. */
export const MAX_FORMAT_LENGTH = 200;

export const OFFSET_PATTERN = String.raw`Z|UTC|GMT|[+-]\d\d(?::?\d\d(?::\d\d)?)?`;
export const MONTH_PATTERN = `${MONTH_NAMES.join('|')}|Sept|${MONTH_NAMES.map((name) => name.slice(0, 3)).join('|')}`;

export const WEEKDAY_PATTERN = WEEKDAY_NAMES.flatMap((name) => [name, name.slice(0, 3)]).join('|');
const MONTHS = new Map(MONTH_NAMES.map((name, k) => [name.slice(0, 3).toLowerCase(), k + 1]));

/** From a numeral, or from what `MONTH_PATTERN` matched. */
export function monthNumber(text: string): number {
  return text.length <= 2 ? Number(text) : (MONTHS.get(text.slice(0, 3).toLowerCase()) ?? Number.NaN);
}

/** Two digits are a year from 1969 to 2068, as in POSIX and R. */
export function yearNumber(text: string): number {
  const year = Number(text);
  return text.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

function offsetOf(text: string): number {
  if (text[0] !== '+' && text[0] !== '-') return 0;
  const digits = text.slice(1).replaceAll(':', '');
  const [hours, minutes, seconds] = [0, 2, 4].map((at) => Number(digits.slice(at, at + 2)));
  if (hours > 23 || minutes > 59 || seconds > 59) return Number.NaN;
  return (text[0] === '-' ? -1 : 1) * (hours * MS_PER_HOUR + minutes * MS_PER_MINUTE + seconds * 1000);
}

function clockTime({ hour, minute = '0', second, half }: ClockFields): number {
  let hours = Number(hour ?? 0);
  if (half !== undefined) {
    if (hours < 1 || hours > 12) return Number.NaN;
    hours = (hours % 12) + (half[0] === 'p' || half[0] === 'P' ? 12 : 0);
  }
  // Moving the exponent keeps whole milliseconds exact.
  const milliseconds = second === undefined ? 0 : Number(`${second.replace(',', '.')}e3`);
  const time = hours * MS_PER_HOUR + Number(minute) * MS_PER_MINUTE + milliseconds;
  // A leap second is :60, and 24:00 ends a day.
  return Number(minute) < 60 && milliseconds < 61_000 && (hours < 24 || time === MS_PER_DAY) ? time : Number.NaN;
}

/** Undefined where `days` is NaN, or no clock shows such a time. */
export function writtenDate(days: number, clock: ClockFields): WrittenDate | undefined {
  const { offset } = clock;
  const time = days * MS_PER_DAY + clockTime(clock) - (offset === undefined ? 0 : offsetOf(offset));
  return Math.abs(time) <= MAX_TIME ? { time, hasOffset: offset !== undefined } : undefined;
}
