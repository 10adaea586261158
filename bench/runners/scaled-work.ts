// Prints the median time of a work on some multiple of its input, and the peak memory of this process, input included.

import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../harness/results.js';
import { workNamed } from '../works/index.js';
import { collectGarbage } from './garbage.js';
import { peakBytes } from './resident.js';

const RUNS = 5;
/** V8 frees the last run's arrays on another thread, after the collection has returned. */
const SETTLING_MS = 100;

const [name, factor] = process.argv.slice(2);
const work = workNamed(name);
if (work.growth === undefined) throw new Error(`expected ${name} to have a bound on its growth`);
const call = await work.ours(work.growth.input(Number(factor)));
const runs: number[] = [];
while (runs.length < RUNS) {
  collectGarbage();
  await sleep(SETTLING_MS);
  const start = performance.now();
  call.run();
  runs.push((performance.now() - start) / 1e3);
}
console.log(JSON.stringify({ seconds: median(runs), peak: peakBytes() }));
