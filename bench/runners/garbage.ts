export function collectGarbage(): void {
  if (globalThis.gc === undefined) throw new Error('expected Node to be started with --expose-gc');
  // Twice, since V8 frees buffers on another thread, and waits for that only at its next collection.
  globalThis.gc();
  globalThis.gc();
}
