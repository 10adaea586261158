import { buildInfo, setThreads } from 'eigenstat';
import * as library from 'eigenstat/sparse';
import { afterEach, describe, expect, test } from 'vitest';
import * as plain from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal, rejectionOf } from '../support/assertions.js';
import { cleanExit, runScript } from '../support/processes.js';
import { forAll, seed, size } from '../support/properties.js';
import { dummyDesign, randomVector } from '../support/samples.js';
import { assembled, grid, scattered, sparse } from './samples.js';

const { SimplicialLDLT, SimplicialLLT, SparseLU, SparseQR, biCGSTAB, conjugateGradient } = library;
const DIRECT = { SimplicialLLT, SimplicialLDLT, SparseLU, SparseQR };
const ITERATIVE = [conjugateGradient, biCGSTAB, library.leastSquaresConjugateGradient];
const { threads } = buildInfo();
afterEach(() => setThreads(threads));

const large = grid(130, 1);
const right = randomVector(large.rows);

describe.each(Object.entries(DIRECT))('%s', (name, Solver) => {
  test('solves at any magnitude', () => {
    forAll(
      { n: size, seed },
      (sample) => {
        const dense = plain.add(plain.gram(scattered(sample.n, sample.n, sample.seed)), plain.identity(sample.n));
        const a = plain.times(dense, [1, 1e300, 1e-300][sample.seed % 3]);
        const x = randomVector(sample.n);
        expectClose(new Solver(sparse(a)).solve(plain.multiplyVector(a, x)), x, 1e-10);
      },
      15,
    );
  });

  test('gives the same bits on any threads, and async', async () => {
    setThreads(1);
    const x = new Solver(large).solve(right);
    expectClose(large.matmul(x), right);
    setThreads(3);
    const fractions: number[] = [];
    expectClose((await Solver.async(large, { onProgress: (done) => fractions.push(done) })).solve(right), x, 0);
    expect([fractions, fractions.at(-1)]).toEqual([plain.ascending(fractions), 1]);
    const onProgress = () => expect.unreachable('stop');
    expect(await rejectionOf(Solver.async(large, { onProgress }))).toBeInstanceOf(Error);
  });

  test('reuses its analysis after a failure, until it is disposed', () => {
    const a = grid(130, 1);
    const solver = new Solver(a);
    a.values[0] = Number.NaN;
    expectRefusal(() => solver.factorize(a), 'ERR_NOT_FINITE');
    expectRefusal(() => solver.solve(right), 'ERR_VALUE', 'factorize');
    expectRefusal(() => solver.factorize(grid(2, 1)), 'ERR_VALUE', 'pattern');
    a.values[0] = 9;
    expectClose(a.matmul(solver.factorize(a).solve(right)), right);
    solver.dispose();
    solver.dispose();
    expectRefusal(() => solver.solve(right), 'ERR_VALUE', 'disposed', name);
  });
});

test('a solve by subtrees gives each of several columns the bits that it has alone', () => {
  const solver = new SimplicialLDLT(large);
  const both = solver.solve(Array.from(right, (value) => [value, -2 * value]));
  const x = solver.solve(right);
  expectClose(
    both,
    Array.from(x, (value) => [value, -2 * value]),
    0,
  );
});

test('a long chain, whose tree has no branches to share out, is solved', () => {
  const n = 40_000;
  const a = assembled(n, n, (add) => {
    for (let j = 0; j < n; j++) {
      for (let i = Math.max(j - 6, 0); i <= Math.min(j + 6, n - 1); i++) add(i, j, i === j ? 13 : -1);
    }
  });
  const x = randomVector(n);
  expectClose(new SimplicialLLT(a).solve(a.matmul(x)), x);
});

test('a singular matrix is refused, or has its rank', () => {
  for (const a of [grid(30, 0), assembled(900, 900, (add) => add(0, 0, 1))]) {
    for (const Solver of [SimplicialLDLT, SparseLU]) expectRefusal(() => new Solver(a), 'ERR_SINGULAR');
  }
  expect(new SparseQR(grid(30, 0)).rank()).toBe(899);
  expect(new SparseQR(sparse(dummyDesign(5000, 7))).rank()).toBe(7);
});

