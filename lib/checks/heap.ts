const SURELY_FITS = 2 ** 24;

/** Whether there is room for so many bytes of arrays and strings. V8 aborts, and throws nothing, where there is not. */
export function fitsHeap(bytes: number): boolean {
  if (bytes <= SURELY_FITS) return true;
  const { getHeapStatistics } = process.getBuiltinModule('node:v8');
  return bytes < 0.8 * getHeapStatistics().total_available_size;
}
