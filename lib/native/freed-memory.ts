// Async calls that wait together each hold a copy of their input. Once that is freed, glibc keeps it for the process,
// which would stay as large as it was at its busiest. So after much async work we ask glibc to give it back.

import { setTimeout } from 'node:timers';
import { addon } from './addon.js';
import { inThisContext } from './context.js';

/** Less than this is not worth returning, since the next calls would have to map it again. */
const MIN_RETURNED_BYTES = 64 << 20;
const MS_BETWEEN_CHECKS = 1000;
/** In an idle process, V8 frees dead arrays only after some seconds, and sometimes after more than a minute. */
const CHECKS_AFTER_WORK = 120;

let bytesSinceCheck = 0;
let bytesSinceReturn = 0;
let checksLeft = 0;
/** The most bytes of arrays that have been seen since memory was last returned. */
let peakArrayBytes = 0;

/** The timer neither keeps the process alive nor holds on to a request's async context. */
const checkLater = inThisContext(() => void setTimeout(checkFreedMemory, MS_BETWEEN_CHECKS).unref());

function checkFreedMemory(): void {
  const { arrayBuffers } = process.memoryUsage();
  peakArrayBytes = Math.max(peakArrayBytes, arrayBuffers);
  const isBusy = bytesSinceCheck >= MIN_RETURNED_BYTES;
  const freedBytes = bytesSinceReturn + peakArrayBytes - arrayBuffers;
  bytesSinceCheck = 0;
  checksLeft -= 1;
  if (checksLeft > 0) checkLater();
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
  bytesSinceCheck += bytes;
  bytesSinceReturn += bytes;
  if (bytesSinceReturn < MIN_RETURNED_BYTES) return;
  if (checksLeft === 0) checkLater();
  checksLeft = CHECKS_AFTER_WORK;
}
