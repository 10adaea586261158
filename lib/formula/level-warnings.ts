// Factors that are fitted as R fits them, though their levels suggest that something else was meant.

import { describe } from '../checks/describe.js';
import { isDateText } from '../data/date-text.js';
import { isMissingNumber } from '../data/missing-text.js';
import { readNumeral } from '../data/numerals.js';
import { isNumericText, isWord } from '../data/numeric-text.js';
import { spellingVariants } from '../data/spelling.js';
import { quoteName } from './syntax/deparse.js';
import { excerpt } from './syntax/source.js';
import { isNumbers, type Value } from './values.js';

const MAX_VARIANTS_LISTED = 3;
/** With fewer levels than this that look like measurements, the column may really be categorical. */
const MIN_MEASUREMENTS = 5;
/**
 * More distinct integers than grades or months have. With only a stray word or two, they are probably ages or counts.
 */
const MIN_INTEGERS = 15;
const MAX_STRAY_WORDS = 2;

export function spellingWarnings(label: string, levels: readonly string[]): string[] {
  const variants = spellingVariants(levels);
  if (variants.length === 0) return [];
  const listed = variants.slice(0, MAX_VARIANTS_LISTED).map((pair) => pair.map(describe).join(' and '));
  const more = variants.length > MAX_VARIANTS_LISTED ? `; and ${variants.length - MAX_VARIANTS_LISTED} more` : '';
  return [
    `${excerpt(label)} has levels that differ only in case, padding or the encoding of an accent, which are fitted apart: ${listed.join('; ')}${more}`,
  ];
}

function isMeasurement(level: string): boolean {
  const numeral = readNumeral(level);
  return numeral !== undefined && (numeral.unit !== '' || numeral.decimal !== undefined);
}

function areMostlyNumbers(levels: readonly string[]): boolean {
  const measurements = levels.filter(isMeasurement).length;
  if (measurements >= MIN_MEASUREMENTS && measurements >= levels.length / 2) return true;
  const others = levels.filter((level) => !/^-?(0|[1-9]\d*)$/.test(level));
  if (others.length > MAX_STRAY_WORDS || levels.length - others.length < MIN_INTEGERS) return false;
  // A label with a digit or fewer than three letters, such as 'chr1', 'X' or '65+', suggests real categories.
  return others.every((level) => /\p{L}{3}/u.test(level) && !/\d/.test(level));
}

/** What to tell a user whose text is used as a factor and looks like numbers or dates; undefined where it does not. */
export function textAdvice(
  label: string,
  levels: readonly string[],
  columns: readonly string[] = [],
): string | undefined {
  const [name, count] = [excerpt(label), levels.length];
  const isBare = columns.every((column) => quoteName(column) === label);
  const listed = isBare ? 'it' : columns.map(describe).join(' and ');
  if (isNumericText(levels))
    return `${name} holds numbers as text, and is taken as a factor of ${count} levels; list ${listed} in the option numeric to read ${columns.length > 1 ? 'them' : 'it'} as numbers, or write factor(${name})`;
  if (isDateText(levels))
    return `${name} holds dates as text, and is taken as a factor of ${count} levels; write as.Date(${name}) for a trend, or factor(${name})`;
  if (count <= MIN_MEASUREMENTS || !areMostlyNumbers(levels)) return undefined;
  return `${name} holds numbers as text${isBare ? '' : ` from ${listed}`}, and also ${describe(levels.find(isWord))}, so it is taken as a factor of ${count} levels; write as.numeric(${name}) or factor(${name})`;
}

function orderWarnings(label: string, levels: readonly string[]): string[] {
  if (!isNumericText(levels)) return [];
  const labels = levels.filter((level) => !isMissingNumber(level));
  const values = labels.map((level) => readNumeral(level)?.value ?? Number.NaN);
  const fall = values.findIndex((value, k) => value < values[k - 1]);
  if (fall < 0 || !values.some((value, k) => value > values[k - 1])) return [];
  const pair = `${describe(labels[fall - 1])} comes before ${describe(labels[fall])}`;
  return [`the levels of ${excerpt(label)} are numbers, but not in their order: ${pair}`];
}

/** @param isMeantAsFactor Whether the user has chosen its contrasts. */
export function levelWarnings(
  label: string,
  value: Value,
  levels: readonly string[],
  isMeantAsFactor: boolean,
): string[] {
  if (isNumbers(value)) return [];
  const { type, textColumns = [] } = value;
  // Text that the formula spells out, or makes of numbers, is meant as text.
  const isBareText = type === 'text' && !isMeantAsFactor && textColumns.length > 0;
  const advice = isBareText ? textAdvice(label, levels, textColumns) : undefined;
  if (advice !== undefined) return [advice];
  return [...spellingWarnings(label, levels), ...(type === 'ordered' ? orderWarnings(label, levels) : [])];
}
