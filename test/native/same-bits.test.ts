import { buildInfo, Matrix, setThreads } from 'eigenstat';
import { afterEach, describe, expect, test } from 'vitest';
import { MODEL_CALLS } from '../../bench/load/model-calls.js';
import { modules } from '../../scripts/support/entries.mjs';
import { LAYOUTS, shared } from '../support/layouts.js';
import { fingerprint, laidOut, OPERATIONS, runAsync, runSync } from '../support/operations.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

test('every call that has an async twin is among the operations or the calls of models', async () => {
  const exported = await Promise.all(modules.map(({ source }) => import(source)));
  const heavy = exported.flatMap(Object.entries).filter(([, value]) => typeof value.async === 'function');
  // These have such tests of their own, in test/native/abort.test.ts, test/sparse and test/tensor.
  const others = [
    'scaleInPlace',
    ...['SimplicialLLT', 'SimplicialLDLT', 'SparseLU', 'SparseQR'],
    ...['conjugateGradient', 'biCGSTAB', 'leastSquaresConjugateGradient'],
    'contract',
  ];
  const listed = [...others, ...Object.keys(MODEL_CALLS), ...Object.values(OPERATIONS).map(({ name }) => name)];
  expect(new Set(listed)).toEqual(new Set(heavy.map(([name]) => name)));
});

describe.each(Object.entries(OPERATIONS))('%s', (_, operation) => {
  const inputs = operation.inputs();
  const args = laidOut(inputs);

  test('gives the same bits on any number of threads', () => {
    setThreads(1);
    const expected = runSync(operation, args);
    for (const count of [2, 3, 7]) {
      setThreads(count);
      expect(runSync(operation, args), `${count} threads`).toEqual(expected);
    }
  });

  test('gives the same bits async, from a snapshot or from shared memory', async () => {
    const expected = runSync(operation, args);
    expect(await runAsync(operation, args)).toEqual(expected);
    expect(await runAsync(operation, laidOut(inputs, shared))).toEqual(expected);
    expect(await runAsync(operation, laidOut(inputs, LAYOUTS['a row-major block']))).toEqual(expected);
  });

  test('gives the same bits for any layout, and leaves its arguments as they were', () => {
    const expected = runSync(operation, inputs);
    for (const [name, layout] of Object.entries(LAYOUTS)) {
      const placed = laidOut(inputs, layout);
      const memory = () => fingerprint(placed.map((arg) => (arg instanceof Matrix ? arg.data : arg)));
      const before = memory();
      expect(runSync(operation, placed), name).toEqual(expected);
      expect(memory(), name).toEqual(before);
    }
  });
});
