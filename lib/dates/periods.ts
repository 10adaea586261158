import { calendarDay, dayNumber, MS_PER_DAY, weekdayOf } from './calendar.js';

/** A run of whole days or months, such as '2 weeks', with the unit that it starts on. */
export interface Period {
  readonly unit: 'day' | 'week' | 'month' | 'quarter' | 'year';
  readonly count: number;
}

const MONTHS_IN = { month: 1, quarter: 3, year: 12 } as const;

export function readPeriod(text: string): Period | undefined {
  const [, count = '1', unit] = /^(?:([1-9]\d{0,3}) )?(day|week|month|quarter|year)s?$/.exec(text) ?? [];
  return unit === undefined ? undefined : { unit: unit as Period['unit'], count: Number(count) };
}

/**
 * The starts of successive periods, without end, from that of the unit in which `time` lies.
 * @param firstWeekday From 0 for Sunday.
 */
export function* periodStarts({ unit, count }: Period, time: number, firstWeekday: number): Generator<number> {
  const days = Math.floor(time / MS_PER_DAY);
  if (unit === 'day' || unit === 'week') {
    const [first, step] = unit === 'day' ? [days, count] : [days - weekdayOf(days - firstWeekday), 7 * count];
    for (let start = first; ; start += step) yield start * MS_PER_DAY;
  }
  const { year, month } = calendarDay(days);
  const size = MONTHS_IN[unit];
  for (let months = month - 1 - ((month - 1) % size); ; months += size * count)
    yield dayNumber(year + Math.floor(months / 12), (months % 12) + 1, 1) * MS_PER_DAY;
}
