// fixest's ways of writing numbers.
import { withCommas } from '../common/commas.js';
import { fixedText, scientificText } from './decimal.js';
import { FULL_DIGITS, formatNumbers } from './numbers.js';
import { greatest, round } from './rounding.js';

export const BELOW_EPSILON = '< 2.2e-16';

export function isBelowEpsilon(p: number): boolean {
  return p < 2.2e-16;
}

function smallestSize(values: readonly number[]): number {
  const sizes = values.filter((value) => Number.isFinite(value) && value !== 0);
  return sizes.length === 0 ? 1 : -greatest(sizes, (value) => -Math.abs(value), Number.NEGATIVE_INFINITY);
}

/** Enough decimals for `digits` digits of a number from 1 up, and `digits` decimals of a smaller one. */
function decimalsFor(size: number, digits: number): number {
  return size < 1 ? digits : Math.max(1, digits - 1 - Math.floor(Math.log10(size)));
}

/** A column of the table of coefficients. Its smallest number decides the decimals, and a tiny one keeps three digits. */
export function formatColumn(values: readonly number[]): string[] {
  const size = smallestSize(values);
  const decimals = size < 1e-5 ? 2 - Math.floor(Math.log10(size)) : decimalsFor(size, 6);
  return formatNumbers(
    values.map((value) => round(value, decimals)),
    FULL_DIGITS,
  );
}

export function formatPColumn(values: readonly number[]): string[] {
  const texts = formatNumbers(
    values.filter((p) => !isBelowEpsilon(p)),
    5,
    'NA',
  );
  let next = 0;
  return values.map((p) => (isBelowEpsilon(p) ? BELOW_EPSILON : texts[next++]));
}

/** One measure of fit. Tiny and huge ones have four digits, as in 3.042e-5 and 3.042e+9. */
export function formatMeasure(value: number): string {
  if (!Number.isFinite(value) || value === 0) return formatNumbers([value], 1, 'NA')[0];
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e9) return scientificText(value, 3).replace(/\.?0*e([-+])0?/, 'e$1');
  if (size >= 10) return withCommas(fixedText(value, 1));
  return fixedText(value, decimalsFor(size, 6)).replace(/\.?0+$/, '');
}

/** Test statistics, with the same decimals. */
export function formatStatistics(values: readonly number[]): string[] {
  const decimals = decimalsFor(smallestSize(values), 5);
  return values.map((value) =>
    Number.isFinite(value) ? withCommas(fixedText(value, decimals)) : formatMeasure(value),
  );
}

/** Pads numbers to one width, with their decimal points in line. */
export function alignPoints(texts: readonly string[]): string[] {
  const wholeWidth = (text: string): number => text.split('.')[0].length;
  const whole = greatest(texts, wholeWidth);
  const shifted = texts.map((text) => ' '.repeat(whole - wholeWidth(text)) + text);
  const width = greatest(shifted, (text) => text.length);
  return shifted.map((text) => text.padEnd(width));
}
