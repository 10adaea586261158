// Reads dates by a format with the codes of strptime.

import { describe } from '../checks/describe.js';
import { dayNumber, existingDay } from './calendar.js';
import {
  type DateReader,
  MAX_DATE_LENGTH,
  MAX_FORMAT_LENGTH,
  MONTH_PATTERN,
  monthNumber,
  OFFSET_PATTERN,
  WEEKDAY_PATTERN,
  writtenDate,
  yearNumber,
} from './written.js';

/** Two digits where there are two, so that 0112 cannot be read as 0, 11 and 2. */
const ONE_OR_TWO_DIGITS = String.raw`\d\d|\d(?!\d)`;
const SECONDS = String.raw`(?:${ONE_OR_TWO_DIGITS})(?:[.,]\d+)?`;

const CODES = new Map<string, readonly [field: string, pattern: string]>([
  ['Y', ['year', String.raw`\d{4}`]],
  ['y', ['year', String.raw`\d\d`]],
  ['m', ['month', ONE_OR_TWO_DIGITS]],
  ['b', ['month', MONTH_PATTERN]],
  ['d', ['day', ONE_OR_TWO_DIGITS]],
  ['j', ['dayOfYear', String.raw`\d{1,3}`]],
  ['a', ['weekday', WEEKDAY_PATTERN]],
  ['H', ['hour', ONE_OR_TWO_DIGITS]],
  ['I', ['hour', ONE_OR_TWO_DIGITS]],
  ['M', ['minute', ONE_OR_TWO_DIGITS]],
  ['S', ['second', SECONDS]],
  ['p', ['half', '[AP]M']],
  ['z', ['offset', OFFSET_PATTERN]],
]);

const SYNONYMS = new Map(
  Object.entries({
    F: '%Y-%m-%d',
    D: '%m/%d/%y',
    T: '%H:%M:%S',
    R: '%H:%M',
    B: '%b',
    h: '%b',
    e: '%d',
    A: '%a',
    k: '%H',
    l: '%I',
    OS: '%S',
  }),
);

const CODE = /%(OS|.?)/gs;

const expand = (format: string): string => format.replace(CODE, (whole, code: string) => SYNONYMS.get(code) ?? whole);

/** Why `format` is not valid for reading, if so. The text continues a sentence that starts with the format. */
export function formatFault(format: string): string | undefined {
  if (format.length > MAX_FORMAT_LENGTH) return `has more than the limit of ${MAX_FORMAT_LENGTH} characters`;
  const codes = Array.from(expand(format).matchAll(CODE), (match) => match[1]).filter((code) => code !== '%');
  const unknown = codes.find((code) => !CODES.has(code));
  if (unknown !== undefined) return `has the unknown code ${describe(`%${unknown}`)}`;
  const fields = codes.map((code) => CODES.get(code)?.[0]);
  const repeated = fields.find((field, k) => fields.indexOf(field) < k);
  if (repeated !== undefined) return `gives the ${repeated} twice`;
  if (!fields.includes('year')) return "has no year: write it as in '%d/%m/%Y', with %Y or %y";
  if (fields.includes('day') && !fields.includes('month')) return 'has a day but no month, which is %m or %b';
  if (fields.includes('minute') && !fields.includes('hour')) return 'has minutes but no hour; the month is %m';
  if (codes.includes('I') !== codes.includes('p')) return 'needs both %I and %p for a clock of 12 hours';
  return undefined;
}

function patternOf(format: string): string {
  return expand(format.trim()).replace(/%(.)|\s+|[^\w]/gs, (text, code: string | undefined) => {
    if (code === undefined) return text.trim() === '' ? String.raw`\s*` : `\\${text}`;
    const [field, pattern] = CODES.get(code) ?? [];
    return field === undefined ? '%' : `(?<${field}>${pattern})`;
  });
}

function daysOf({ year: yearText, month = '1', day = '1', dayOfYear }: Record<string, string | undefined>): number {
  const year = yearNumber(yearText ?? '');
  if (dayOfYear === undefined) return existingDay(year, monthNumber(month), Number(day));
  const days = dayNumber(year, 1, Number(dayOfYear));
  return Number(dayOfYear) >= 1 && days < dayNumber(year + 1, 1, 1) ? days : Number.NaN;
}

/**
 * For a format without a `formatFault`. Where it has no day or no month, the first is meant.
 * @param ignoresRest Whether the text may go on after the format, as in R, though never with a further digit.
 */
export function formatReader(format: string, ignoresRest: boolean = false): DateReader {
  const pattern = new RegExp(`^${patternOf(format)}${ignoresRest ? String.raw`(?!\d)` : '$'}`, 'i');
  return (text) => {
    const fields = text.length > MAX_DATE_LENGTH ? undefined : pattern.exec(text.trim())?.groups;
    return fields && writtenDate(daysOf(fields), fields);
  };
}

/** Formats to suggest for dates that need one, because they could also be numbers or labels. */
const COMMON_FORMATS = ['%Y-%m', '%m/%Y', '%b %Y', '%Y', '%Y%m%d'];

/** A format to suggest for a text that was not read. */
export function likelyFormat(text: string = ''): string {
  return COMMON_FORMATS.find((format) => formatReader(format)(text) !== undefined) ?? '%d/%m/%Y';
}
