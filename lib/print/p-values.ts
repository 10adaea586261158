import { formatChosen, formatNumber } from './numbers.js';
import { greatest } from './rounding.js';

/** P-values with at least this exponent are formatted apart from smaller ones, which would give them all exponents. */
const MIN_ORDINARY_EXPONENT = -4;

export const STARS_LEGEND = ['---', 'Signif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1'];

/** Such as '< 2.2e-16', shortened to suit the width of the other values, which is 0 where there are none. */
function belowEpsilonText(digits: number, room: number): string {
  let shown = Math.max(1, digits - 2);
  if (room > 0 && room < shown + 6) shown = Math.max(1, room - 7);
  return `<${shown === 1 && room <= 6 ? '' : ' '}${formatNumber(Number.EPSILON, shown)}`;
}

/** As R's `format.pval`, for 2 digits or more. */
export function formatPValues(values: readonly number[], digits: number): string[] {
  const texts = values.map(() => '');
  const isOrdinary = (p: number): boolean => Math.log10(p) >= MIN_ORDINARY_EXPONENT;
  formatChosen(texts, values, digits, isOrdinary);
  formatChosen(texts, values, digits, (p) => p >= Number.EPSILON && !isOrdinary(p));
  const belowEpsilon = belowEpsilonText(
    digits,
    greatest(texts, (text) => text.length),
  );
  return values.map((p, i) => texts[i] || (Number.isNaN(p) ? 'NA' : belowEpsilon));
}

function starsFor(p: number): string {
  if (p <= 0.001) return '***';
  if (p <= 0.01) return '**';
  if (p <= 0.05) return '*';
  return p <= 0.1 ? '.' : ' ';
}

/** The significance stars, padded to one width; undefined if no p-value is below 0.1. */
export function significanceStars(values: readonly number[]): string[] | undefined {
  if (!values.some((p) => p < 0.1)) return undefined;
  const stars = values.map(starsFor);
  const width = greatest(stars, (text) => text.length);
  return stars.map((text) => text.padEnd(width));
}
