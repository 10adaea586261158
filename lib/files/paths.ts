// What a path means, where that differs between systems.
import { devNull } from 'node:os';
import { sep } from 'node:path';

export const isWindows = process.platform === 'win32';

/** The library gives this path its meaning on Windows too. */
export const STANDARD_INPUT = '/dev/stdin';

export function endsAsFolder(path: string): boolean {
  return path.endsWith('/') || path.endsWith(sep);
}

/** Whether the path is `\\.\pipe\name`. Calling `stat` on such a pipe would connect to it, and use up its data. */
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

/** Normalises a path, so that two spellings are equal if the platform's usual file system takes them for one name. */
export function foldName(path: string): string {
  if (process.platform === 'darwin') return path.normalize('NFD').toLowerCase();
  return isWindows ? path.toLowerCase() : path;
}
