// What can be run on Debian's musl, which has no Node.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runnableCrossVariants } from '../../scripts/cross/build.mjs';
import { compileObjects, NODE_API_FUNCTIONS, sourcesFor } from '../../scripts/cross/compile.mjs';
import { platforms } from '../../scripts/cross/platforms.mjs';
import { zig } from '../../scripts/cross/zig.mjs';
import { unpackDebianPackages } from '../../scripts/support/debian.mjs';
import { succeed } from '../package/consumer.js';
import { binariesOf, useUnpacked } from './unpacked.js';

const NAME = 'linuxmusl-x64';

const runnable = runnableCrossVariants();
const pathOf = useUnpacked();
const folder = mkdtempSync(join(tmpdir(), 'eigenstat-musl-'));
let musl: string;

beforeAll(() => {
  musl = join(unpackDebianPackages(['musl'], folder), 'lib/x86_64-linux-musl/libc.so');
});

afterAll(() => rmSync(folder, { recursive: true }));

async function linkAndRun(inputs: string[], args: string[] = []) {
  const program = join(folder, 'program');
  await zig('link a test', ['c++', '-target', platforms[NAME].triple, '-O3', '-dynamic', ...inputs, '-o', program]);
  return succeed(folder, [musl, program, ...args]).stdout;
}

test('each binary that this CPU runs loads with all its symbols bound, and the probe names them', async () => {
  const unused = join(folder, 'unused.c');
  writeFileSync(unused, NODE_API_FUNCTIONS.map((name) => `__attribute__((weak)) void ${name}(void) {}\n`).join(''));
  const loadable = ['probe', ...runnable].map((target) => `${NAME}/${target}.node`);
  expect(binariesOf(NAME)).toEqual(expect.arrayContaining(loadable));
  const printed = await linkAndRun(['-rdynamic', 'test/release/musl-loader.cpp', unused], loadable.map(pathOf));
  expect(printed.trim().split('\n')).toEqual(runnable);
});

test.each(runnable)('the kernels of %s solve, throw, and have a deep stack on the pool', async (variant) => {
  const core = sourcesFor(NAME, variant).filter((source) => source.startsWith('native/core/'));
  const printed = await linkAndRun(await compileObjects(NAME, variant, [...core, 'test/release/musl-core.cpp']));
  expect(printed.trim().split('\n')).toEqual([
    'unknown 0.0008000000',
    'refusal ERR_SINGULAR',
    'stack 1',
    'room 1 0',
    // 2⁵³ + 2, and the least normal number.
    'numbers 0x1.0000000000001p+53 0x1p-1022',
  ]);
});
