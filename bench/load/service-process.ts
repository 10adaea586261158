import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Instruments, Mode } from './served.js';

export const THREADS = 2;
/** Less than the service's grace, after which it cuts connections. */
const HUNG_AFTER_MS = 5000;

/** A handle on `served.ts` in a process of its own. */
export class ServiceProcess {
  readonly #child: ChildProcess;
  /** Resolves to its exit code, or to the signal that ended it. */
  readonly #ended: Promise<number | string>;

  private constructor(mode: Mode) {
    this.#child = fork(new URL('served.ts', import.meta.url), [mode], {
      execArgv: ['--expose-gc', '--import', import.meta.resolve('tsx')],
      env: { ...process.env, EIGENSTAT_THREADS: String(THREADS) },
    });
    this.#ended = once(this.#child, 'exit').then(([code, signal]) => code ?? signal);
  }

  static async start(mode: Mode): Promise<ServiceProcess> {
    const service = new ServiceProcess(mode);
    await service.#nextMessage();
    return service;
  }

  async #nextMessage(): Promise<{ value: unknown }> {
    const first = await Promise.race([once(this.#child, 'message'), this.#ended]);
    if (Array.isArray(first)) return first[0];
    throw new Error(`the service ended early (${first})`);
  }

  /** One at a time. */
  async ask<Name extends keyof Instruments>(name: Name): Promise<Awaited<ReturnType<Instruments[Name]>>> {
    // If it has ended, the wait for its answer says how.
    this.#child.send(name, () => {});
    return (await this.#nextMessage()).value as Awaited<ReturnType<Instruments[Name]>>;
  }

  /** Has it close its server, and tells whether it then exits cleanly by itself. */
  async close(): Promise<boolean> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), HUNG_AFTER_MS);
    const ending = await this.#ended;
    clearTimeout(timer);
    return ending === 0;
  }
}
