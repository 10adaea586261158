// Run by misuse.test.ts: spoiled calls of the raw addon, made from those that the library's examples lead to.
import { createRequire } from 'node:module';
import { types } from 'node:util';
import { buildInfo } from 'eigenstat';
import { announce, CODES, runCampaign } from './campaign.mjs';

import { copyOf, spoilArguments } from './spoil-arguments.mjs';
import { callValidly, findSurface } from './surface.mjs';

const { threads, variant } = buildInfo();
const raw = Object.values(createRequire(import.meta.url).cache).find(({ id }) =>
  id.endsWith(`${variant}.node`),
).exports;
const names = Object.keys(raw).filter((name) => typeof raw[name] === 'function');

const outline = (args) =>
  args
    .map((arg) => (types.isTypedArray(arg) ? `${arg.constructor.name}(${arg.length})` : String(arg).slice(0, 20)))
    .join(' ');

/** Each function's valid argument lists, one for each outline. */
async function record() {
  const calls = new Map(names.map((name) => [name, new Map()]));
  const originals = Object.fromEntries(names.map((name) => [name, raw[name]]));
  for (const name of names) {
    const noting =
      (call, skipped) =>
      (...args) => {
        const own = args.slice(skipped);
        if (!calls.get(name).has(outline(own))) calls.get(name).set(outline(own), copyOf(own));
        return call(...args);
      };
    raw[name] = Object.assign(noting(originals[name], 0), { async: noting(originals[name].async, 3) });
  }
  const { targets } = await findSurface();
  for (const target of targets.filter(({ name, refusal }) => !refusal && !name.endsWith('.async'))) {
    for (const turn of [0, 1, 2, 3]) await callValidly(target, turn);
    // Sizes past the kernels' blocks take too long for the usual run. Not every example holds for them.
    if (process.env.TEST_RUNS) for (const turn of [0, 1]) await callValidly(target, turn, 70, 35).catch(() => {});
  }
  // Only loading leads to the first, an abort to the second and a large file to the third.
  raw.limitMemory(2 ** 50);
  raw.cancel(0);
  raw.prepareCsvColumn(new Float64Array(8));
  Object.assign(raw, originals);
  return calls;
}

/** Starts a job, and waits for it unless it is cancelled. */
function runJob(pick, start, args) {
  return new Promise((resolve, reject) => {
    const onSettled = (error) => (error === undefined ? resolve() : reject(error));
    const job = start(onSettled, pick([undefined, () => {}, 'no function']), pick([true, false]), ...args);
    if (pick([false, false, false, false, true]) && raw.cancel(job)) resolve();
  });
}

/** A few calls come with buffers of megabytes, and copying those would take most of the time. */
function preferSmall(calls) {
  const small = calls.filter((args) => args.every((arg) => !(arg?.buffer?.byteLength > 2 ** 17)));
  return small.length > 0 ? small : calls;
}

function subjectOf(name, valid, isAsync) {
  return {
    name: isAsync ? `${name}.async` : name,
    begin() {
      if (valid.length === 0) throw new Error('no example in functions.mjs or objects.mjs leads to it');
      // Both forms run one kernel.
      return isAsync ? 0.5 : 1;
    },
    async attempt(pick) {
      const args = copyOf(pick(valid));
      const steps = [outline(args)];
      for (let k = pick([1, 1, 2, 3]); k > 0; k--) steps.push(spoilArguments(pick, args, copyOf(pick(valid))));
      announce(steps.join('; '));
      try {
        await (isAsync ? runJob(pick, raw[name].async, args) : raw[name](...args));
        return 'returned';
      } catch (error) {
        if (!CODES.includes(error.code) || !/\w \w/.test(error.message)) throw error;
        return 'refused';
      } finally {
        raw.setThreadCount(threads);
      }
    },
  };
}

const calls = await record();
await runCampaign(
  names.flatMap((name) =>
    (raw[name].async ? [false, true] : [false]).map((isAsync) =>
      subjectOf(name, preferSmall([...calls.get(name).values()]), isAsync),
    ),
  ),
  40,
);
