// Wildcards and quotes, which Windows shells leave to the program and other shells handle themselves.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { isWindows } from '../files/paths.js';
import { tell } from './output.js';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.');
  } catch {
    return [];
  }
}

/**
 * The files that `*` and `?` in the last part of a path stand for, in order. No name on Windows can hold either sign. A
 * pattern that matches nothing stays as it is, to be reported as a missing file.
 */
export function expandWildcards(path: string): string[] {
  const { dir, base } = parse(path);
  if (!isWindows || !/[*?]/.test(base)) return [path];
  const escaped = base.replace(/[.+^${}()|[\]\\]/g, '\\$&');
  const pattern = new RegExp(`^${escaped.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'iu');
  // As in other shells, only a dot matches the dot that starts a name.
  const names = namesIn(dir).filter((name) => pattern.test(name) && (base.startsWith('.') || !name.startsWith('.')));
  return names.length === 0 ? [path] : names.sort().map((name) => join(dir, name));
}

/** Called after a failure. cmd.exe does not treat single quotes as quotes, so it splits a formula at its spaces. */
export function noteSingleQuotes(args: readonly string[]): void {
  const first = args.findIndex((arg) => arg.startsWith("'"));
  if (first >= 0 && args.slice(first).some((arg) => arg.endsWith("'")))
    tell('Note: single quotes group nothing in cmd.exe. Put a formula in double quotes: "y ~ x"');
}
