// What a path means, where that differs between systems.
import { devNull } from 'node:os';
import { sep } from 'node:path';

export const isWindows = process.platform === 'win32';

/** The library gives this path its meaning on Windows too. */
export const STANDARD_INPUT = '/dev/stdin';

export function endsAsFolder(path: string): boolean {
  return path.endsWith('/') || path.endsWith(sep);
}

/** `\\.\pipe\name`. Asking for its status would connect to it, and so use up what its server has to give. */
export function isWindowsPipe(path: string): boolean {
  return isWindows && /^[\\/]{2}[.?][\\/]pipe[\\/]/i.test(path);
}

/** A stream to read from, whose status cannot be asked for by its path. */
export function isWindowsStream(path: string): boolean {
  return isWindowsPipe(path) || (isWindows && path === STANDARD_INPUT);
}

/**
 * The path to open for writing, where `path` is a pipe or the null device of Windows. Given `NUL`, Node would make an
 * ordinary file of that name, which other programs cannot delete.
 */
export function windowsDevice(path: string): string | undefined {
  if (isWindowsPipe(path)) return path;
  return isWindows && /^((\\\\\.\\)?nul:?|\/dev\/null)$/i.test(path) ? devNull : undefined;
}

/** The same for two spellings that the system's usual file system takes for one name. */
export function foldName(path: string): string {
  if (process.platform === 'darwin') return path.normalize('NFD').toLowerCase();
  return isWindows ? path.toLowerCase() : path;
}
