import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calendarDay, dayNumber, MS_PER_DAY, weekdayOf } from '../../lib/dates/calendar.js';
import { readDate, readIsoDate } from '../../lib/dates/read.js';
import { formatFault, formatReader } from '../../lib/dates/read-format.js';
import { DateSurvey } from '../../lib/dates/survey.js';
import { isoText } from '../../lib/dates/write.js';
import type { WrittenDate } from '../../lib/dates/written.js';
import { dateCell, isZoneless } from '../../lib/dates/zoneless.js';

const shown = (date: WrittenDate | undefined): string | undefined => date && isoText(date.time, !date.hasOffset);
const anyDate = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.date({ min: new Date('0000-01-01'), max: new Date('2100-01-01'), noInvalidDate: true }),
);

describe('the calendar', () => {
  it("agrees with JavaScript's", () => {
    const agrees = (date: Date): void => {
      const days = Math.floor(date.getTime() / MS_PER_DAY);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect([calendarDay(days), dayNumber(year, month, day)]).toEqual([{ year, month, day }, days]);
      expect(weekdayOf(days)).toBe(date.getUTCDay());
    };
    fc.assert(fc.property(anyDate, agrees), { seed: 1, numRuns: 500 });
    for (let days = 10_950; days < 11_400; days++) agrees(new Date(days * MS_PER_DAY));
  });
});

describe('dates as text', () => {
  it('reads back what it writes', () => {
    const roundTrip = (date: Date, zoneless: boolean): void => {
      expect(readIsoDate(isoText(date.getTime(), zoneless))).toEqual({ time: date.getTime(), hasOffset: !zoneless });
    };
    fc.assert(fc.property(anyDate, fc.boolean(), roundTrip), { seed: 2, numRuns: 500 });
  });

  it.each([
    [' 0099-03-04 ', '0099-03-04'],
    ['2024-02-29 9:30', '2024-02-29T09:30:00'],
    ['2025-03-04T24:00:00', '2025-03-05'],
    ['2025-03-04 09:30:01.007+05:30', '2025-03-04T04:00:01.007Z'],
    ['2025-03-04 23:30:00-08', '2025-03-05T07:30:00Z'],
    ['2025-03-04 09:30:00 UTC', '2025-03-04T09:30:00Z'],
    ['2025/3/4', '2025-03-04'],
    ['4 March 2025', '2025-03-04'],
    ['04MAR2025', '2025-03-04'],
    ['4-Sep-68', '2068-09-04'],
    ['Tuesday, Mar. 4th, 2025, 12:05 AM', '2025-03-04T00:05:00'],
    ['Tue Mar 04 2025 09:30:00 GMT+0100 (Central European Standard Time)', '2025-03-04T08:30:00Z'],
    ['Tue, 04 Mar 2025 13:00:00 GMT', '2025-03-04T13:00:00Z'],
    ['3/03/2025', '2025-03-03'],
  ])('reads %s', (text, iso) => expect(shown(readDate(text))).toBe(iso));

  it.each([
    '',
    '2025',
    '2025-02-29',
    '2025-13-01',
    '2025-03-04 25:00',
    '2025-03-04 13:00 PM',
    '03/04/2025',
    'May 2025',
  ])('takes %j for no date', (text) => expect(readDate(text)).toBeUndefined());

  it.each([
    ['%d/%m/%Y', '3/04/2025', '2025-04-03'],
    ['%Y%m%d', '20250112', '2025-01-12'],
    ['%Y%m%d', '2025112', '2025-11-02'],
    ['%D %I:%M %p', '03/04/69 1:05pm', '1969-03-04T13:05:00'],
    ['%FT%T%z', '2025-03-04T09:30:00.5+0100', '2025-03-04T08:30:00.500Z'],
    ['%B %Y', 'march 2025', '2025-03-01'],
    ['%Y年%m月%d日', '2025年3月4日', '2025-03-04'],
    ['%Y.%j (%%)', '2024.366 (%)', '2024-12-31'],
    ['%Y.%j', '2025.366', undefined],
    ['%d.%m.%Y', '03x04x2025', undefined],
    ['%d/%m/%Y', '03/04/25', undefined],
    ['%d/%m/%Y', '03/04/2025 10:00', undefined],
  ])('reads by %s the text %s', (format, text, iso) => {
    expect(formatFault(format)).toBeUndefined();
    expect(shown(formatReader(format)(text))).toBe(iso);
  });

  it('can ignore what follows a format, but for a digit', () => {
    expect(shown(formatReader('%d/%m/%Y', true)('03/04/2025 10:00'))).toBe('2025-04-03');
    expect(formatReader('%d/%m/%y', true)('03/04/2025')).toBeUndefined();
  });

  it.each([
    ['dd/mm/yyyy', /no year/],
    ['%Y-%q', /unknown code '%q'/],
    ['%Y%', /unknown code '%'/],
    ['%F %m', /month twice/],
    ['%Y-%M-%d', /no month/],
    ['%F %I:%M', /%I and %p/],
  ])('refuses the format %s', (format, fault) => expect(formatFault(format)).toMatch(fault));
});

describe('a survey of a column', () => {
  const surveyed = (...texts: string[]): DateSurvey => {
    const survey = new DateSurvey();
    for (const text of texts) expect(survey.see(text)).toBe(true);
    return survey;
  };

  it('finds the order that one cell settles', () => {
    expect(surveyed('03/04/2025', '13/04/2025')).toMatchObject({ order: 'day', fault: undefined, guess: undefined });
    expect(surveyed('04/13/2025', '03/04/2025')).toMatchObject({ order: 'month', fault: undefined });
    expect(surveyed('2025-04-03', '04/04/2025')).toMatchObject({ order: undefined, fault: undefined });
  });

  it('says what it cannot settle, and what it guessed', () => {
    expect(surveyed('05/04/2025', '03/04/2025').fault).toMatch(/'03\/04\/2025', and no cell/);
    expect(surveyed('13/04/2025', '04/13/2025').fault).toMatch(/day first in '13\/04\/2025', but the month first/);
    expect(surveyed('1/31/45').guess).toMatch(/'1\/31\/45' is 2045-01-31/);
    expect(new DateSurvey().see('13/13/2025')).toBe(false);
  });
});

it('marks a Date as without a zone, and leaves it equal to another', () => {
  const cells = [dateCell(0, true), dateCell(0, false), dateCell(Number.NaN, true), dateCell(9e15, false)];
  expect(cells).toStrictEqual([new Date(0), new Date(0), null, null]);
  expect(cells.map((cell) => cell && isZoneless(cell))).toEqual([true, false, null, null]);
});
