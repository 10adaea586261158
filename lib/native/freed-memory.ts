// Async calls that wait together each hold a copy of their input. Once that is freed, glibc keeps it for the process,
// which would stay as large as it was at its busiest. So after much async work we ask glibc to give it back.

import { setTimeout } from 'node:timers';
import { addon } from './addon.js';
import { inThisContext } from './context.js';

/** Less than this is not worth returning, since the next calls would have to map it again. */
const MIN_RETURNED_BYTES = 64 << 20;
const MS_BETWEEN_LOOKS = 1000;
/** In an idle process, V8 frees dead arrays only after some seconds, and sometimes after more than a minute. */
const LOOKS_AFTER_WORK = 120;

let bytesSinceLook = 0;
let bytesSinceReturn = 0;
let looksLeft = 0;
/** The most bytes of arrays that have been seen since memory was last returned. */
let peakArrayBytes = 0;

/** The timer neither keeps the process alive nor holds on to a request's async context. */
const lookLater = inThisContext(() => void setTimeout(look, MS_BETWEEN_LOOKS).unref());

function look(): void {
  const { arrayBuffers } = process.memoryUsage();
  peakArrayBytes = Math.max(peakArrayBytes, arrayBuffers);
  const isBusy = bytesSinceLook >= MIN_RETURNED_BYTES;
  const freedBytes = bytesSinceReturn + peakArrayBytes - arrayBuffers;
  bytesSinceLook = 0;
  looksLeft -= 1;
  if (looksLeft > 0) lookLater();
  if (isBusy || freedBytes < MIN_RETURNED_BYTES) return;

  bytesSinceReturn = 0;
  peakArrayBytes = arrayBuffers;
  try {
    addon().memory.returnFreed();
  } catch {
    // The system has no thread to spare, and no caller is waiting to hear of it.
  }
}

/** Call when an async job has ended, with the size of its inputs and outputs. */
export function noteEndedJob(bytes: number): void {
  bytesSinceLook += bytes;
  bytesSinceReturn += bytes;
  if (bytesSinceReturn < MIN_RETURNED_BYTES) return;
  if (looksLeft === 0) lookLater();
  looksLeft = LOOKS_AFTER_WORK;
}
