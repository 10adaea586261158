/** In the first pass, whose length is unknown, this many chunks count as half of it. */
const TYPICAL_CHUNKS = 50;

/**
 * Reports progress when the number of passes is not known ahead. A pass that cannot be the last takes half of the
 * progress that is left.
 */
export class Progress {
  readonly #onProgress: ((fraction: number) => void) | undefined;
  #reported = 0;
  #start = 0;
  #chunks = 0;
  #rows = 0;
  #total: number | undefined;

  constructor(onProgress: ((fraction: number) => void) | undefined) {
    this.#onProgress = onProgress;
  }

  /** @param rows Those read so far in this pass. */
  afterChunk(rows: number, mayBeLastPass: boolean): void {
    this.#chunks++;
    this.#rows = rows;
    const ofPass = this.#total ? rows / this.#total : this.#chunks / (this.#chunks + TYPICAL_CHUNKS);
    const fraction = this.#start + (1 - this.#start) * (mayBeLastPass ? 1 : 0.5) * ofPass;
    this.#report(Math.min(Math.floor(100 * fraction) / 100, 0.99));
  }

  afterPass(): void {
    this.#total = this.#rows;
    this.#start = Math.max(this.#reported, (1 + this.#start) / 2);
  }

  finish(): void {
    this.#report(1);
  }

  #report(fraction: number): void {
    if (fraction <= this.#reported) return;
    this.#reported = fraction;
    this.#onProgress?.(fraction);
  }
}
