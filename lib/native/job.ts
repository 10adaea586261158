import { inspect } from 'node:util';
import { isNativeError } from 'node:util/types';
import type { Check, Unchecked } from '../checks/check.js';
import { addon } from './addon.js';
import { flatten, publicError } from './call.js';
import { inThisContext } from './context.js';
import { noteEndedJob } from './freed-memory.js';
import type { KernelName, Kernels } from './kernels.js';
import { inThisRealm } from './realm.js';
import { bytesOf, makeRoomForKernel } from './room.js';

/** What every `async` call takes besides its own options. */
export interface AsyncOptions {
  /**
   * Aborting it ends the computation shortly after, and the promise rejects with `signal.reason`. A call that has begun
   * to write into the caller's matrix finishes instead, so that nothing is left half written.
   */
  signal?: AbortSignal | undefined;
  /**
   * Receives the fraction done, which increases and ends at 1. If it throws, the call is stopped as by `signal`, with
   * that error.
   */
  onProgress?: ((fraction: number) => void) | undefined;
}

export const ASYNC_OPTIONS = ['signal', 'onProgress'] as const;

/** Tests the members, and not the class, so that a signal from another realm is accepted. */
function isSignal(value: unknown): boolean {
  try {
    const { aborted, throwIfAborted, addEventListener, removeEventListener } = value as AbortSignal;
    const methods = [throwIfAborted, addEventListener, removeEventListener];
    return typeof aborted === 'boolean' && methods.every((method) => typeof method === 'function');
  } catch {
    return false;
  }
}

/** The `onProgress` that it gives runs in the caller's async context. */
export function checkAsyncOptions(check: Check, { signal, onProgress }: Unchecked<keyof AsyncOptions>): AsyncOptions {
  if (signal !== undefined && !isSignal(signal)) {
    throw check.mismatch('ERR_TYPE', 'signal', 'an AbortSignal', signal);
  }
  if (onProgress === undefined) return { signal } as AsyncOptions;
  check.callback('onProgress', onProgress);
  return { signal, onProgress: inThisContext(onProgress as (fraction: number) => void) } as AsyncOptions;
}

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function notifyWatchers(this: AbortSignal): void {
  for (const callback of watchers.get(this) ?? []) callback();
}

/**
 * Runs `callback` when `signal` aborts, until the returned function is called. A signal's watchers share one listener,
 * since Node warns of a leak past ten. The listener is removed with the last watcher, since it would keep a composite
 * signal alive.
 */
export function watch(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = watchers.get(signal) ?? new Set();
  watchers.set(signal, callbacks.add(callback));
  signal.addEventListener('abort', notifyWatchers);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) signal.removeEventListener('abort', notifyWatchers);
  };
}

/** Rejects as soon as the signal aborts, though `awaited` may never settle. */
export function unlessAborted<Value>(
  awaited: Value | PromiseLike<Value>,
  signal: AbortSignal | undefined,
): Promise<Value> {
  const work = Promise.resolve(awaited);
  if (signal === undefined) return work;
  return new Promise((resolve, reject) => {
    const unwatch = watch(signal, () => reject(signal.reason));
    work.then(resolve, reject).finally(unwatch);
    signal.throwIfAborted();
  });
}

/** Gives an error that was made in a callback the stack of the call that started the job. */
function withStackOf(origin: Error, error: unknown): unknown {
  if (isNativeError(error)) error.stack = (origin.stack ?? '').replace(/^.*/, () => String(error));
  return error;
}

/** What a kernel does with memory that the caller can reach. */
export type Access = 'reads the caller' | 'writes the caller' | 'private';

export interface Job {
  readonly kernel: KernelName;
  readonly args: Parameters<Kernels[KernelName]>;
  readonly access: Access;
}

/** Runs a kernel on the pool. The caller's input, unless it is in shared memory, is copied before this returns. */
export function startJob(
  check: Check,
  { kernel: name, args, access }: Job,
  { signal, onProgress }: AsyncOptions,
): Promise<unknown> {
  const origin = new Error();
  const kernel = addon()[name];
  const flat = flatten(args);
  signal?.throwIfAborted();
  makeRoomForKernel(args);
  const bytes = bytesOf(args);

  return new Promise((resolve, reject) => {
    let job: number;
    let unwatch: (() => void) | undefined;
    let reported = 0;
    /** What onProgress threw. */
    let failure: { reason: unknown } | undefined;

    const stop = (reason: unknown): void => {
      if (!addon().cancel(job)) return;
      noteEndedJob(bytes);
      unwatch?.();
      reject(reason);
    };
    const report = (fraction: number): void => {
      if (failure !== undefined || fraction <= reported) return;
      reported = fraction;
      try {
        onProgress?.(fraction);
      } catch (reason) {
        failure = { reason };
        stop(reason);
      }
    };
    const onSettled = (error: unknown, returned?: unknown): void => {
      noteEndedJob(bytes);
      unwatch?.();
      if (error === undefined) report(1);
      if (error !== undefined) reject(withStackOf(origin, publicError(check, error)));
      else if (failure === undefined) resolve(inThisRealm(returned));
      else if (access !== 'writes the caller') reject(failure.reason);
      else {
        // Warn and resolve, since a rejection would wrongly tell the caller that nothing was written.
        process.emitWarning(`${check.name}: onProgress threw too late to stop the call`, {
          detail: inspect(failure.reason),
        });
        resolve(inThisRealm(returned));
      }
    };
    // A progress of 1 is reported only when the result is ready.
    const onStep = onProgress && ((fraction: number): void => report(Math.min(fraction, 0.99)));

    try {
      job = kernel.async(onSettled, onStep, access !== 'private', ...flat);
    } catch (thrown) {
      throw publicError(check, thrown);
    }
    unwatch = signal && watch(signal, () => stop(signal.reason));
  });
}
