import { fixedText, precisionOf, scientificText } from './decimal.js';
import { greatest } from './rounding.js';

/** R's default number of significant digits. */
export const FULL_DIGITS = 7;

/** How a NaN is printed. R has both NA and NaN, and we have only NaN, so the caller chooses. */
export type MissingText = 'NA' | 'NaN' | '';

function nonFiniteText(value: number, missing: MissingText): string {
  if (Number.isNaN(value)) return missing;
  return value > 0 ? 'Inf' : '-Inf';
}

/** The narrower of fixed and scientific notation for showing each value to `digits` digits. A tie goes to fixed. */
function commonNotation(values: readonly number[], digits: number): { width: number; write(value: number): string } {
  let signWidth = 0;
  let wholeWidth = 1;
  let decimals = 0;
  let mantissaDecimals = 0;
  let exponentWidth = 'e+00'.length;
  for (const value of values) {
    const { needed, exponent } = precisionOf(value, digits);
    const sign = value < 0 ? 1 : 0;
    // Rounding can carry into the exponent: 99999 is 1e+05 to four digits, but has only five digits in fixed notation.
    const carries = exponent >= digits && Math.abs(value) < 10 ** exponent - 0.5;
    signWidth = Math.max(signWidth, sign);
    wholeWidth = Math.max(wholeWidth, sign + Math.max(1, carries ? exponent : exponent + 1));
    decimals = Math.max(decimals, needed - exponent - 1);
    mantissaDecimals = Math.max(mantissaDecimals, needed - 1);
    if (Math.abs(exponent) >= 100) exponentWidth = 'e+100'.length;
  }
  const fixedWidth = wholeWidth + (decimals && decimals + 1);
  const scientificWidth = signWidth + 1 + (mantissaDecimals && mantissaDecimals + 1) + exponentWidth;
  return fixedWidth <= scientificWidth
    ? { width: fixedWidth, write: (value) => fixedText(value, decimals) }
    : { width: scientificWidth, write: (value) => scientificText(value, mantissaDecimals) };
}

/** As R's `format`: one notation and one width for all, with at least `digits` significant digits of each. */
export function formatNumbers(values: readonly number[], digits: number, missing: MissingText = 'NaN'): string[] {
  const { width, write } = commonNotation(values.filter(Number.isFinite), digits);
  const texts = values.map((value) => (Number.isFinite(value) ? write(value) : nonFiniteText(value, missing)));
  const widest = greatest(texts, (text) => text.length, width);
  return texts.map((text) => text.padStart(widest));
}

/** As R's `format` of one number. */
export function formatNumber(value: number, digits: number, missing: MissingText = 'NaN'): string {
  return formatNumbers([value], digits, missing)[0];
}

/** As R's `formatC(value, digits = digits)`: C's `%g`, at least `digits` + 1 wide. */
export function formatGeneral(value: number, digits: number): string {
  if (!Number.isFinite(value)) return nonFiniteText(value, 'NaN').padStart(digits + 1);
  const { needed, exponent } = precisionOf(value, digits);
  const text =
    exponent < -4 || exponent >= digits
      ? scientificText(value, needed - 1)
      : fixedText(value, Math.max(0, needed - exponent - 1));
  return text.padStart(digits + 1);
}

/** Formats the chosen values together, and writes each at its own position in `texts`. */
export function formatChosen(
  texts: string[],
  values: readonly number[],
  digits: number,
  isChosen: (value: number, position: number) => boolean,
): void {
  const positions = [...values.keys()].filter((position) => isChosen(values[position], position));
  const chosen = formatNumbers(
    positions.map((position) => values[position]),
    digits,
  );
  for (const [i, position] of positions.entries()) texts[position] = chosen[i];
}
