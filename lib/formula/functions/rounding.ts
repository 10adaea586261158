/** A double holds no more decimal digits than this. */
const DIGITS = 15;
const LARGEST_EXPONENT = 308;

/** `10 ** n` can be off in its last bit. */
const powerOfTen = (exponent: number): number => Number(`1e${exponent}`);

function nearestEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** As R 4's ?Round: the nearer of the two candidates as doubles, and the even one where they are equally near. */
export function round(x: number, places: number): number {
  const digits = Math.round(places);
  if (Number.isNaN(digits)) return Number.NaN;
  if (digits === 0) return nearestEven(x);
  const size = Math.abs(x);
  if (!Number.isFinite(x) || x === 0 || digits > LARGEST_EXPONENT) return x;
  if (digits + (Math.floor(Math.log2(size)) + 0.5) * Math.log10(2) > DIGITS) return x;
  if (digits < -LARGEST_EXPONENT) return 0;
  const unit = powerOfTen(digits);
  const steps = Math.floor(size * unit);
  const [below, above] = [steps / unit, Math.ceil(size * unit) / unit];
  const [down, up] = [size - below, above - size];
  return Math.sign(x) * (down < up || (down === up && steps % 2 === 0) ? below : above);
}

export function signif(x: number, wanted: number): number {
  const digits = Math.max(1, Math.round(wanted));
  if (Number.isNaN(digits)) return Number.NaN;
  if (!Number.isFinite(x) || x === 0 || digits > 22) return x;
  const places = digits - 1 - Math.floor(Math.log10(Math.abs(x)));
  if (Math.abs(places) > LARGEST_EXPONENT) return Number(x.toPrecision(digits));
  const unit = powerOfTen(Math.abs(places));
  return places >= 0 ? nearestEven(x * unit) / unit : nearestEven(x / unit) * unit;
}

/** C's %g: an exponent only for large and small numbers, no trailing zeros, and exact ties to the even digit. */
export function formatGeneral(x: number, digits: number): string {
  if (x < 0) return `-${formatGeneral(-x, digits)}`;
  const [exact, exactPower] = x.toExponential(100).split('e');
  const kept = exact.slice(0, digits + 1);
  const tiesDown = /^50*$/.test(exact.slice(digits + 1)) && /[02468]\.?$/.test(kept);
  const [mantissa, power] = tiesDown ? [kept, exactPower] : x.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  const trimmed = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (exponent < -4 || exponent >= digits) return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
  return trimmed(Number(`${mantissa}e${power}`).toFixed(digits - 1 - exponent));
}
