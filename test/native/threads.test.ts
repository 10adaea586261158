import { availableParallelism } from 'node:os';
import { buildInfo, eigenVersion, Matrix, setThreads, svd } from 'eigenstat';
import { afterEach, describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { fingerprint } from '../support/operations.js';
import { cleanExit, runScript } from '../support/processes.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

test('the version is that of the pinned Eigen', () => {
  expect(eigenVersion()).toBe('3.4.0');
  expect(buildInfo().eigen).toBe('3.4.0');
});

describe('setThreads', () => {
  test.each([1, 5])('shows in buildInfo: %i', (count) => {
    setThreads(count);
    expect(buildInfo().threads).toBe(count);
  });

  test.each([
    [0, 'ERR_VALUE'],
    [-2, 'ERR_VALUE'],
    [1.5, 'ERR_VALUE'],
    [Number.NaN, 'ERR_VALUE'],
    [1e9, 'ERR_VALUE'],
    ['4', 'ERR_TYPE'],
    [undefined, 'ERR_TYPE'],
  ])('refuses %o and keeps the count', (count, code) => {
    expectRefusal(() => setThreads(count), code, 'setThreads', String(count));
    expect(buildInfo().threads).toBe(threads);
  });

  test('may be called while jobs run', async () => {
    const a = Matrix.random(200, 200, { seed: 1 });
    const pending = [4, 1, 6, 2].map((count) => {
      setThreads(count);
      return svd.async(a);
    });
    const expected = fingerprint(svd(a));
    for (const result of await Promise.all(pending)) expect(fingerprint(result)).toEqual(expected);
  });
});

describe('EIGENSTAT_THREADS', () => {
  const threadsWith = (value, before = '') =>
    runScript(`import { buildInfo, setThreads } from 'eigenstat'; ${before} console.log(buildInfo().threads);`, {
      EIGENSTAT_THREADS: value,
    });

  test('sets the count', () => {
    expect(threadsWith('5')).toEqual(cleanExit('5'));
  });

  test('gives way to setThreads', () => {
    expect(threadsWith('5', 'setThreads(3);')).toEqual(cleanExit('3'));
  });

  test.each([undefined, ''])('as %o leaves a count that the machine can run', (value) => {
    const count = Number(threadsWith(value).stdout);
    expect(count).toBeGreaterThanOrEqual(1);
    expect(count).toBeLessThanOrEqual(availableParallelism());
  });

  test.each(['0', 'many'])('is refused as %o', (value) => {
    const { status, stderr } = threadsWith(value);
    expect(status).toBe(1);
    expect(stderr).toMatch(new RegExp(`EigenstatError: .*EIGENSTAT_THREADS.*${value}`));
  });
});
