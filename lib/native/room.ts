// What JavaScript allocates is measured against what is left, as the kernels' memory is. V8 aborts where its heap is
// full or cannot grow, and a container kills the process that fills it.

import type { Check } from '../checks/check.js';
import { fitsHeap } from '../checks/heap.js';
import { addon } from './addon.js';

/** As kLeastClaim in native/core/runtime/memory.h. */
const BYTES_BETWEEN_LOOKS = 8 << 20;
/** Covers V8's young generation, which counts as free heap and keeps nothing for long. */
const MOST_HEADROOM = 256 << 20;

let unmeasuredBytes = 0;
let wasShort = false;

/** What is dead takes room until V8 comes round to it, and V8 does not know that memory is short. */
function holdsAfterCollecting(condition: () => boolean): boolean {
  if (condition()) return true;
  addon().memory.collectGarbage();
  return condition();
}

export function noteShortage(): void {
  wasShort = true;
}

/** Frees what a call that ran out of memory has left behind, which would otherwise starve the next. */
export function recoverFromShortage(): void {
  if (!wasShort) return;
  wasShort = false;
  addon().memory.collectGarbage();
}

/** Whether there is room for so many more bytes. Small amounts add up, and then the system is asked about them. */
export function fitsMemory(bytes: number): boolean {
  unmeasuredBytes += bytes;
  if (unmeasuredBytes < BYTES_BETWEEN_LOOKS) return true;
  unmeasuredBytes = 0;
  if (holdsAfterCollecting(() => addon().memory.hasRoom(Math.max(bytes, BYTES_BETWEEN_LOOKS)))) return true;
  noteShortage();
  return false;
}

function memoryError(check: Check, what: string): Error {
  return check.error('ERR_TOO_LARGE', `expected ${what} to fit in the free memory; there is too little left`);
}

export function requireMemory(check: Check, what: string, bytes: number): void {
  if (!fitsMemory(bytes)) throw memoryError(check, what);
}

/** For strings and plain arrays that are about to be made. */
export function requireHeap(check: Check, what: string, bytes: number): void {
  if (!holdsAfterCollecting(() => fitsHeap(bytes)))
    throw check.error(
      'ERR_TOO_LARGE',
      `expected ${what} to fit Node's heap (see --max-old-space-size); it is too small`,
    );
  requireMemory(check, what, bytes);
}

/**
 * For pieces whose total is not known ahead, as in a gzip file. Gives a function to call as they are kept, which stops
 * while there is room to join them, and for the rest of the process.
 */
export function watchGrowth(check: Check, what: string, requireRoom: typeof requireMemory): (bytes: number) => void {
  let kept = 0;
  return (bytes) => {
    kept += bytes;
    if (bytes > 0) requireRoom(check, what, bytes + Math.min(kept, MOST_HEADROOM));
  };
}

/** Words V8's error for a typed array that could not be allocated, and passes any other on. */
export function asPublicShortage(check: Check, thrown: unknown): unknown {
  if (!(thrown instanceof RangeError && thrown.message === 'Array buffer allocation failed')) return thrown;
  noteShortage();
  return memoryError(check, 'the work');
}
