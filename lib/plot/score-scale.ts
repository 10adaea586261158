import { type Axis, roundTicks, type Tick } from './axis.js';
import type { Panel } from './panel.js';
import { COLOURS, element, pixels, text } from './svg.js';

/** Up to this score the whole axis is linear. */
const MAX_LINEAR = 40;
/** Past that, it is logarithmic above the knee, so that one strong hit does not flatten the rest. */
const KNEE = 20;
/** The height of the logarithmic part, on the scale of the linear one. */
const UPPER_HEIGHT = 12;
const MIN_TICK_GAP = 2;

/** A vertical axis of −log₁₀ p. Infinite scores get a row of their own at the top. */
export class ScoreScale {
  readonly axis: Axis;
  readonly #knee: number;
  readonly #perLog: number;
  readonly #infinite: number;

  /** @param greatest The greatest finite score that must fit. */
  constructor(title: string, greatest: number, hasInfinite: boolean) {
    const isBent = greatest > MAX_LINEAR;
    const ceiling = roundUp(Math.max(greatest, MAX_LINEAR));
    this.#knee = isBent ? KNEE : Number.POSITIVE_INFINITY;
    this.#perLog = UPPER_HEIGHT / Math.log(ceiling / KNEE);
    const top = isBent ? KNEE + UPPER_HEIGHT : greatest;
    this.#infinite = 1.1 * top;
    const high = 1.06 * (hasInfinite ? this.#infinite : top);
    const ticks = isBent ? [...roundTicks(0, KNEE, 4), ...this.#upperTicks(ceiling)] : roundTicks(0, 1.04 * top);
    if (hasInfinite) ticks.push({ value: this.#infinite, label: '∞' });
    this.axis = { title, low: -0.015 * high, high, ticks };
  }

  /** A score's value on `axis`. */
  height(score: number): number {
    if (score === Number.POSITIVE_INFINITY) return this.#infinite;
    return score <= this.#knee ? score : KNEE + this.#perLog * Math.log(score / KNEE);
  }

  /** Says where the scale changes, if it does. */
  kneeMark(panel: Panel): string {
    if (this.#knee !== KNEE) return '';
    const [{ left, right }, y] = [panel.box, panel.y(KNEE)];
    const line = element('path', {
      d: `M${left} ${pixels(y)}H${right}`,
      stroke: COLOURS.frame,
      'stroke-dasharray': '1 3',
    });
    const at = `translate(${right + 13} ${pixels((y + panel.box.top) / 2)}) rotate(-90)`;
    const style = { transform: at, 'text-anchor': 'middle', 'font-size': 10, fill: COLOURS.muted };
    return element('g', { class: 'knee' }, line + text('log scale', 0, 0, style));
  }

  /** From the top down, so that the highest point lies between two ticks. */
  #upperTicks(ceiling: number): Tick[] {
    const multiples = ceiling > 2000 ? [1] : [5, 2, 1];
    const powers = Array.from({ length: Math.floor(Math.log10(ceiling)) }, (_, k) => k + 1).reverse();
    const ticks: Tick[] = [];
    for (const score of [ceiling, ...powers.flatMap((power) => multiples.map((some) => Number(`${some}e${power}`)))]) {
      const value = this.height(score);
      const isClear = value + MIN_TICK_GAP <= (ticks[0]?.value ?? Number.POSITIVE_INFINITY);
      if (isClear && value >= KNEE + MIN_TICK_GAP)
        ticks.unshift({ value, label: score < 1e5 ? String(score) : score.toExponential(0).replace('+', '') });
    }
    return ticks;
  }
}

/** Rounds up to one significant digit. */
function roundUp(score: number): number {
  const [digits, power] = score.toExponential().split('e');
  return Math.min(Number(`${Math.ceil(Number(digits))}e${power}`), Number.MAX_VALUE);
}
