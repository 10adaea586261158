/** How programs write a missing number. In a text column these are text, unless the option `missing` lists them. */
const MISSING_NUMBER = /^(|na|n\/a|#n\/a|#na|n\.a\.|<na>|[+-]?nan|null|\(null\)|\\n)$/i;
/** How people do. These may as well be categories, so they are missing only beside numbers. */
const PLACEHOLDER = /^(\.{1,3}|-{1,3}|[–—?]|none|nil|missing)$/i;

export function isMissingNumber(text: string): boolean {
  return MISSING_NUMBER.test(text.trim());
}

export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text.trim());
}

/** The numbers among the option `missing`, so that '-99' also stands for -99.0. */
export function missingNumbers(missing: readonly string[]): Float64Array {
  const numbers = missing.filter((text) => /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$|^[+-]?inf(inity)?$/i.test(text));
  return Float64Array.from(numbers, (text) => Number(text.replace(',', '.').replace(/inf.*/i, 'Infinity')));
}
