import * as eigenstat from 'eigenstat';
import { afterEach, describe, expect, test } from 'vitest';
import { LAYOUTS, shared } from '../support/layouts.js';
import { fingerprint, laidOut, OPERATIONS, runAsync, runSync } from '../support/operations.js';

const { buildInfo, Matrix, setThreads } = eigenstat;
const { threads } = buildInfo();
afterEach(() => setThreads(threads));

test('the list of operations has every call that has an async twin', () => {
  const heavy = Object.entries(eigenstat).filter(([, value]) => typeof value.async === 'function');
  // These do not take matrices and leave them alone, so they have such tests of their own.
  const listed = [
    'scaleInPlace',
    'lm',
    'fastLm',
    'glm',
    'glmNb',
    'mlm',
    'lmer',
    'glmer',
    'nls',
    'multinom',
    'polr',
    'coxph',
    'coxZph',
    'feols',
    'feglm',
    'fepois',
    'glmnet',
    'cvGlmnet',
    'update',
    'drop1',
    'step',
    'avgSlopes',
    'survfit',
    'survdiff',
    ...Object.values(OPERATIONS).map(({ name }) => name),
  ];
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
