// The shapes at which the native solver changes its method, and the columns that strain its arithmetic.
import { buildInfo, cvGlmnet, glm, glmnet, lm, Matrix, modelMatrix, setThreads } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import { rng } from 'eigenstat/stats';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectClose } from '../../support/assertions.js';
import { criterion, simulate } from './support.js';

const FAMILIES = ['gaussian', 'binomial', 'poisson'];
const SHAPES = [
  { method: 'a Gram matrix', n: 120, p: 8 },
  { method: 'working sets', n: 60, p: 200 },
];

const lastOf = (path) => path.coefAt(path.lambda.at(-1));
const mapCells = (x, cell) => Matrix.generate(x.rows, x.cols, (i, j) => cell(x.get(i, j), i, j));

function expectMinimum(problem, path) {
  const { violations } = criterion(problem);
  expect(Math.max(...violations(lastOf(path), path.lambda.at(-1)))).toBeLessThan(2e-6);
}

describe.each(FAMILIES)('a %s path', (family) => {
  test.each([
    ['many rows, whose Gram matrix is kept', { n: 5000, p: 70, nlambda: 40 }],
    ['many columns', { n: 70, p: 700, nlambda: 20 }],
    ['many columns that are nearly alike', { n: 70, p: 300, rho: 0.9999, nlambda: 20 }],
    ['many columns with a ridge', { n: 70, p: 700, alpha: 0, nlambda: 20 }],
    ['many columns that all have a ridge', { n: 70, p: 700, alpha: 0, factors: false, nlambda: 20 }],
    [
      'a ridge in very unequal units',
      { n: 40, p: 300, alpha: 0, factors: false, units: 8, standardize: false, nlambda: 9 },
    ],
    ['a few rows and a ridge', { n: 16, p: 300, rho: 0, alpha: 0, factors: false, offset: false }],
    ['many sparse columns', { form: 'sparse', n: 150, p: 400, alpha: 0.5, nlambda: 20 }],
  ])('reaches the minimum on %s, with the same bits on any number of threads', (_, shape) => {
    const problem = simulate({ family, weights: true, offset: true, factors: true, ...shape });
    const fit = () => glmnet(...problem.operands, { ...problem.options, tol: 1e-14 });
    const { threads } = buildInfo();
    onTestFinished(() => setThreads(threads));
    setThreads(1);
    const path = fit();
    expectMinimum(problem, path);
    setThreads(3);
    expect(lastOf(fit())).toEqual(lastOf(path));
  });

  describe.each(SHAPES)('on $method', ({ n, p }) => {
    const { x, y, options } = simulate({ family, n, p, nlambda: 12 });
    const plain = glmnet(x, y, options);

    test('is unchanged by large means, also in a sparse matrix', () => {
      const shifted = mapCells(x, (cell, _, j) => cell + (j % 2 === 0 ? 1e9 : 0));
      const rounded = mapCells(shifted, (cell, _, j) => cell - (j % 2 === 0 ? 1e9 : 0));
      const expected = lastOf(glmnet(rounded, y, options)).slice(1);
      for (const form of [shifted, SparseMatrix.fromDense(shifted)])
        expectClose(lastOf(glmnet(form, y, options)).slice(1), expected, 1e-7);
    });

    test('is unchanged by extreme units', () => {
      const unitOf = (j) => [1e200, 1e-200, 1][j % 3];
      const scaled = mapCells(x, (cell, _, j) => cell * unitOf(j));
      const found = lastOf(glmnet(scaled, y, options)).map((value, k) => (k === 0 ? value : value * unitOf(k - 1)));
      expectClose(found, lastOf(plain), 1e-5);
    });

    test('shares a coefficient between copies of a column, and gives a constant one none', () => {
      const copied = Matrix.generate(n, p + 2, (i, j) => (j < p ? x.get(i, j) : j === p ? x.get(i, 0) : 0.1));
      const found = lastOf(glmnet(copied, y, { ...options, lambda: plain.lambda }));
      expect(found[p + 2]).toBe(0);
      found[1] += found[p + 1];
      expectClose(found.slice(0, p + 1), lastOf(plain), 1e-5);
    });

    test('reaches a small penalty at once as it does along a path', () => {
      expectClose(lastOf(glmnet(x, y, { ...options, lambda: plain.lambda.slice(-1) })), lastOf(plain), 1e-5);
    });

    test('names the penalty at which it gives up', () => {
      expect(() => glmnet(x, y, { ...options, lambda: [0.0125], maxIterations: 1 })).toThrow(/did not converge/);
    });
  });

  test('without a penalty has the deviance of glm, though a column depends on others', () => {
    const { x, y, options } = simulate({ family, n: 200 });
    const dependent = mapCells(x, (cell, i, j) => (j === 2 ? x.get(i, 0) + x.get(i, 1) : cell));
    const path = glmnet(dependent, y, { ...options, lambda: [0] });
    const { deviance } = glm('y ~ x', { y, x: dependent }, { family });
    expectClose([(1 - path.devRatio[0]) * path.nullDeviance], [deviance], 1e-9);
  });
});

