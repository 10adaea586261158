import { ticks as roundValues } from 'd3-array';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** A linear axis from `low` to `high`, which are finite and differ. */
export interface Axis {
  readonly title: string;
  readonly low: number;
  readonly high: number;
  readonly ticks: readonly Tick[];
}

const PADDING = 0.05;
const TICKS = 6;
const MAX_LOG_TICKS = 7;
/** As many characters of labels as fit side by side along an axis. */
const LABEL_ROOM = 54;
const LONGEST_LABEL = 8;
const LONGEST_PLAIN_LABEL = 7;
/** Past this ratio of magnitude to span, ticks would differ only in digits that there is no room for. */
const NARROW = 1000;
/** A span below this share of the magnitude is rounding error. */
const CONSTANT = 1e-14;
const SMALLEST_SPAN = 1e-300;

/** The least and greatest of `values` and `included`; [0, 0] where there are none. */
export function extent(values: Float64Array, ...included: number[]): [number, number] {
  let low = Math.min(...included);
  let high = Math.max(...included);
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return low <= high ? [low, high] : [0, 0];
}

/** Round numbers between `low` and `high`, labelled in one notation. */
export function roundTicks(low: number, high: number, about = TICKS): Tick[] {
  const unit = Number.isFinite(high - low) ? 1 : 10;
  const values = roundValues(low / unit, high / unit, about).map((value) => Number((value * unit).toPrecision(12)));
  const decimals = Math.max(0, ...values.map(decimalsOf));
  const plain = values.map((value) => value.toFixed(Math.min(decimals, LONGEST_PLAIN_LABEL)));
  const fits = plain.every((label) => label.replace('-', '').length <= LONGEST_PLAIN_LABEL && !label.includes('e'));
  const labels = fits ? plain : values.map((value) => (value === 0 ? '0' : scientific(value)));
  if (labels.length * (longest(labels) + 1) > LABEL_ROOM) return roundTicks(low, high, about - 1);
  return values.map((value, i) => ({ value, label: labels[i].replaceAll('-', '−') }));
}

/** Round numbers, placed at their logarithms. */
export function logTicks(low: number, high: number): Tick[] {
  if (high - low < Math.log(6))
    return roundTicks(Math.exp(low), Math.exp(high)).map(({ value, label }) => ({ value: Math.log(value), label }));
  const [first, last] = [Math.floor(low / Math.LN10), Math.ceil(high / Math.LN10)];
  const tickAt = (digit: number, power: number): Tick => ({
    value: Math.log(digit) + power * Math.LN10,
    label: Math.abs(power) <= 4 ? String(Number(`${digit}e${power}`)) : `${digit}e${power}`.replace('-', '−'),
  });
  const isInside = ({ value }: Tick): boolean => value >= low && value <= high;
  if (last - first > MAX_LOG_TICKS)
    return roundTicks(first, last, 4)
      .map(({ value }) => tickAt(1, value))
      .filter(isInside);
  const powers = Array.from({ length: last - first + 1 }, (_, k) => first + k);
  const choices = [[1, 2, 5], [1, 3], [1]].map((digits) =>
    powers.flatMap((power) => digits.map((digit) => tickAt(digit, power))).filter(isInside),
  );
  return choices.find(({ length }) => length <= MAX_LOG_TICKS) ?? choices[2];
}

const longest = (labels: readonly string[]): number => Math.max(0, ...labels.map(({ length }) => length));

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return (digits.split('.')[1] ?? '').length - Number(exponent);
}

const scientific = (value: number): string => value.toExponential().replace('+', '');

/** An axis with a margin around the range. A narrow range far from 0 is measured from an origin named in the title. */
export function linearAxis(title: string, [least, greatest]: readonly [number, number]): Axis {
  const magnitude = Math.max(Math.abs(least), Math.abs(greatest));
  const isConstant = greatest - least <= Math.max(CONSTANT * magnitude, SMALLEST_SPAN);
  const constantMargin = magnitude > SMALLEST_SPAN ? magnitude / 4 : 1;
  const margin = isConstant ? constantMargin : PADDING * greatest - PADDING * least;
  const low = Math.max(least - margin, -Number.MAX_VALUE);
  const high = Math.min(greatest + margin, Number.MAX_VALUE);

  const ticks = roundTicks(low, high);
  const isReadable = magnitude <= NARROW * (high - low) && longest(ticks.map(({ label }) => label)) <= LONGEST_LABEL;
  if (isReadable || (low <= 0 && high >= 0)) return { title, low, high, ticks };

  const origin = roundestNear(low, high);
  const distance = Math.abs(origin);
  const [originText] = [String(distance), scientific(distance)].sort((a, b) => a.length - b.length);
  return {
    title: `${title} ${origin < 0 ? '+' : '−'} ${originText.replace('-', '−')}`,
    low,
    high,
    ticks: roundTicks(low - origin, high - origin).map(({ value, label }) => ({ value: origin + value, label })),
  };
}

/** An axis for rows numbered from 1 to `count`. */
export function rowAxis(title: string, count: number): Axis {
  const axis = linearAxis(title, [1, Math.max(count, 1)]);
  const ticks = axis.ticks.filter(({ value }) => value > 0 && Number.isInteger(value));
  return { ...axis, ticks: ticks.map(({ value, label }) => ({ value, label: label.replace(/\.0+$/, '') })) };
}

/** The number with the fewest digits that lies within five spans of the range's middle. */
function roundestNear(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  for (let digits = 1; ; digits++) {
    const rounded = Number(middle.toPrecision(digits));
    if (Math.abs(rounded - middle) <= 5 * (high - low)) return rounded;
  }
}
