// Checks that memory is available before JavaScript allocates it, as the kernels do. Running out cannot be caught: V8
// aborts when its heap is full, and a container kills a process that passes its limit.

import type { Check } from '../checks/check.js';
import { fitsHeap } from '../checks/heap.js';
import { addon } from './addon.js';
import type { Strided } from './kernels.js';
import { memoryLimit } from './memory-limit.js';

/** As kMinClaim in native/core/runtime/memory.h. */
const BYTES_BETWEEN_CHECKS = 8 << 20;
/**
 * The most spare room that `watchGrowth` asks for. It covers V8's young generation, which counts as free heap but
 * cannot hold lasting data.
 */
const MAX_HEADROOM = 256 << 20;
/** As kReserve in native/core/runtime/memory.cpp. */
const RESERVE = 48 << 20;
/** A kernel usually needs at most this much memory, copies included, for each byte of its inputs and outputs. */
const WORK_PER_BYTE = 3;
/** With fewer bytes of new arrays than this, a garbage collection would free too little to be worth its pause. */
const WORTH_COLLECTING = 16 << 20;

let unmeasuredBytes = 0;
let wasShort = false;
/** The fewest bytes of arrays that have been seen since the last collection. */
let liveArrayBytes = 0;

function collectGarbage(): void {
  addon().memory.collectGarbage();
  liveArrayBytes = process.memoryUsage().arrayBuffers;
}

/**
 * Tests a condition, and again after a garbage collection, since V8 does not know when the system's memory is short.
 */
function holdsAfterCollecting(condition: () => boolean): boolean {
  if (condition()) return true;
  collectGarbage();
  return condition();
}

export function noteShortage(): void {
  wasShort = true;
}

export function bytesOf(args: readonly unknown[]): number {
  let bytes = 0;
  for (const arg of args) {
    if (typeof arg !== 'object') continue;
    if (ArrayBuffer.isView(arg)) bytes += arg.byteLength;
    else bytes += (arg as Strided).rows * (arg as Strided).cols * Float64Array.BYTES_PER_ELEMENT;
  }
  return bytes;
}

function mayNeedCollecting(operandBytes: number): boolean {
  if (operandBytes < BYTES_BETWEEN_CHECKS) return false;
  if (process.memoryUsage.rss() + RESERVE + WORK_PER_BYTE * operandBytes <= memoryLimit()) return false;
  const { arrayBuffers } = process.memoryUsage();
  liveArrayBytes = Math.min(liveArrayBytes, arrayBuffers);
  return arrayBuffers - liveArrayBytes >= WORTH_COLLECTING;
}

/**
 * Collects garbage before a kernel starts, if memory is short or an earlier call ran out. A kernel cannot collect
 * garbage itself, nor be retried.
 */
export function makeRoomForKernel(args: readonly unknown[]): void {
  if (!wasShort && !mayNeedCollecting(bytesOf(args))) return;
  wasShort = false;
  collectGarbage();
}

/**
 * Whether there is room for this many more bytes. The system is asked only once small requests add up to a large one.
 */
export function fitsMemory(bytes: number): boolean {
  unmeasuredBytes += bytes;
  if (unmeasuredBytes < BYTES_BETWEEN_CHECKS) return true;
  unmeasuredBytes = 0;
  if (holdsAfterCollecting(() => addon().memory.hasRoom(Math.max(bytes, BYTES_BETWEEN_CHECKS)))) return true;
  noteShortage();
  return false;
}

function memoryError(check: Check, what: string): Error {
  return check.error('ERR_TOO_LARGE', `expected ${what} to fit in the free memory; there is too little left`);
}

export function requireMemory(check: Check, what: string, bytes: number): void {
  if (!fitsMemory(bytes)) throw memoryError(check, what);
}

export function hasHeapRoom(bytes: number): boolean {
  return holdsAfterCollecting(() => fitsHeap(bytes));
}

/** Whether `requireHeap` would pass: the heap may be allowed to grow where the process is not. */
export function fitsHeapAndMemory(bytes: number): boolean {
  return hasHeapRoom(bytes) && fitsMemory(bytes);
}

/** For strings and plain arrays that are about to be made. */
export function requireHeap(check: Check, what: string, bytes: number): void {
  if (!hasHeapRoom(bytes))
    throw check.error(
      'ERR_TOO_LARGE',
      `expected ${what} to fit Node's heap (see --max-old-space-size); it is too small`,
    );
  requireMemory(check, what, bytes);
}

/**
 * For data of unknown total size, such as a gzip file's. Returns a function to call for each piece that is kept. It
 * throws early enough to leave room for joining the pieces, and for the rest of the process.
 */
export function watchGrowth(check: Check, what: string, requireRoom: typeof requireMemory): (bytes: number) => void {
  let kept = 0;
  return (bytes) => {
    kept += bytes;
    if (bytes > 0) requireRoom(check, what, bytes + Math.min(kept, MAX_HEADROOM));
  };
}

function shortageError(check: Check, what: string): Error {
  noteShortage();
  return memoryError(check, what);
}

/** Runs `allocate`, which makes typed arrays and does nothing else, so that any failure is a lack of memory. */
export function allocating<Arrays>(check: Check, allocate: () => Arrays): Arrays {
  try {
    return allocate();
  } catch {
    throw shortageError(check, 'the result');
  }
}

let knownShortage: Error | undefined;

function sampleShortage(): Error {
  try {
    // No system has this much, yet it is a valid length.
    if (knownShortage === undefined) new ArrayBuffer(2 ** 52);
  } catch (error) {
    knownShortage = error as Error;
  }
  return knownShortage as Error;
}

/**
 * Turns V8's error for a typed array that could not be allocated into ERR_TOO_LARGE, and passes other errors on. Use it
 * where the user's code runs too, so that `allocating` will not do. V8 gives this error no code, so its message is
 * compared with that of a failure that is provoked on purpose.
 */
export function asPublicShortage(check: Check, thrown: unknown): unknown {
  const isShortage = thrown instanceof RangeError && thrown.message === sampleShortage().message;
  return isShortage ? shortageError(check, 'the work') : thrown;
}
