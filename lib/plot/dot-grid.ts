import { type Cloud, runsOf } from './cloud.js';
import { type Box, element } from './svg.js';

/** About this many pixels make one cell of a `pointCloud`, the unit in which labels measure what they would cover. */
const CELLS_PER_CLOUD_CELL = 6;

export interface DotStyle {
  readonly class: string;
  readonly stroke: string;
  /** The dot's diameter. */
  readonly 'stroke-width': number;
}

/**
 * Opaque dots, each moved to the middle of its pixel. No dot is left out unless another lies on it, and the markup's size
 * depends on the area and not on their count: at most 3 bytes a pixel where neighbours share a style.
 */
export class DotGrid implements Cloud {
  readonly #cols: number;
  readonly #rows: number;
  /** The style in each pixel, or -1. */
  readonly #cells: Int32Array;

  /** @param styles Later ones are drawn over earlier ones. */
  constructor(
    private readonly box: Box,
    private readonly styles: readonly DotStyle[],
  ) {
    this.#cols = Math.ceil(box.right - box.left);
    this.#rows = Math.ceil(box.bottom - box.top);
    this.#cells = new Int32Array(this.#rows * this.#cols).fill(-1);
  }

  add(x: number, y: number, style: number): void {
    const cell = this.#rowAt(y) * this.#cols + this.#colAt(x);
    if (style > this.#cells[cell]) this.#cells[cell] = style;
  }

  get markup(): string {
    const paths = this.styles.map((style, k) => {
      const d = runsOf(k, this.#cells, this.#cols);
      return d === '' ? '' : element('path', { ...style, d });
    });
    const transform = `translate(${this.box.left + 0.5} ${this.box.top + 0.5}) scale(1)`;
    return element('g', { class: 'cells', transform, fill: 'none', 'stroke-linecap': 'round' }, paths.join(''));
  }

  cellsUnder({ left, top, right, bottom }: Box): number {
    let count = 0;
    for (let row = this.#rowAt(top - 2); row <= this.#rowAt(bottom + 2); row++) {
      for (let col = this.#colAt(left - 2); col <= this.#colAt(right + 2); col++)
        if (this.#cells[row * this.#cols + col] >= 0) count++;
    }
    return Math.ceil(count / CELLS_PER_CLOUD_CELL);
  }

  #colAt(x: number): number {
    return Math.min(Math.max((x - this.box.left) | 0, 0), this.#cols - 1);
  }

  #rowAt(y: number): number {
    return Math.min(Math.max((y - this.box.top) | 0, 0), this.#rows - 1);
  }
}
