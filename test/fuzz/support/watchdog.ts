import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

/** Inputs take milliseconds, also with sanitizers. */
const PATIENCE_MS = 60_000;

// On a thread of its own, because no timer fires within an endless loop.
const WATCH = `
const { workerData: begun } = require('node:worker_threads');
for (let seen = -1; seen !== Atomics.load(begun, 0); ) {
  seen = Atomics.load(begun, 0);
  Atomics.wait(begun, 0, seen, ${PATIENCE_MS});
}
require('node:fs').writeSync(2, 'an input has hung\\n');
process.kill(process.pid, 'SIGKILL');`;

/** Ends the process when an input hangs. After that or a crash, the file TEST_SEED_FILE holds the input's seed. */
export class Watchdog {
  readonly #begun = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker = new Worker(WATCH, { eval: true, workerData: this.#begun, execArgv: [] });
  readonly #path = process.env.TEST_SEED_FILE;
  readonly #file = this.#path && openSync(this.#path, 'w');

  begin(seed: number) {
    Atomics.add(this.#begun, 0, 1);
    if (this.#file) writeSync(this.#file, String(seed).padEnd(10), 0);
  }

  async stop() {
    await this.#worker.terminate();
    if (!this.#file) return;
    closeSync(this.#file);
    rmSync(this.#path);
  }
}
