// The Gregorian calendar, also before it was adopted. A time is milliseconds since 1970-01-01, as in a Date.

export const MS_PER_MINUTE = 60_000;
export const MS_PER_HOUR = 3_600_000;
export const MS_PER_DAY = 86_400_000;
/** A Date holds no time further from 1970. */
export const MAX_TIME = 8.64e15;

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAY_NAMES: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const DAYS_PER_400_YEARS = 146_097;
/** Years are counted from March here, which puts a leap day last. */
const DAYS_FROM_MARCH_0000_TO_1970 = 719_468;

export interface CalendarDay {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

/** Days since 1970-01-01. `Date.UTC` would take a year below 100 for one of the 1900s. */
export function dayNumber(year: number, month: number, day: number): number {
  const years = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const sinceMarch = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return 365 * years + leapDays + sinceMarch - DAYS_FROM_MARCH_0000_TO_1970;
}

export function calendarDay(days: number): CalendarDay {
  let year = Math.floor(((days + DAYS_FROM_MARCH_0000_TO_1970) * 400) / DAYS_PER_400_YEARS) + 1;
  while (dayNumber(year, 3, 1) > days) year--;
  const sinceMarch = days - dayNumber(year, 3, 1);
  const months = Math.floor((5 * sinceMarch + 2) / 153);
  const day = sinceMarch - Math.floor((153 * months + 2) / 5) + 1;
  return months < 10 ? { year, month: months + 3, day } : { year: year + 1, month: months - 9, day };
}

/** NaN where the calendar has no such day. */
export function existingDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const days = dayNumber(year, month, day);
  if (day <= 28) return days;
  return days < (month === 12 ? dayNumber(year + 1, 1, 1) : dayNumber(year, month + 1, 1)) ? days : Number.NaN;
}

/** From 0 for Sunday. */
export function weekdayOf(days: number): number {
  return (((days + 4) % 7) + 7) % 7;
}

/** Milliseconds since midnight. */
export function timeOfDay(time: number): number {
  return time - Math.floor(time / MS_PER_DAY) * MS_PER_DAY;
}
