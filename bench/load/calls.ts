// How long single calls hold the event loop, by the form of their input and by their function.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { range } from 'd3-array';
import { glm, lm, Matrix, modelFromJSON, setThreads, svd } from 'eigenstat';
import { duration, markdownRows } from '../report/format.js';
import { largeProblem } from './mix.js';
import { MODEL_CALLS, simulatedRows } from './model-calls.js';
import { seeded } from './random.js';
import { THREADS } from './service-process.js';

const ROWS = 1e6;
const REPEATS = 5;
const TICK_MS = 1;

type Calls = Generator<[name: string, call: () => unknown]>;

/** Each input is made just before its call: a million objects on the heap would slow every collection. */
function* listCalls(): Calls {
  const random = seeded(0);
  const { formula, data, contrasts } = largeProblem(random).request;
  yield [
    '`glm.async`, 10,000 rows, 500 levels with sum contrasts',
    () => glm.async(formula, data, { family: 'binomial', contrasts }),
  ];
  const wide = glm(formula, data, { family: 'binomial', contrasts });
  yield ["that model's `toJSON`", () => wide.toJSON()];
  const saved = wide.toJSON();
  yield ['its `modelFromJSON`', () => modelFromJSON(saved)];

  const matrix = Matrix.random(ROWS, 10, { seed: 1 });
  yield ['`svd.async`, 1,000,000 × 10', () => svd.async(matrix)];

  const [x, y] = range(2).map(() => Float64Array.from({ length: ROWS }, random));
  const line = lm('y ~ x', { x, y });
  yield ['`predict`, `y ~ x`, 1,000,000 rows', () => line.predict({ x })];
  yield ['`lm.async`, `y ~ x`, 1,000,000 rows in `Float64Array`s', () => lm.async('y ~ x', { x, y })];
  yield ['`y ~ log(x)`', () => lm.async('y ~ log(x)', { x, y })];
  yield ['`y ~ ns(x, 4)`', () => lm.async('y ~ ns(x, 4)', { x, y })];
  const levels = range(10).map((level) => `g${level}`);
  const group = range(ROWS).map((i) => levels[i % levels.length]);
  yield ['`y ~ group`, text of 10 levels', () => lm.async('y ~ group', { group, y })];
  const objects = range(ROWS).map((i) => ({ x: x[i], y: y[i] }));
  yield ['`y ~ x` in row objects', () => lm.async('y ~ x', objects)];
}

function* listModelCalls(): Calls {
  const rows = simulatedRows(ROWS);
  for (const [name, { call, input, args }] of Object.entries(MODEL_CALLS)) {
    const given = args(rows) as never[];
    // A bar would end the table's cell.
    yield [`\`${name}.async\`, ${input.replaceAll('|', '\\|')}`, () => call.async(...given)];
  }
}

/** The most that the loop works between two runs of a timer, in milliseconds. */
async function longestPause(call: () => unknown): Promise<number> {
  let longest = 0;
  let { active: before } = performance.eventLoopUtilization();
  const tick = () => {
    const { active } = performance.eventLoopUtilization();
    longest = Math.max(longest, active - before);
    before = active;
  };
  const timer = setInterval(tick, TICK_MS);
  try {
    await call();
  } finally {
    clearInterval(timer);
  }
  tick();
  return longest;
}

/** The least of each, in seconds. The pause has runs of its own, since its timer would add to the loop's work. */
async function timeCall(call: () => unknown): Promise<[held: number, pause: number, whole: number]> {
  let [held, pause, whole] = range(3).fill(Number.POSITIVE_INFINITY);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    await nextTurn();
    const before = performance.eventLoopUtilization();
    await call();
    const { active, idle } = performance.eventLoopUtilization(before);
    held = Math.min(held, active / 1e3);
    whole = Math.min(whole, (active + idle) / 1e3);
    await nextTurn();
    pause = Math.min(pause, (await longestPause(call)) / 1e3);
  }
  return [held, Math.min(pause, held), whole];
}

async function formatTimes(heading: string, calls: Calls): Promise<string> {
  const rows = [
    [heading, 'on the event loop', 'longest pause', 'in all'],
    ['---', '---:', '---:', '---:'],
  ];
  for (const [name, call] of calls) rows.push([name, ...(await timeCall(call)).map(duration)]);
  return markdownRows(rows);
}

export async function formatCalls(): Promise<string> {
  setThreads(THREADS);
  const byForm = await formatTimes('call', listCalls());
  const byFunction = await formatTimes('call, on 1,000,000 rows in typed arrays and factors', listModelCalls());
  return `${byForm}\n\n${byFunction}`;
}