test.each([1, 2, 3, 4, 5, 6])(
  'without a penalty, dependent columns that are nearly alike stay bounded (seed %i)',
  (seed) => {
    const { x, y } = simulate({ seed, n: 3000, p: 30, rho: 0.9999, units: 4 });
    const dependent = mapCells(x, (cell, i, j) => (j === 2 ? x.get(i, 0) + x.get(i, 1) : j === 3 ? x.get(i, 0) : cell));
    const predicted = glmnet(dependent, y, { lambda: [0.05, 0] }).predict(dependent, { lambda: 0 });
    expectClose(predicted, lm('y ~ x', { y, x: dependent }).predict({ x: dependent }), 1e-5);
  },
);

test('without a penalty, more columns than rows fit a Gaussian response exactly', () => {
  const { x, y } = simulate({ n: 40, p: 200 });
  expectClose(glmnet(x, y, { lambda: [0] }).predict(x, { lambda: 0 }), y, 1e-6);
});

test.each([
  ['treatment', 12],
  ['sum', 12],
  ['sum', 150],
  ['helmert', 12],
])('a factor with %s contrasts and %i levels gives the path of its model matrix', (coding, levels) => {
  const { rnorm, runif } = rng(1);
  const g = runif(400).map((share) => Math.floor(share * levels));
  const data = { g: Array.from(g, String), x: rnorm(400), y: rnorm(400).map((noise, i) => noise + (g[i] % 3)) };
  const options = { contrasts: { g: coding } };
  const { matrix } = modelMatrix('y ~ x * g', data, options);
  const settings = { alpha: 0.7, lambda: [0.1, 0.02], tol: 1e-14 };
  const expected = glmnet(matrix.block(0, 1, 400, matrix.cols - 1), data.y, settings);
  expectClose(lastOf(glmnet('y ~ x * g', data, { ...options, ...settings })), lastOf(expected), 1e-5);
});

test.each([5, 40])('%i folds give the error of their own fits, though one holds an extreme row', (folds) => {
  const { x, y } = simulate({ n: 120, p: 4 });
  // Without the first fold, column 2 is ordinary and column 3 is constant.
  const spoiled = mapCells(x, (cell, i, j) => (j === 3 ? Number(i === 0) : j === 2 && i === 0 ? 1e9 : cell));
  const [foldId, lambda] = [y.map((_, i) => i % folds), 0.01];
  let squares = 0;
  for (let fold = 0; fold < folds; fold++) {
    const subset = [...foldId.keys()].filter((i) => foldId[i] !== fold);
    const predicted = glmnet(spoiled, y, { subset, lambda: [lambda] }).predict(spoiled, { lambda });
    for (let i = fold; i < y.length; i += folds) squares += (y[i] - predicted[i]) ** 2;
  }
  expectClose(cvGlmnet(spoiled, y, { foldId, lambda: [1, lambda] }).error.slice(1), [squares / y.length], 1e-8);
});
