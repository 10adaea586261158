import { totalmem } from 'node:os';
import { cgroupMemory, type Reader, readIfPresent } from './cgroups.js';

/** The lesser of `ulimit -d` and `ulimit -v`, in bytes, past which an allocation fails. */
export function resourceLimit(read: Reader = readIfPresent): number {
  const limits = (read('/proc/self/limits') ?? '').matchAll(/^Max (?:data size|address space) +(\d+)/gm);
  return Math.min(...Array.from(limits, ([, bytes]) => Number(bytes) || Number.POSITIVE_INFINITY));
}

let knownLimit: number | undefined;

/** The most bytes that the machine, its container and `ulimit` allow. */
export function memoryLimit(): number {
  knownLimit ??= Math.min(totalmem() || Number.POSITIVE_INFINITY, cgroupMemory(), resourceLimit());
  return knownLimit;
}
