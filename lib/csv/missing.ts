/** How people write a missing number. These may as well be categories, so they are missing only beside numbers. */
const PLACEHOLDER = /^(\.{1,3}|-{1,3}|[–—?]|none|nil|missing)$/i;
/** Accounts write a dash for zero, and questionnaires 'none'. */
const ZERO_PLACEHOLDER = /^(-{1,3}|[–—]|none|nil)$/i;

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text.trim());
}

export function mayMeanZero(text: string): boolean {
  return ZERO_PLACEHOLDER.test(text.trim());
}

/**
 * A quick filter on a cell's bytes: true for every missing-value marker and placeholder, and for few other words. No
 * marker ends in a digit, or starts with a digit or with a letter other than m and n.
 */
export function mayBeMark(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end) return true;
  const letter = bytes[start] | 0x20;
  if (letter >= 0x61 && letter <= 0x7a && letter !== 0x6d && letter !== 0x6e) return false;
  return !isDigit(bytes[start]) && !isDigit(bytes[end - 1]);
}

/** The numbers among the option `missing`, so that '-99' also stands for -99.0. */
export function missingNumbers(missing: readonly string[]): Float64Array {
  const numbers = missing.filter((text) => /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$|^[+-]?inf(inity)?$/i.test(text));
  return Float64Array.from(numbers, (text) => Number(text.replace(',', '.').replace(/inf.*/i, 'Infinity')));
}