test('the symmetric solvers name what they cannot take', () => {
  const swap = sparse([
    [0, 1],
    [1, 0],
  ]);
  expectRefusal(() => new SimplicialLDLT(swap), 'ERR_NOT_POSITIVE_DEFINITE', 'SparseLU');
  expectRefusal(() => conjugateGradient(swap, [1, 2]), 'ERR_NOT_POSITIVE_DEFINITE');
  expectRefusal(
    () =>
      new SimplicialLLT(
        sparse([
          [4, 1],
          [2, 4],
        ]),
      ),
    'ERR_NOT_SYMMETRIC',
  );
  expectRefusal(
    () => conjugateGradient(large, right, { preconditioner: 'incomplete-lu' }),
    'ERR_VALUE',
    'incomplete-lu',
  );
  expectClose(
    new SimplicialLDLT(
      sparse([
        [0, 1, 1],
        [0, 2, 0],
        [0, 0, 2],
      ]),
    ).solve([2, 3, 3]),
    [1, 1, 1],
  );
});

test('SimplicialLDLT factors a chain whose only diagonal entry is its first', async () => {
  const n = 40;
  const a = assembled(n, n, (add) => {
    add(0, 0, -3);
    for (let j = 1; j < n; j++) add(j, j - 1, 2);
  });
  const x = randomVector(n);
  const b = a.selfadjointView('lower').matmul(x);
  const solver = await SimplicialLDLT.async(a);
  expectClose(solver.solve(b), x);
  // Each pivot is −4 over the one before.
  expectClose(
    solver.vectorD(),
    plain.range(n).map((j) => (j % 2 === 0 ? -3 : 4 / 3)),
  );
  expectClose(
    solver.factorize(a.mul(-1)).solve(b),
    x.map((value) => -value),
  );
});

test("biCGSTAB quotes the user's numbers where incomplete Cholesky lacks symmetry", () => {
  const a = sparse([
    [400, 7],
    [9, 300],
  ]);
  const solve = () => biCGSTAB(a, [1, 2], { preconditioner: 'incomplete-cholesky' });
  expectRefusal(solve, 'ERR_NOT_SYMMETRIC', 'got 9 at row 1, column 0 but 7');
});

test('SparseLU does not mind the units of the columns', () => {
  const units = plain.range(16).map((j) => (j % 3 === 0 ? 1e100 : 1e-100));
  const a = grid(4, 1);
  const x = new SparseLU(sparse(plain.scaleColumns(a.toDense().toArray(), units))).solve(a.matmul(units.map(() => 1)));
  expectEachClose(
    x,
    units.map((unit) => 1 / unit),
  );
});

test.each(ITERATIVE)('iterative solver %# reports its true residual, with the same bits anywhere', async (solve) => {
  setThreads(1);
  const { x, error } = solve(large, right);
  const measure = (v: ArrayLike<number>) => Math.hypot(...Array.from(solve === ITERATIVE[2] ? large.matmul(v) : v));
  expect(measure(large.matmul(x).map((value, i) => right[i] - value)) / measure(right) / error).toBeCloseTo(1, 3);
  setThreads(3);
  expectClose(
    (
      await solve.async(
        large.mul(2 ** 900),
        right.map((value) => value * 2 ** 900),
      )
    ).x,
    x,
    0,
  );
  expect(solve(large, right, { guess: x }).iterations).toBe(0);
  expectRefusal(() => solve(large, right, { maxIterations: 2 }), 'ERR_NO_CONVERGENCE', 'maxIterations');
  expectRefusal(() => solve(grid(5, 0.1), randomVector(25), { tolerance: 1e-30 }), 'ERR_NO_CONVERGENCE');
});

test('incomplete factors save iterations, and a breakdown is overcome', () => {
  const { iterations } = biCGSTAB(large, right);
  for (const preconditioner of ['incomplete-cholesky', 'incomplete-lu'] as const) {
    expect(biCGSTAB(large, right, { preconditioner }).iterations).toBeLessThan(iterations / 2);
  }
  expectClose(
    biCGSTAB(
      sparse([
        [0, 1],
        [-1, 0],
      ]),
      [1, 2],
    ).x,
    [-2, 1],
    1e-9,
  );
});

test('a worker may end in mid-call', () => {
  const worker = `import('eigenstat/sparse').then(({ SparseLU, SparseMatrix }) => {
    const a = SparseMatrix.identity(50000);
    SparseLU.async(a);
    require('node:worker_threads').parentPort.postMessage(0);
    for (;;) new SparseLU(a);
  });`;
  const script = `import { Worker } from 'node:worker_threads';
    const worker = new Worker(${JSON.stringify(worker)}, { eval: true, execArgv: [] });
    worker.on('message', async () => console.log(await worker.terminate()));`;
  expect(runScript(script)).toEqual(cleanExit('1'));
});

test('both solvers of the Poisson example reach the error of its grid', () => {
  expect(runScript(`import './examples/poisson.mjs';`).stdout.match(/largest error 2\.63e-6/g)).toHaveLength(2);
});
