import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { buildInfo, chol, JacobiSVD, Matrix, matmul, scale, scaleInPlace, setThreads, svd } from 'eigenstat';
import { afterEach, describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectExactly, rejectionOf } from '../support/assertions.js';
import { fingerprint, laidOut, OPERATIONS, runAsync, runSync } from '../support/operations.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

const reason = new Error('no longer wanted');

/** Work that lasts far longer than any of these tests needs. */
const startLongJob = (options) => JacobiSVD.async(Matrix.random(1500, 1500, { seed: 1 }), options);

/** With one thread, jobs run one at a time and in order, so every earlier job has ended when this one has. */
async function drainPool() {
  setThreads(1);
  expectExactly(await matmul.async([[2]], [[3]]), [[6]]);
}

describe.each(Object.entries(OPERATIONS))('%s.async', (_, operation) => {
  test('rejects with the reason of a signal aborted before or just after the call, and then works', async () => {
    const args = laidOut(operation.inputs());
    expect(await rejectionOf(runAsync(operation, args, { signal: AbortSignal.abort(reason) }))).toBe(reason);

    const controller = new AbortController();
    const pending = runAsync(operation, args, { signal: controller.signal });
    controller.abort(reason);
    expect(await rejectionOf(pending)).toBe(reason);

    expect(await runAsync(operation, args)).toEqual(runSync(operation, args));
  });
});

test('without a reason, the rejection is an AbortError', async () => {
  expect(await rejectionOf(svd.async([[1]], { signal: AbortSignal.abort() }))).toHaveProperty('name', 'AbortError');
});

test('a reason need not be an error', async () => {
  const controller = new AbortController();
  const pending = startLongJob({ signal: controller.signal });
  controller.abort('enough');
  expect(await rejectionOf(pending)).toBe('enough');
});

test('a job aborted in mid-flight reports nothing more, and frees the pool', async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = (fraction) => {
    fractions.push(fraction);
    controller.abort(reason);
  };
  expect(await rejectionOf(startLongJob({ signal: controller.signal, onProgress }))).toBe(reason);
  await drainPool();
  expect(fractions).toHaveLength(1);
  expect(fractions[0]).toBeLessThan(1);
});

test('a queued job rejects without waiting for the one before it, and never runs', async () => {
  setThreads(1);
  const [first, second] = [new AbortController(), new AbortController()];
  const running = rejectionOf(startLongJob({ signal: first.signal }));
  const out = Matrix.zeros(1, 1, { shared: true });
  const queued = matmul.async([[2]], [[3]], { out, signal: second.signal });
  await nextTurn();
  second.abort(reason);
  expect(await rejectionOf(queued)).toBe(reason);

  first.abort('still running');
  expect(await running).toBe('still running');
  await drainPool();
  expect(out.get(0, 0)).toBe(0);
});

test('a sync call does not wait behind a full pool', async () => {
  setThreads(2);
  const controller = new AbortController();
  const jobs = range(3).map(() => rejectionOf(startLongJob({ signal: controller.signal })));
  const ones = Matrix.constant(300, 300, 1);
  expectExactly(matmul(ones, ones), Matrix.constant(300, 300, 300));
  await nextTurn();
  controller.abort(reason);
  expect(await Promise.all(jobs)).toEqual([reason, reason, reason]);
});

test('many jobs on one signal all stop, and add too few listeners for Node to warn of a leak', async () => {
  const controller = new AbortController();
  const jobs = range(30).map(() => rejectionOf(svd.async([[1]], { signal: controller.signal })));
  expect(getEventListeners(controller.signal, 'abort').length).toBeLessThanOrEqual(10);
  controller.abort(reason);
  expect(await Promise.all(jobs)).toEqual(range(30).fill(reason));
});

// Node keeps a signal from AbortSignal.any or AbortSignal.timeout alive for as long as it has a listener.
test('a job that has ended, well or badly, leaves no listener on its signal', async () => {
  const { signal } = new AbortController();
  await chol.async([[4]], { signal });
  await rejectionOf(chol.async([[-4]], { signal }));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

describe('an aborted call that writes where the caller can see', () => {
  const source = Matrix.random(4000, 250, { seed: 1 });
  const factor = Matrix.random(250, 250, { seed: 2 });

  const calls = {
    scaleInPlace: [(target, options) => scaleInPlace.async(target, options), () => scale(source)],
    'scale into `out`': [(out, options) => scale.async(source, { out, ...options }), () => scale(source)],
    'matmul into `out`': [
      (out, options) => matmul.async(source, factor, { out, ...options }),
      () => matmul(source, factor),
    ],
  };

  const moments = {
    'at once': (abort) => queueMicrotask(abort),
    'on the next turn': (abort) => setImmediate(abort),
    'after a millisecond': (abort) => setTimeout(abort, 1),
    'at the first progress': (abort) => abort,
    'past half way': (abort) => (fraction) => fraction > 0.5 && abort(),
    'at the end': (abort) => (fraction) => fraction === 1 && abort(),
  };

  describe.each(Object.entries(calls))('%s', (_, [call, whole]) => {
    test.each(Object.entries(moments))('%s has written all and resolved, or nothing and rejected', async (_, arm) => {
      const target = Matrix.zeros(source.rows, source.cols, { shared: true });
      target.data.set(source.data);
      const controller = new AbortController();
      const armed = arm(() => controller.abort(reason));
      const onProgress = typeof armed === 'function' ? armed : undefined;

      const expected = await call(target, { signal: controller.signal, onProgress }).then(whole, (error) => {
        expect(error).toBe(reason);
        return source;
      });
      await drainPool();
      expect(fingerprint(target)).toEqual(fingerprint(expected));
    });
  });
});

test('an onProgress that throws once scaleInPlace has written is a warning, and the call resolves', async () => {
  const x = Matrix.zeros(3, 1, { shared: true });
  x.data.set([1, 2, 3]);
  const warning = new Promise((resolve) => process.once('warning', resolve));
  const onProgress = (fraction) => {
    if (fraction === 1) throw new Error('too late');
  };
  expect((await scaleInPlace.async(x, { onProgress })).toArray()).toEqual([[-1], [0], [1]]);
  expect((await warning).detail).toContain('too late');
});
