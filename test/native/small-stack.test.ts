import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

// By default musl gives a new thread 128 kB of stack, and glibc what `ulimit -s` says. A worker chooses its own.
const WORK = `
  const { Matrix, setThreads } = require('eigenstat');
  setThreads(4);
  const a = Matrix.constant(700, 700, 1);
  console.log(Math.min(...Array.from({ length: 20 }, () => a.add(a.transpose()).sum())));`;
const START = "new (require('node:worker_threads').Worker)(process.argv[1], { eval: true })";

test.runIf(process.platform === 'linux' && !process.env.TEST_BUILD)('threads work where stacks are small', () => {
  const command = ['-c', 'ulimit -s 128 && exec "$@"', 'sh', process.execPath, '--eval', START, WORK];
  const { signal, stdout } = spawnSync('sh', command, { encoding: 'utf8' });
  expect({ signal, stdout }).toEqual({ signal: null, stdout: '980000\n' });
});
