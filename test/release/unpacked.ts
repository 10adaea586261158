// The binaries of the release, as its tarball holds them.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { releaseTarball } from '../../scripts/cross/pack.mjs';
import { platforms } from '../../scripts/cross/platforms.mjs';
import { llvm } from '../../scripts/cross/tools.mjs';
import { succeed } from '../package/consumer.js';

/** Functions that zig has slower copies of, which a binary must take from the system. */
export const OF_C_LIBRARY = ['memcpy', 'memset', 'exp', 'log'];

/** As paths within prebuilds/, with each platform's probe first. */
export const binariesOf = (...names: string[]) =>
  names.flatMap((name) => ['probe', ...platforms[name].variants].map((target) => `${name}/${target}.node`));

/** Gives the path of a file of prebuilds/. */
export function useUnpacked() {
  const folder = mkdtempSync(join(tmpdir(), 'eigenstat-release-'));
  beforeAll(() => void succeed(folder, ['tar', '-xzf', releaseTarball, 'package/prebuilds']));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (file: string) => join(folder, 'package/prebuilds', file);
}

/** The first group of each match. */
export const captures = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, part]) => part);

export const symbols = (...args: string[]) => captures(llvm('nm', '--just-symbol-name', ...args), /^(.+)$/gm);
