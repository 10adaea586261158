// The process's resident memory while many async calls wait at once, and after they have ended.

import { setTimeout as sleep } from 'node:timers/promises';
import { range } from 'd3-array';
import { feols, glm, lm, Matrix, matmul, prcomp, scale, setThreads, solve, svd } from 'eigenstat';
import { MB } from '../harness/work.js';
import { markdownRows } from '../report/format.js';
import { seeded } from './random.js';
import { THREADS } from './service-process.js';

const CALLS = 400;
const ROWS = 100_000;
const SECONDS_AFTER = [0, 5, 30, 120];

function mixedCalls(): (() => Promise<unknown>)[] {
  const random = seeded(0);
  const [x, z, y] = range(3).map(() => Float64Array.from({ length: ROWS }, random));
  const data = { x, z, y, isHigh: y.map(Math.round), group: x.map(() => Math.floor(400 * random())) };
  const square = Matrix.random(400, 400, { seed: 1 });
  const tall = Matrix.random(20_000, 30, { seed: 2 });
  return [
    () => lm.async('y ~ x + z', data),
    () => glm.async('isHigh ~ x + z', data, { family: 'binomial' }),
    () => feols.async('y ~ x | group', data),
    () => svd.async(tall),
    () => scale.async(tall),
    () => prcomp.async(tall),
    () => matmul.async(square, square),
    () => solve.async(square, square),
  ];
}

const megabytes = (bytes: number): string => Math.round(bytes / MB).toLocaleString('en-US');

/** It asks for no garbage collection, since a server would not. */
export async function formatPileUp(): Promise<string> {
  setThreads(THREADS);
  const calls = mixedCalls();
  const rows = [
    [`${CALLS} calls at once`, 'resident memory, MB', 'arrays not yet collected, MB'],
    ['---', '---:', '---:'],
  ];
  const read = (when: string): void => {
    const { rss, arrayBuffers } = process.memoryUsage();
    rows.push([when, megabytes(rss), megabytes(arrayBuffers)]);
  };

  read('before them');
  await Promise.all(range(CALLS).map(async (i) => void (await calls[i % calls.length]())));
  for (const [i, seconds] of SECONDS_AFTER.entries()) {
    await sleep(1000 * (seconds - (SECONDS_AFTER[i - 1] ?? 0)));
    read(seconds === 0 ? 'as the last ends' : `${seconds} s later`);
  }
  return markdownRows(rows);
}
