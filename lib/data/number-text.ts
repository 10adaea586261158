const SIGNIFICANT_DIGITS = 15;
/** The first whole number that is shorter with an exponent. */
const FIRST_SCIENTIFIC = 1e5;

/** R's `as.character` of a double: up to 15 digits, with an exponent where that is shorter, as in '1e+05'. */
export function numberToText(value: number): string {
  if (Number.isNaN(value) || (Number.isInteger(value) && Math.abs(value) < FIRST_SCIENTIFIC)) return String(value);
  if (value < 0) return `-${numberToText(-value)}`;
  if (value === Number.POSITIVE_INFINITY) return 'Inf';

  const [padded, power] = value.toExponential(SIGNIFICANT_DIGITS - 1).split('e');
  const mantissa = padded.replace(/\.?0*$/, '');
  const scientific = `${mantissa}e${power[0]}${power.slice(1).padStart(2, '0')}`;
  const exponent = Number(power);
  const decimals = Math.max(0, mantissa.replace('.', '').length - 1 - exponent);
  const fixedWidth = Math.max(1, exponent + 1) + (decimals > 0 ? 1 + decimals : 0);
  return fixedWidth <= scientific.length ? value.toFixed(decimals) : scientific;
}

/** The text of `value` with its 15th significant digit moved by `steps`. */
export function neighbourOf(value: number, steps: number): string {
  return numberToText(value + steps * 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - SIGNIFICANT_DIGITS));
}
