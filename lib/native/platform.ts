import { type Reader, readIfPresent } from './cgroups.js';

/** Asks what this process has loaded, since a system may have both C libraries. */
function usesMusl(read: Reader): boolean {
  const mapped = read('/proc/self/maps');
  if (mapped !== undefined) return mapped.includes('/ld-musl-');
  // A report takes many milliseconds, so it is only for a process that cannot read /proc.
  const { header } = process.report.getReport() as { header: object };
  return !('glibcVersionRuntime' in header);
}

/**
 * As `process.platform`, but 'linuxmusl' for Linux with musl, which needs binaries of its own. It must agree with
 * `hostPlatform` in scripts/support/paths.mjs.
 */
export function hostPlatform(read: Reader = readIfPresent): string {
  return process.platform === 'linux' && usesMusl(read) ? 'linuxmusl' : process.platform;
}
