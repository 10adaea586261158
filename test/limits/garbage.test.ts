import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { canCap } from './capped.mjs';

function printedBy(script, ...flags) {
  const options = { encoding: 'utf8', env: { ...process.env, MALLOC_MMAP_THRESHOLD_: String(128 << 10) } } as const;
  return execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script], options).trim();
}

test.runIf(canCap)("dead arrays do not crowd out a kernel's work", () => {
  const script = `
    import { syncBuiltinESMExports } from 'node:module';
    import os from 'node:os';
    const limit = process.memoryUsage.rss() + (240 << 20);
    os.totalmem = () => limit;
    syncBuiltinESMExports();
    const { fastLmPure, Matrix } = await import('eigenstat');
    const x = Matrix.random(50_000, 80, { seed: 1 });
    const y = x.col(0).toFloat64Array();
    // Leaves V8's reserve and 20 MB, where a copy of x takes 32.
    globalThis.ballast = new Uint8Array(limit - process.memoryUsage.rss() - (68 << 20)).fill(1);
    globalThis.gc();
    globalThis.ballast = undefined;
    console.log((await fastLmPure.async(x, y)).rank);`;
  expect(printedBy(script, '--expose-gc')).toBe('80');
});

test('a heap that is mostly garbage has room for toArray', () => {
  const script = `
    import { Matrix } from 'eigenstat';
    const a = Matrix.zeros(1000, 5000);
    globalThis.ballast = Array.from({ length: 100 }, () => new Array(125_000).fill(0.5));
    globalThis.gc();
    globalThis.ballast = undefined;
    console.log(a.toArray().length);`;
  expect(printedBy(script, '--expose-gc', '--max-old-space-size=128', '--max-semi-space-size=2')).toBe('1000');
});
