// What holds of every call that takes an Operator, and of eigs and svds in any form.
import { buildInfo, Matrix, setThreads } from 'eigenstat';
import { biCGSTAB, conjugateGradient, eigs, leastSquaresConjugateGradient, svds } from 'eigenstat/sparse';
import { afterEach, describe, expect, test } from 'vitest';
import { expectClose, expectRefusal, rejectionOf } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { fingerprint } from '../support/operations.js';
import { random, randomVector, symmetric } from '../support/samples.js';
import { grid, operatorOf, scattered, sparse } from './samples.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

const a = grid(13, 0.5);
const b = randomVector(a.rows);
const SOLVERS = { conjugateGradient, biCGSTAB, leastSquaresConjugateGradient };

describe.each([
  ['eigs', eigs, 3],
  ['svds', svds, 3],
  ...Object.entries(SOLVERS).map(([name, solve]) => [name, solve, b]),
])('%s of an operator', (name, call, second) => {
  const withApply = (apply) => ({ ...operatorOf(a), apply });

  test('lets it keep, overwrite and return its argument, and use this', async () => {
    const kept: Matrix[] = [];
    const careless = {
      ...withApply(function (x: Matrix) {
        for (const old of kept.splice(0, 1, x)) old.data.fill(Number.NaN);
        x.data.set(this.matrix.matmul(x).data);
        return x;
      }),
      matrix: a,
    };
    const expected = fingerprint(call(operatorOf(a), second));
    expect(fingerprint(call(careless, second))).toEqual(expected);
    expect(fingerprint(await call.async(careless, second))).toEqual(expected);
  });

  test('passes on what it throws', async () => {
    const failure = new RangeError('of the user');
    let calls = 0;
    const failing = withApply((x) => {
      if (++calls % 5 === 0) throw failure;
      return a.matmul(x);
    });
    expect(() => call(failing, second)).toThrow(failure);
    expect(await rejectionOf(call.async(failing, second))).toBe(failure);
  });

  test('checks it, and what it returns', () => {
    const refuses = (operator, ...expected) => expectRefusal(() => call(operator, second), ...expected, name);
    refuses(
      withApply((x) => x.block(0, 0, 5, x.cols)),
      'ERR_SHAPE',
      'the result of a.apply',
      '169 ×',
      'got 5 ×',
    );
    refuses(
      withApply((x) => x.div(0)),
      'ERR_NOT_FINITE',
      'the result of a.apply',
    );
    refuses(
      withApply(async (x) => x),
      'ERR_TYPE',
      'the result of a.apply',
      'Promise',
    );
    refuses(withApply(7), 'ERR_TYPE', 'a.apply', 'a function');
    refuses({ ...operatorOf(a), rows: -1 }, 'ERR_VALUE', 'a.rows');
  });

  test('can be aborted between two products', async () => {
    const controller = new AbortController();
    let calls = 0;
    const aborting = withApply((x) => {
      if (++calls === 4) controller.abort();
      return a.matmul(x);
    });
    expect(await rejectionOf(call.async(aborting, second, { signal: controller.signal }))).toBe(
      controller.signal.reason,
    );
    expect(calls).toBe(4);
  });
});

test('transposed is needed, and svds tests it', () => {
  const operator = operatorOf(sparse(random(30, 30)));
  const without = { ...operator, transposed: undefined };
  expectRefusal(() => svds(without, 1), 'ERR_TYPE', 'a.transposed');
  expectRefusal(() => leastSquaresConjugateGradient(without, randomVector(30)), 'ERR_TYPE', 'a.transposed');
  expectRefusal(() => svds({ ...operator, transposed: operator.apply }, 1), 'ERR_VALUE', 'a.transposed');
});

describe.each(Object.entries(SOLVERS))('%s', (name, solve) => {
  const matrix = name === 'leastSquaresConjugateGradient' ? sparse(scattered(a.rows, 40)) : a;

  test('takes the same steps with an operator as with its matrix', () => {
    const options = { preconditioner: 'none', guess: randomVector(matrix.cols, 5) };
    const [found, expected] = [solve(operatorOf(matrix), b, options), solve(matrix, b, options)];
    expect(found.iterations).toBe(expected.iterations);
    expectClose(found.x, expected.x, 1e-12);
    expect(found.error).toBeLessThan(1e-10);
  });

  test.each([1e200, 1e-200])('takes an operator of size %d', (unit) => {
    const { x } = solve(operatorOf(matrix.mul(unit)), b);
    expectClose(
      x.map((value) => value * unit),
      solve(matrix, b).x,
      1e-8,
    );
  });

  test('gives zeros for zeros, and refuses a preconditioner or too few iterations', () => {
    const operator = operatorOf(matrix);
    expect(
      solve(
        operator,
        b.map(() => 0),
      ),
    ).toEqual({ x: new Float64Array(matrix.cols), iterations: 0, error: 0 });
    expectRefusal(() => solve(operator, b, { preconditioner: 'diagonal' }), 'ERR_VALUE', "'none'", 'Operator');
    expectRefusal(() => solve(operator, b, { maxIterations: 2 }), 'ERR_NO_CONVERGENCE', 'maxIterations');
  });
});

// Large enough that the work is split between threads.
describe.each([
  ['eigs of a sparse matrix', eigs, () => grid(101, 0), { tol: 1e-4 }],
  ['eigs near a shift', eigs, () => grid(71, 0), { sigma: 0 }],
  ['eigs of a dense matrix', eigs, () => Matrix.from(symmetric(301)), {}],
  ['svds of a tall matrix', svds, () => Matrix.random(2503, 401, { seed: 1 }), {}],
  ['svds of a scaled wide matrix', svds, () => Matrix.random(131, 2503, { seed: 1 }), { center: true, scale: true }],
  ['svds of a centred sparse matrix', svds, () => sparse(scattered(2503, 131)), { center: true }],
])('%s', (_, call, make, options) => {
  test('gives the same bits on any number of threads, and async from a snapshot', async () => {
    const input = make();
    setThreads(1);
    const expected = fingerprint(call(input, 3, options));
    setThreads(3);
    expect(fingerprint(call(input, 3, options))).toEqual(expected);

    const fractions: number[] = [];
    const pending = call.async(input, 3, { ...options, onProgress: (fraction) => fractions.push(fraction) });
    (input.values ?? input.data).fill(Number.NaN);
    expect(fingerprint(await pending)).toEqual(expected);
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual([...new Set(fractions)].sort((x, y) => x - y));
    expect(fractions.at(-1)).toBe(1);
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const controls = { signal: controller.signal, onProgress: () => controller.abort() };
    expect(await rejectionOf(call.async(make(), 3, { ...options, ...controls }))).toBe(controller.signal.reason);
  });
});

test('eigs and svds give the same bits for any layout', () => {
  for (const [call, cells] of [
    [eigs, symmetric(131)],
    [svds, random(601, 111)],
    [svds, random(111, 601)],
  ]) {
    const results = Object.values(LAYOUTS).map((layout) => fingerprint(call(layout(cells), 3)));
    for (const result of results) expect(result).toEqual(results[0]);
  }
});
