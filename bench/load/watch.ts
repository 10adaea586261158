// Watches a process's event loop and file reads from within.

import { readFile } from 'node:fs/promises';
import { createHistogram, type Histogram } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** In seconds. */
export interface Spread {
  readonly p99: number;
  readonly longest: number;
}

export interface Delays {
  /** One sample for each turn of the loop that runs a timer, as in `monitorEventLoopDelay`: a long block counts once. */
  readonly byTurn: Spread;
  /** One sample for each millisecond, of the wait until the loop next ran a timer. */
  readonly byTime: Spread;
  readonly reads: Spread;
}

const TICK_MS = 1;
const MS_BETWEEN_READS = 10;

const nanoseconds = (ms: number): number => Math.ceil(ms * 1e6);

function spreadOf(samples: Histogram): Spread {
  return { p99: samples.percentile(99) / 1e9, longest: samples.max / 1e9 };
}

export class Watch {
  readonly #byTurn = createHistogram();
  readonly #byTime = createHistogram();
  readonly #reads = createHistogram();
  #isWatching = false;
  #loops: Promise<unknown> | undefined;

  start(): void {
    const repeat = async (step: () => Promise<void>): Promise<void> => {
      while (this.#isWatching) await step();
    };
    this.#isWatching = true;
    this.#loops = Promise.all([repeat(() => this.#tick()), repeat(() => this.#read())]);
  }

  async stop(): Promise<void> {
    this.#isWatching = false;
    await this.#loops;
  }

  async #tick(): Promise<void> {
    const start = performance.now();
    await sleep(TICK_MS);
    const elapsed = performance.now() - start;
    this.#byTurn.record(nanoseconds(elapsed));
    for (let wait = elapsed; wait > 0; wait -= TICK_MS) this.#byTime.record(nanoseconds(wait));
  }

  /** Timed from when it was due, so that a block between two reads is not missed. */
  async #read(): Promise<void> {
    const due = performance.now() + MS_BETWEEN_READS;
    await sleep(MS_BETWEEN_READS);
    await readFile(new URL(import.meta.url));
    this.#reads.record(Math.max(nanoseconds(performance.now() - due), 1));
  }

  /** Over every stretch watched since the last call. */
  takeDelays(): Delays {
    const delays = { byTurn: spreadOf(this.#byTurn), byTime: spreadOf(this.#byTime), reads: spreadOf(this.#reads) };
    for (const samples of [this.#byTurn, this.#byTime, this.#reads]) samples.reset();
    return delays;
  }
}
