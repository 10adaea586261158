// R's ways of rounding a number to another number. Each differs from the others in how it settles a near tie.

const DOUBLE_DIGITS = 15;
const LARGEST_POWER = 308;

/** The greatest of `measure` over the items, or `least`. Spreading into Math.max fails on long lists. */
export function greatest<Item>(items: readonly Item[], measure: (item: Item) => number, least: number = 0): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), least);
}

/** Parsed, because `10 ** n` can be a bit off. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** As R's `round`: the nearer of the two candidates as doubles measure it, and the even one in a tie. */
export function round(value: number, decimals: number): number {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || decimals > LARGEST_POWER || decimals + Math.log10(size) > DOUBLE_DIGITS) return value;
  const scale = powerOfTen(decimals);
  const units = Math.floor(size * scale);
  const below = units / scale;
  const above = Math.ceil(size * scale) / scale;
  const excess = size - below - (above - size);
  return Math.sign(value) * (excess < 0 || (excess === 0 && units % 2 === 0) ? below : above);
}

/** As R's `signif`, which scales in double precision and then rounds a tie to even. */
export function signif(value: number, digits: number): number {
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  if (!Number.isFinite(decimals)) return value;
  if (decimals > LARGEST_POWER) return Number(value.toPrecision(digits));
  const scale = powerOfTen(Math.abs(decimals));
  return decimals >= 0 ? round(value * scale, 0) / scale : round(value / scale, 0) * scale;
}

/** As R's `zapsmall`: keeps about `digits` digits of the largest value, and as many decimals of the others. */
export function zapSmall(values: readonly number[], digits: number): number[] {
  const largest = greatest(values, (value) => Math.abs(value) || 0);
  const decimals = largest > 0 ? Math.max(0, Math.round(digits - Math.log10(largest))) : digits;
  return values.map((value) => round(value, decimals));
}
