import { chol, det, fastLmPure, LLT, Matrix, matmul, solve, svd } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectError, expectExactly, rejectionOf } from '../support/assertions.js';
import { columnMajor, detach, shared } from '../support/layouts.js';
import { fingerprint, laidOut, OPERATIONS, runAsync, runSync } from '../support/operations.js';
import { random, randomVector } from '../support/samples.js';

const cellsOf = (args) => args.filter(Boolean).map((arg) => (arg instanceof Matrix ? arg.data : arg));

describe.each(Object.entries(OPERATIONS))('%s.async', (_, operation) => {
  const inputs = operation.inputs();

  test('is safe against a write and a transfer after the call', async () => {
    const args = laidOut(inputs);
    const expected = runSync(operation, args);
    const pending = runAsync(operation, args);
    for (const cells of cellsOf(args)) detach(cells.fill(1)).fill(Number.NaN);
    expect(await pending).toEqual(expected);
  });

  test('reports progress that rises to 1, and leaves shared input as it was', async () => {
    const args = laidOut(inputs, shared);
    const before = fingerprint(args);
    const fractions = [];
    await runAsync(operation, args, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions[0]).toBeGreaterThanOrEqual(0);
    expect(fractions.at(-1)).toBe(1);
    expect(fingerprint(args)).toEqual(before);
  });
});

describe('snapshots', () => {
  test('cover the vectors in the options', async () => {
    const [x, y] = [random(3000, 5), randomVector(3000)];
    const weights = Float64Array.from(randomVector(3000, 3), Math.abs);
    const expected = fingerprint(fastLmPure(x, y, { weights }));
    const pending = fastLmPure.async(x, y, { weights });
    detach(weights.fill(-1));
    expect(fingerprint(await pending)).toEqual(expected);
  });

  test('cover plain arrays', async () => {
    const [a, b] = [[[2]], [6]];
    const pending = solve.async(a, b);
    a[0][0] = 0;
    b[0] = Number.NaN;
    expectExactly(await pending, [3]);
  });

  test('leave `out` to receive the result', async () => {
    const out = Matrix.zeros(1, 1, { shared: true });
    expect(await matmul.async([[2]], [[3]], { out })).toBe(out);
    expect(out.get(0, 0)).toBe(6);
  });
});

describe('errors', () => {
  test.each([
    ['a check of the arguments', () => chol.async([[1, 2]]), 'ERR_SHAPE'],
    ['a kernel', () => chol.async([[-1]]), 'ERR_NOT_POSITIVE_DEFINITE'],
    ['the kernel of a class', () => LLT.async([[-1]]), 'ERR_NOT_POSITIVE_DEFINITE'],
  ])('from %s carry the stack of a caller that does not await', async (_, call, code) => {
    function theCaller() {
      return call();
    }
    const error = await rejectionOf(theCaller());
    expectError(error, code);
    expect(error.stack).toContain(`EigenstatError: ${error.message}`);
    expect(error.stack).toContain('theCaller');
  });

  test('of one job do not touch the others', async () => {
    const results = await Promise.allSettled(range(40).map((k) => chol.async([[k % 2 ? -1 : (k + 1) ** 2]])));
    expect(results.map((result) => result.value?.get(0, 0) ?? result.reason.code)).toEqual(
      range(40).map((k) => (k % 2 ? 'ERR_NOT_POSITIVE_DEFINITE' : k + 1)),
    );
  });
});

describe('onProgress', () => {
  const large = columnMajor(random(400, 400));

  test('hears of steps on the way through long work', async () => {
    const fractions = [];
    await svd.async(large, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.filter((fraction) => fraction > 0 && fraction < 1).length).toBeGreaterThan(2);
  });

  test.each([
    ['at its first call', () => true],
    ['at its last call', (fraction) => fraction === 1],
  ])('that throws %s rejects with that error, and is not called again', async (_, isTime) => {
    const error = new Error('from the callback');
    let throws = 0;
    const onProgress = (fraction) => {
      if (!isTime(fraction)) return;
      throws++;
      throw error;
    };
    expect(await rejectionOf(svd.async(large, { onProgress }))).toBe(error);
    await svd.async(large);
    expect(throws).toBe(1);
  });

  test('may call the library', async () => {
    const determinants = new Set();
    await svd.async(large, { onProgress: () => determinants.add(det([[1]])) });
    expect([...determinants]).toEqual([1]);
  });
});

test('each of many calls at once gets its own answer', async () => {
  const products = await Promise.all(range(300).map((k) => matmul.async([[k]], [[2]])));
  expect(products.map((product) => product.get(0, 0))).toEqual(range(300).map((k) => 2 * k));
});

test('a sync call among async ones gives the same bits', async () => {
  const a = columnMajor(random(200, 200));
  const pending = range(6).map(() => svd.async(a));
  const expected = fingerprint(svd(a));
  for (const result of await Promise.all(pending)) expect(fingerprint(result)).toEqual(expected);
});
