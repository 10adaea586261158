// Times one call in Node: ours, given a work's name, or a peer's, given a file and a function in it.
// harness/timing.ts gives the other arguments.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { readArrays, writeArrays } from '../harness/arrays.js';
import { needsAnotherRun, ONCE, type Repeats } from '../harness/timing.js';
import type { Call, Work } from '../harness/work.js';
import { workNamed } from '../works/index.js';
import { collectGarbage } from './garbage.js';

/** V8 goes on sweeping its heap on another core after a collection returns, which R and Python do not. */
const SETTLING_MS = 10;

const now = () => performance.now() / 1e3;

/** The longest time, from `start` until `pending` has settled, for which a 1 ms timer could not run. */
async function longestPause(start: number, pending: Promise<unknown>): Promise<number> {
  let [last, longest] = [start, 0];
  const tick = (): void => {
    longest = Math.max(longest, now() - last);
    last = now();
  };
  const timer = setInterval(tick, 1);
  await pending.finally(() => clearInterval(timer));
  tick();
  return longest;
}

async function repeatCall(
  call: Call,
  repeats: Repeats,
  isPause: boolean,
): Promise<{ runs: number[]; result: unknown }> {
  const timed = { runs: [] as number[], result: undefined as unknown };
  for (const began = now(); needsAnotherRun(timed.runs.length, now() - began, repeats); ) {
    timed.result = undefined;
    call.reset?.();
    collectGarbage();
    await sleep(SETTLING_MS);
    const start = now();
    timed.result = call.run();
    if (timed.result instanceof Promise && isPause) {
      timed.runs.push(await longestPause(start, timed.result));
    } else {
      if (timed.result instanceof Promise) await timed.result;
      timed.runs.push(now() - start);
    }
  }
  return timed;
}

async function findSetUp(which: readonly string[]): Promise<Work['ours']> {
  if (which.length === 1) return workNamed(which[0]).ours;
  const [file, name] = which;
  const module: Record<string, Work['ours']> = await import(pathToFileURL(file).href);
  return module[name];
}

const [input, output, ...words] = process.argv.slice(2);
const [warmUpSeconds, seconds, minRuns, patienceSeconds] = words.slice(0, 4).map(Number);
const which = words.slice(4);
const isPause = which.length === 1 && workNamed(which[0]).isPause === true;
const call = await (await findSetUp(which))(readArrays(input));
if (warmUpSeconds > 0) await repeatCall(call, { ...ONCE, seconds: warmUpSeconds }, isPause);
const { runs, result } = await repeatCall(call, { warmUpSeconds, seconds, minRuns, patienceSeconds }, isPause);
writeFileSync(join(output, 'runs.txt'), runs.join('\n'));
writeArrays(join(output, 'answer'), call.answer(await result));
