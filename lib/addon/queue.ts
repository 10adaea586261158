import { inThisContext } from '../native/context.js';
import { buildInfo } from '../native/info.js';
import { watch } from '../native/job.js';
import type { Outcome } from './results.js';

/** Starts a call on a new thread, or returns why it could not. The call stops at a checkpoint once `stop[0]` is set. */
export type Start = (stop: Int32Array, onSettled: (outcome: Outcome) => void) => Outcome | undefined;

const waiting = new Set<() => void>();
let running = 0;

function startWaiting(): void {
  const { threads } = buildInfo();
  for (const begin of waiting) {
    if (running >= threads) return;
    waiting.delete(begin);
    running++;
    begin();
  }
}

/**
 * Runs calls in order, as many at once as eigenstat has threads.
 * @param writes The call then cannot be aborted once it has begun, since a rejection says that nothing was written.
 */
export function enqueue(start: Start, writes: boolean, signal: AbortSignal | undefined): Promise<Outcome> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const onSettled = (outcome: Outcome): void => {
      running--;
      unwatch?.();
      resolve(outcome);
      startWaiting();
    };
    // A queued call is started when another ends. Binding it here keeps it from holding on to that call's async
    // context.
    const begin = inThisContext((): void => {
      const failure = start(stop, onSettled);
      if (failure !== undefined) queueMicrotask(() => onSettled(failure));
    });
    const abort = (): void => {
      if (!waiting.delete(begin) && writes) return;
      Atomics.store(stop, 0, 1);
      unwatch?.();
      reject(signal?.reason);
    };
    const unwatch = signal && watch(signal, abort);
    waiting.add(begin);
    startWaiting();
  });
}
