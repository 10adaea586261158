// V8 aborts if it finds no memory at the moment that it asks, so nothing may take the last bytes under `ulimit`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { CAP_BYTES, canCap } from './capped.mjs';

const PRELUDE = `
  import { readFileSync } from 'node:fs';
  import { stat } from 'node:fs/promises';
  import { det, Matrix, readCsv, readTable } from 'eigenstat';
  const ballast = [];
  function leaveFree(megabytes) {
    const used = 1024 * Number(/VmData:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
    ballast.push(new ArrayBuffer(Math.max(0, ${CAP_BYTES} - used - megabytes * 2 ** 20)));
  }
  // The threads of both pools start, and take their stacks.
  await Promise.all([det.async(Matrix.identity(300)), det.async(Matrix.identity(300)), stat('.')]);
  const outcomes = new Set();`;

function expectPrinted(script, expected) {
  const cap = ['-c', `ulimit -c 0 && ulimit -d ${CAP_BYTES / 1024} && exec "$@"`, 'sh'];
  const node = [process.execPath, '--expose-gc', '--max-semi-space-size=2', '--input-type=module'];
  const env = { ...process.env, EIGENSTAT_THREADS: '2', MALLOC_MMAP_THRESHOLD_: String(128 << 10) };
  const { stdout, stderr } = spawnSync('sh', [...cap, ...node, '-e', PRELUDE + script], { encoding: 'utf8', env });
  expect(stdout.trim(), stderr).toBe(expected);
}

test.runIf(canCap)('V8 can collect while a thread of the pool runs out of memory', () => {
  const script = `
    const large = Matrix.identity(2800);
    // That matrix takes 60 MB, and the reserve 48.
    for (let megabytes = 124; megabytes >= 104; megabytes -= 0.25) {
      leaveFree(megabytes);
      let outcome;
      det.async(large).then(String, ({ code }) => code).then((settled) => { outcome = settled; });
      while (outcome === undefined) {
        globalThis.gc({ type: 'major', flavor: 'last-resort' });
        Array.from({ length: 50_000 }, (_, i) => ({ i }));
        await new Promise(setImmediate);
      }
      outcomes.add(outcome);
    }
    ballast.length = 0;
    console.log([...outcomes].join(), await det.async(large));`;
  expectPrinted(script, 'ERR_TOO_LARGE 1');
});

test.runIf(canCap).each(['1,2', 'a,b'])('the blocks of %s that readCsv converts ahead leave V8 its reserve', (row) => {
  const path = join(scratchFolder(), 'long.csv.gz');
  const megabyte = gzipSync(`${row}\n`.repeat(2 ** 18));
  writeFileSync(path, Buffer.concat([gzipSync('x,y\n'), ...Array(1024).fill(megabyte)]));
  const script = `
    for (let megabytes = 100; megabytes >= 48; megabytes -= 4) {
      // The second collection waits until the first has freed its arrays.
      globalThis.gc();
      globalThis.gc();
      leaveFree(megabytes);
      outcomes.add(await readCsv(${JSON.stringify(path)}).then(() => 'read', ({ code }) => code));
    }
    console.log([...outcomes].join());`;
  expectPrinted(script, 'ERR_TOO_LARGE');
});

test.runIf(canCap)('rows of JSON are parsed twice where there is no memory to keep them', () => {
  const [path, rows] = [join(scratchFolder(), 'wide.ndjson.gz'), 150_000];
  const row = Object.fromEntries(Array.from('abcdefghijklmnopqrstuvwxyz', (name) => [name, 1]));
  writeFileSync(path, gzipSync(`${JSON.stringify(row)}\n`.repeat(rows), { level: 1 }));
  const script = `
    leaveFree(80);
    const { z } = await readTable(${JSON.stringify(path)}, { columns: ['z'] });
    console.log(z.reduce((sum, value) => sum + value));`;
  expectPrinted(script, String(rows));
});

test.runIf(canCap)('toArray is refused where the heap may grow, but the process may not', () => {
  const script = `
    const matrix = Matrix.constant(4000, 4000, 0.5);
    leaveFree(80);
    try {
      matrix.toArray();
    } catch ({ code }) {
      console.log(code);
    }`;
  expectPrinted(script, 'ERR_TOO_LARGE');
});
