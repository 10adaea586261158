// Reads dates in the common forms, without a format.

import { existingDay } from './calendar.js';
import {
  MAX_DATE_LENGTH,
  MONTH_PATTERN,
  monthNumber,
  OFFSET_PATTERN,
  WEEKDAY_PATTERN,
  type WrittenDate,
  writtenDate,
  yearNumber,
} from './written.js';

/** Which comes first in a date such as 03/04/2025. */
export const DATE_ORDERS = ['day', 'month'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** String() of a Date ends as in GMT+0100 (Central European Standard Time). */
const CLOCK =
  String.raw`(?:(?:T|,?\s+)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d+)?))?` +
  String.raw`\s?(?<half>[AP]M)?\s?(?:(?:GMT(?=[+-]))?(?<offset>${OFFSET_PATTERN})(?: \([^()]*\))?)?)?$`;
const WEEKDAY = String.raw`^(?:(?:${WEEKDAY_PATTERN}),?\s+)?`;
const MONTH = String.raw`(?<month>${MONTH_PATTERN})\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;

const form = (pattern: string): RegExp => new RegExp(pattern + CLOCK, 'i');

const ISO = form(String.raw`^(?<year>\d{4}|[+-]\d{6})-(?<month>\d\d)-(?<day>\d\d)`);
const NUMERALS = form(String.raw`^(?<first>\d\d?)(?<mark>[-/.])(?<next>\d\d?)\k<mark>${YEAR}`);
const OTHER_FORMS = [
  form(String.raw`^(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`),
  form(String.raw`${WEEKDAY}${DAY}[-/\s]?${MONTH},?[-/\s]?${YEAR}`),
  form(String.raw`${WEEKDAY}${MONTH}[-/\s]${DAY}(?:,\s?|[-/\s])${YEAR}`),
];

type Fields = Record<string, string>;

function fieldsOf(pattern: RegExp, text: string): Fields | undefined {
  return text.length > MAX_DATE_LENGTH ? undefined : pattern.exec(text.trim())?.groups;
}

function dateOf(fields: Fields, month: string, day: string): WrittenDate | undefined {
  return writtenDate(existingDay(yearNumber(fields.year), monthNumber(month), Number(day)), fields);
}

/** Reads 2025-03-04, with or without a time such as T09:30:00.250 and an offset such as Z or +01:00. */
export function readIsoDate(text: string): WrittenDate | undefined {
  const fields = fieldsOf(ISO, text);
  return fields && dateOf(fields, fields.month, fields.day);
}

/** A text read with the day first, and with the month first. Both are the same object if the order does not matter. */
export interface Readings extends Readonly<Record<DateOrder, WrittenDate | undefined>> {
  readonly hasShortYear: boolean;
}

/** Undefined where the text is a date in neither order. */
export function readingsOf(text: string): Readings | undefined {
  let fields = fieldsOf(ISO, text) ?? fieldsOf(NUMERALS, text);
  for (const pattern of OTHER_FORMS) fields ??= fieldsOf(pattern, text);
  if (fields === undefined) return undefined;
  const { first, next } = fields;
  const day = first === undefined ? dateOf(fields, fields.month, fields.day) : dateOf(fields, next, first);
  const month = first === undefined || Number(first) === Number(next) ? day : dateOf(fields, first, next);
  return (day ?? month) && { day, month, hasShortYear: fields.year.length === 2 };
}

/** Reads any of the common forms. Without an order, a text such as 03/04/2025 or 13/04/2025 is no date. */
export function readDate(text: string, order?: DateOrder): WrittenDate | undefined {
  const readings = readingsOf(text);
  if (order !== undefined) return readings?.[order];
  return readings?.day === readings?.month ? readings?.day : undefined;
}
