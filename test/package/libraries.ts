// What a Linux binary asks of the system's C and C++ libraries.
import { readFileSync, writeFileSync } from 'node:fs';
import { root } from '../../scripts/support/paths.mjs';
import { succeed } from './consumer.js';

const VERSION = /\b(GLIBC|GLIBCXX|CXXABI|GCC)_(\d+(?:\.\d+)+)/g;

const versionsIn = (text: string) =>
  Array.from(text.matchAll(VERSION), ([name, library, number]) => ({ name, library, number }));

const isNewer = (a: string, b: string) => a.localeCompare(b, 'en', { numeric: true }) > 0;

export function neededVersions(binary: string) {
  return versionsIn(succeed(root, ['readelf', '--version-info', binary]).stdout);
}

/** Those that are newer than `text` states, or of a library that it does not name. */
export function notIn(text: string, versions: ReturnType<typeof neededVersions>): string[] {
  const stated = versionsIn(text);
  return versions
    .filter(({ library, number }) => !stated.some((most) => most.library === library && !isNewer(number, most.number)))
    .map(({ name }) => name);
}

/** Makes the binary one that was built for a C library of the future. */
export function needNewerGlibc(binary: string): void {
  const bytes = readFileSync(binary, 'latin1');
  writeFileSync(binary, bytes.replace(/GLIBC_2\./g, 'GLIBC_9.'), 'latin1');
}
