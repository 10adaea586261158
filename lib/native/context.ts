import { AsyncResource } from 'node:async_hooks';

// Native code calls back through a thread-safe function, which runs in the async context where it was made and keeps
// that context's AsyncLocalStorage stores alive.

/** Binds `f` to the current async context, whoever calls it later. */
export function inThisContext<Args extends unknown[], Result>(f: (...args: Args) => Result): (...args: Args) => Result {
  const resource = new AsyncResource('eigenstat');
  return (...args) => resource.runInAsyncScope(f, undefined, ...args);
}
