import type { Check } from '../checks/check.js';
import type { ErrorCode } from '../errors.js';
import { addon } from './addon.js';
import type { KernelName, Kernels, Strided } from './kernels.js';
import { inThisRealm } from './realm.js';
import { makeRoomForKernel, noteShortage } from './room.js';

/** Spreads each matrix into plain values, so that the addon reads no property and can set off no getter. */
export function flatten(args: readonly unknown[]): unknown[] {
  const flat: unknown[] = [];
  for (const arg of args) {
    if (typeof arg !== 'object' || ArrayBuffer.isView(arg)) {
      flat.push(arg);
    } else {
      const { data, offset, rows, cols, rowStride, colStride } = arg as Strided;
      flat.push(data, offset, rows, cols, rowStride, colStride);
    }
  }
  return flat;
}

/** Words a kernel's error for the function that the user called. */
export function publicError(check: Check, thrown: unknown): unknown {
  const { code, message } = thrown as { code?: ErrorCode; message: string };
  // The cause may be a fixed limit and not a lack of memory, but that costs only one needless garbage collection.
  if (code === 'ERR_TOO_LARGE') noteShortage();
  return code === undefined
    ? thrown
    : check.error(
        code,
        message.replaceAll('$a', () => check.subject),
      );
}

/** Runs a kernel now, on input read in place. */
export function run<Name extends KernelName>(
  check: Check,
  name: Name,
  ...args: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  const kernel = addon()[name];
  const flat = flatten(args);
  makeRoomForKernel(args);
  try {
    return inThisRealm(kernel(...flat)) as ReturnType<Kernels[Name]>;
  } catch (thrown) {
    throw publicError(check, thrown);
  }
}
