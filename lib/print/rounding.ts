// R's ways of rounding a number to another number. Each differs from the others in how it settles a near tie.

const DOUBLE_DIGITS = 15;
const LARGEST_POWER = 308;
export const MAX_SIGNIFICANT_DIGITS = 22;

/** The greatest of `measure` over the items, or `least`. Spreading into Math.max fails on long lists. */
export function greatest<Item>(items: readonly Item[], measure: (item: Item) => number, least: number = 0): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), least);
}

/** Parsed, because `10 ** n` can be a bit off. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

function nearestEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** As R's `round`: the nearer of the two candidates as doubles measure it, and the even one in a tie. */
export function round(value: number, places: number): number {
  const decimals = Math.round(places);
  if (Number.isNaN(decimals)) return Number.NaN;
  if (decimals === 0) return nearestEven(value);
  if (!Number.isFinite(value) || value === 0 || decimals > LARGEST_POWER) return value;
  const size = Math.abs(value);
  if (decimals + (Math.floor(Math.log2(size)) + 0.5) * Math.log10(2) > DOUBLE_DIGITS) return value;
  if (decimals < -LARGEST_POWER) return 0;
  const scale = powerOfTen(decimals);
  const units = Math.floor(size * scale);
  const [below, above] = [units / scale, Math.ceil(size * scale) / scale];
  const [down, up] = [size - below, above - size];
  return Math.sign(value) * (down < up || (down === up && units % 2 === 0) ? below : above);
}

/** As R's `signif`, which scales in double precision and then rounds a tie to even. */
export function signif(value: number, wanted: number): number {
  const digits = Math.max(1, Math.round(wanted));
  if (Number.isNaN(digits)) return Number.NaN;
  if (!Number.isFinite(value) || value === 0 || digits > MAX_SIGNIFICANT_DIGITS) return value;
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  if (Math.abs(decimals) > LARGEST_POWER) return Number(value.toPrecision(digits));
  const scale = powerOfTen(Math.abs(decimals));
  return decimals >= 0 ? nearestEven(value * scale) / scale : nearestEven(value / scale) * scale;
}

/** As R's `zapsmall`: keeps about `digits` digits of the largest value, and as many decimals of the others. */
export function zapSmall(values: readonly number[], digits: number): number[] {
  const largest = greatest(values, (value) => Math.abs(value) || 0);
  const decimals = largest > 0 ? Math.max(0, Math.round(digits - Math.log10(largest))) : digits;
  return values.map((value) => round(value, decimals));
}
