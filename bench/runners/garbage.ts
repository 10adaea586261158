export function collectGarbage(): void {
  if (globalThis.gc === undefined) throw new Error('expected Node to be started with --expose-gc');
  globalThis.gc();
}
