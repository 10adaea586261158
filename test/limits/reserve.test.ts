import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CAP_BYTES, canCap } from './capped.mjs';

// V8 aborts if it finds no memory at the moment that it asks, so not even a check for room may take the last bytes.
test.runIf(canCap)('under ulimit, V8 can collect while a thread of the pool runs out of memory', () => {
  const script = `
    import { readFileSync } from 'node:fs';
    import { det, Matrix } from 'eigenstat';
    const dataBytes = () => 1024 * Number(/VmData:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
    const [small, large] = [Matrix.identity(300), Matrix.identity(2800)];
    await Promise.all([det.async(small), det.async(small)]);
    globalThis.ballast = [];
    const outcomes = new Set();
    // The large matrix takes 60 MB, and the reserve 48.
    for (let megabytes = 124; megabytes >= 104; megabytes -= 0.25) {
      globalThis.ballast.push(new ArrayBuffer(Math.max(0, ${CAP_BYTES} - dataBytes() - megabytes * 2 ** 20)));
      let outcome;
      det.async(large).then(String, ({ code }) => code).then((settled) => { outcome = settled; });
      while (outcome === undefined) {
        globalThis.gc({ type: 'major', flavor: 'last-resort' });
        Array.from({ length: 50_000 }, (_, i) => ({ i }));
        await new Promise(setImmediate);
      }
      outcomes.add(outcome);
    }
    globalThis.ballast = [];
    console.log([...outcomes].join(), await det.async(large));`;
  const node = [process.execPath, '--expose-gc', '--max-semi-space-size=2', '--input-type=module', '-e', script];
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', `ulimit -c 0 && ulimit -d ${CAP_BYTES / 1024} && exec "$@"`, 'sh', ...node],
    { encoding: 'utf8', env: { ...process.env, EIGENSTAT_THREADS: '2', MALLOC_MMAP_THRESHOLD_: String(128 << 10) } },
  );
  expect(stdout.trim(), stderr).toBe('ERR_TOO_LARGE 1');
});
