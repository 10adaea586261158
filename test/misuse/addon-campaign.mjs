// Run by misuse.test.ts: spoiled calls of the raw addon, made from those that the library's examples lead to.
import { createRequire } from 'node:module';
import { types } from 'node:util';
import { buildInfo, lm, Matrix } from 'eigenstat';
import { eigs, SparseMatrix, svds } from 'eigenstat/sparse';
import { announce, CODES, runCampaign } from './campaign.mjs';

import { copyOf, spoilArguments } from './spoil-arguments.mjs';
import { callValidly, findSurface } from './surface.mjs';

const { threads, variant } = buildInfo();
const raw = Object.values(createRequire(import.meta.url).cache).find(({ id }) =>
  id.endsWith(`${variant}.node`),
).exports;

/** At any depth. */
const functionsIn = (owner, prefix = '') =>
  Object.entries(owner).flatMap(([key, call]) => {
    if (typeof call === 'function') return [{ name: prefix + key, owner, key, call, examples: new Map() }];
    return typeof call === 'object' ? functionsIn(call, `${prefix}${key}.`) : [];
  });

const outline = (args) =>
  args
    .map((arg) => (types.isTypedArray(arg) ? `${arg.constructor.name}(${arg.length})` : String(arg).slice(0, 20)))
    .join(' ');

/** Fills each function's `examples` with valid argument lists, one for each outline. */
async function record(functions) {
  for (const { owner, key, call, examples } of functions) {
    const noting =
      (form, skipped) =>
      (...args) => {
        const own = args.slice(skipped);
        const shape = outline(own);
        if (!examples.has(shape)) examples.set(shape, copyOf(own));
        return form(...args);
      };
    owner[key] = Object.assign(noting(call, 0), { async: noting(call.async, 3) });
  }
  const { targets } = await findSurface();
  for (const target of targets.filter(({ name, refusal }) => !refusal && !name.endsWith('.async'))) {
    announce(`recording ${target.name}, unspoiled`);
    for (const turn of [0, 1, 2, 3]) await callValidly(target, turn);
    // Sizes past the kernels' blocks take too long for the usual run. Not every example holds for them.
    if (process.env.TEST_RUNS) for (const turn of [0, 1]) await callValidly(target, turn, 70, 35).catch(() => {});
  }
  // Only loading, an abort or large input leads to these.
  raw.limitMemory(2 ** 50);
  raw.cancel(0);
  const tall = Matrix.random(2 ** 15, 2, { seed: 1 });
  lm('y ~ x', { y: tall.col(0).toFloat64Array(), x: tall.col(1).toFloat64Array() }).hatValues();
  // A factor that is absorbed, and whose levels meet within the clusters.
  const rows = Array.from({ length: 420 }, (_, i) => ({ y: Math.sin(i), level: `l${i % 100}`, user: i % 7 }));
  const clustered = lm('y ~ level', rows, { vcov: { cluster: 'user' } });
  clustered.vcov();
  clustered.predictInterval(rows.slice(0, 3), { vcov: { neweyWest: 2 } });
  // Searches of several steps, a matrix that is only nearly symmetric, and a rank below k.
  svds(Matrix.random(110, 100, { seed: 1 }), 1, { center: true });
  const near = (i, j) => (Math.abs(i - j) === 1 ? 1 + 1e-12 * i : 0);
  const path = SparseMatrix.fromDense(Matrix.generate(200, 200, near));
  eigs(path, 1);
  svds(path, 1);
  svds(Matrix.constant(20, 9, 1), 2);
  raw.prepareCsvColumn(new Float64Array(8));
  // Only the command writes PLINK's results.
  const cells = [Float64Array.of(7, -1, 0.25, 1e30, 0.5, 0, 0.3, 400), 0, 2, 4, 1, 2];
  raw.formatLines(Int32Array.of(0, 1, 2, 3), new TextEncoder().encode('a\nbc\n'), ...cells, new Uint8Array(300));
  raw.memory.hasRoom(2 ** 30);
  raw.memory.collectGarbage();
  raw.memory.returnFreed();
  for (const { owner, key, call } of functions) owner[key] = call;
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

function subjectOf({ name, call, examples }, isAsync) {
  const valid = preferSmall([...examples.values()]);
  return {
    name: isAsync ? `${name}.async` : name,
    begin() {
      if (valid.length === 0) throw new Error('no example in functions.mjs or objects.mjs leads to it');
      if (valid.every((args) => args.length === 0)) return 0.01;
      // Both forms run one kernel.
      return isAsync ? 0.5 : 1;
    },
    async attempt(pick) {
      const args = copyOf(pick(valid));
      const steps = [outline(args)];
      for (let k = pick([1, 1, 2, 3]); k > 0; k--) steps.push(spoilArguments(pick, args, pick(valid)));
      announce(steps.join('; '));
      try {
        await (isAsync ? runJob(pick, call.async, args) : call(...args));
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

const functions = functionsIn(raw);
await record(functions);
await runCampaign(
  functions.flatMap((found) =>
    (found.call.async ? [false, true] : [false]).map((isAsync) => subjectOf(found, isAsync)),
  ),
  24,
);
