import { buildInfo, cvGlmnet, glmnet, Matrix, modelMatrix, setThreads } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectClose, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { LAYOUTS } from '../../support/layouts.js';
import { simulate } from './support.js';

const { x, y, data: drawn } = simulate({ family: 'poisson', p: 3 });
const [a, b, c] = x.transpose().toArray();
const g = Array.from(drawn.h, (level) => 'pqr'[level]);
const data = { y, a, b, c, g, hours: c.map(Math.exp), busy: Array.from(y, (count) => count > 1) };
const LAMBDA = { lambda: 0.05, tol: 1e-14 };
const fit = (first, second, options = {}) => glmnet(first, second, { ...LAMBDA, ...options }).coefAt();

describe('the input', () => {
  test('columns are named by the formula, by the option, or as R names them', () => {
    expect(glmnet('y ~ a + g', data).names).toEqual(['(Intercept)', 'a', 'gq', 'gr']);
    expect(glmnet(x, y).names).toEqual(['(Intercept)', 'V1', 'V2', 'V3']);
    const named = glmnet(x, y, { names: ['a', '__proto__', 'c d'], lambda: 0 });
    expect(named.selectedAt().map(({ term }) => term)).toEqual(['(Intercept)', 'a', '__proto__', 'c d']);
    expectClose(named.predict({ a, ['__proto__']: b, 'c d': c }), named.predict(x));
  });

  test('a formula without an intercept has none, unless the option asks for one', () => {
    const { matrix } = modelMatrix('~ a + g - 1', data);
    expectClose(fit('y ~ a + g - 1', data), fit(matrix, y, { intercept: false }), 1e-6);
    expectClose(fit('y ~ a + g - 1', data, { intercept: true }), fit(matrix, y), 1e-6);
  });

  test('a binomial response may be numbers, truths, labels, or successes and failures', () => {
    const family = 'binomial';
    const expected = fit(x, data.busy.map(Number), { family });
    const labels = data.busy.map((is) => (is ? 'yes' : 'no'));
    for (const response of [data.busy, labels]) expectClose(fit(x, response, { family }), expected);
    expectClose(fit('cbind(busy, 1 - busy) ~ a + b + c', data, { family }), expected, 1e-9);
    expectClose(fit('cbind(y, 2) ~ a', data, { family }), fit('y / (y + 2) ~ a', data, { family, weights: 'y + 2' }));
  });

  test('subset picks the same rows of every form, and may repeat them', () => {
    const subset = [...a.keys()].map((i) => (7 * i) % 50);
    const expected = fit(
      subset.map((i) => [a[i], b[i], c[i]]),
      subset.map((i) => y[i]),
    );
    for (const operands of [
      [x, y],
      [SparseMatrix.fromDense(x), y],
      ['y ~ a + b + c', data],
    ])
      expectClose(fit(...operands, { subset }), expected, 1e-6);
  });

  test('rows with missing values are in no fold, and foldId counts the rows of the data', () => {
    const foldId = a.map((_, i) => 1 + (i % 3));
    const cv = cvGlmnet('y ~ a + b', { ...data, a: a.with(1, null) }, { foldId });
    expect([cv.path.nobs, cv.folds, [...cv.foldId]]).toEqual([79, 3, foldId.with(1, -1)]);
    expect(cv.error).toEqual(cvGlmnet('y ~ a + b', data, { foldId, subset: a.map((_, i) => i !== 1) }).error);
  });

  test('penalty factors may name terms and columns', () => {
    const byName = fit('y ~ a + g + b', data, { penaltyFactor: { g: 0, gr: Infinity, b: 2 } });
    expect(byName).toEqual(fit('y ~ a + g + b', data, { penaltyFactor: [1, 0, Infinity, 2] }));
    expect([byName[2] === 0, byName[3] === 0]).toEqual([false, true]);
  });

  test('given penalties are sorted, and all of them are fitted', () => {
    expect([...glmnet(x, y, { lambda: [1e-9, 9, 0, 1e-8, 1e-7, 1e-6] }).lambda]).toEqual([
      9, 1e-6, 1e-7, 1e-8, 1e-9, 0,
    ]);
  });
});

describe('a path', () => {
  const path = glmnet('y ~ a + g + offset(log(hours))', data, { family: 'poisson' });
  const lambda = path.lambda[30];
  const { matrix } = modelMatrix('~ a + g', data);
  const columns = matrix.block(0, 1, 80, 3);

  test('is constant beyond its ends, and counts its coefficients', () => {
    expect([path.coefAt(Infinity), path.coefAt(0)]).toEqual(
      [path.lambda[0], path.lambda.at(-1)].map((at) => path.coefAt(at)),
    );
    expect([...path.df]).toEqual(Array.from(path.lambda, (at) => path.selectedAt(at).length - 1));
  });

  test('predicts alike from data, from matrices and from a sparse matrix', () => {
    const expected = matrix.matmul(path.coefAt(lambda)).map((eta, i) => eta + c[i]);
    expectClose(path.predict(data, { lambda }), expected);
    expectClose(path.predict(data, { lambda, type: 'response' }), expected.map(Math.exp));
    for (const rows of [matrix, columns, columns.toArray(), SparseMatrix.fromDense(columns)])
      expectClose(path.predict(rows, { lambda, offset: c }), expected);
  });

  test('needs an offset exactly where the rows lack it', () => {
    expectRefusal(() => path.predict(columns, { lambda }), 'ERR_VALUE', 'the option offset');
    expectRefusal(() => path.predict(data, { lambda, offset: c }), 'ERR_VALUE', 'reads its offset from the data');
    expectRefusal(() => path.predict(columns, { lambda, offset: [1] }), 'ERR_SHAPE', 'length 80');
    const byVector = glmnet('y ~ a + g', data, { family: 'poisson', offset: c });
    expectRefusal(() => byVector.predict(data, { lambda }), 'ERR_VALUE', 'the option offset');
    expectClose(byVector.predict(data, { lambda, offset: c }), path.predict(data, { lambda }), 1e-6);
  });

  test('refuses an unseen level unless it is to count as missing', () => {
    const rows = { a: [0, 0, null], g: ['q', 'z', 'q'], hours: [1, 1, 1] };
    expectRefusal(() => path.predict(rows, { lambda }), 'ERR_DATA', "'z'");
    expect(Array.from(path.predict(rows, { lambda, unseen: 'missing' }), Number.isNaN)).toEqual([false, true, true]);
  });

  test('refuses a missing penalty, and a matrix of other columns', () => {
    expectRefusal(() => path.predict(data), 'ERR_VALUE', 'expected lambda');
    expectRefusal(() => path.coefAt(Number.NaN), 'ERR_VALUE', 'at least 0');
    expectRefusal(() => path.predict([[2, 1, 0, 0]], { lambda, offset: [0] }), 'ERR_SHAPE', '3 columns');
  });

  test('prints its call', () => {
    expect(String(glmnet('y ~ a', data, { alpha: 0.5, weights: 'hours' }))).toMatch(
      /^\nCall: {2}glmnet\(formula = y ~ a, weights = hours, alpha = 0.5\) \n\n/,
    );
  });
});

describe('cross-validation', () => {
  test('repeats for a seed, and differs between seeds', () => {
    const [first, again, other] = [undefined, 1, 2].map((seed) => cvGlmnet(x, y, { seed }));
    expect(again.error).toEqual(first.error);
    expect(other.foldId).not.toEqual(first.foldId);
    expect(cvGlmnet(x, y, { foldId: other.foldId }).error).toEqual(other.error);
  });

  test('predicts at lambda1se unless told otherwise', () => {
    const cv = cvGlmnet(x, y);
    expect(cv.predict(x)).toEqual(cv.path.predict(x, { lambda: cv.lambda1se }));
    expect(cv.coefAt('min')).toEqual(cv.path.coefAt(cv.lambdaMin));
    expectRefusal(() => cv.coefAt('lambda.min'), 'ERR_VALUE', "'min' or '1se'");
  });

  test('warns where the best penalty is the last', () => {
    expect(cvGlmnet(x, y, { lambda: [0.6, 0.5] }).warnings).toEqual([
      expect.stringContaining('smallest that was tried'),
    ]);
    expect(cvGlmnet(x, y).warnings).toEqual([]);
  });
});

describe.each([
  ['gaussian', 'dense', 3000, 40],
  ['binomial', 'sparse', 100, 600],
  ['poisson', 'factors', 3000, 4],
])('%s and %s', (family, form, n, p) => {
  const problem = () => simulate({ family, form, n, p, nlambda: 10, weights: true });
  const { operands, options } = problem();
  const expected = () => JSON.stringify(cvGlmnet(...operands, options));

  test('gives the same bits on any number of threads', () => {
    const { threads } = buildInfo();
    onTestFinished(() => setThreads(threads));
    setThreads(1);
    const alone = expected();
    setThreads(3);
    expect(expected()).toBe(alone);
  });

  test('gives the same bits async, whatever the caller then writes', async () => {
    const own = problem();
    const fractions = [];
    const running = cvGlmnet.async(...own.operands, { ...own.options, onProgress: (done) => fractions.push(done) });
    for (const cells of [own.y, own.data.x.data, own.options.weights, own.operands[0].values]) cells?.fill(1);
    expect(JSON.stringify(await running)).toBe(expected());
    expect(fractions.at(-1)).toBe(1);
  });

  test('can be cancelled', async () => {
    const controller = new AbortController();
    const running = glmnet.async(...operands, { ...options, signal: controller.signal });
    controller.abort();
    expect(await rejectionOf(running)).toBe(controller.signal.reason);
  });
});

test('the layout of a matrix changes no bit', () => {
  for (const layout of Object.values(LAYOUTS)) expect(fit(layout(x.toArray()), y)).toEqual(fit(x, y));
});

describe('what cannot be fitted', () => {
  const rare = (count) => a.map((_, i) => (i < count ? 'yes' : 'no'));
  const family = 'binomial';
  const spoiled = Matrix.from(x.toArray());
  spoiled.set(5, 2, Number.NaN);

  test.each([
    [
      () =>
        glmnet(
          x,
          y.map(() => 3),
        ),
      'ERR_DATA',
      'y is constant',
    ],
    [
      () =>
        glmnet(
          x,
          y.map(() => 0),
          { family: 'poisson' },
        ),
      'ERR_DATA',
      'y is constant',
    ],
    [
      () =>
        glmnet(
          x,
          y.map(() => 3),
          { family: 'poisson' },
        ),
      'ERR_DATA',
      'y is constant',
    ],
    [() => glmnet(x, y, { offset: y }), 'ERR_DATA', 'y less the offset is constant'],
    [() => glmnet(x, rare(0), { family }), 'ERR_DATA', "no rows where y is not 'no', so the response is constant"],
    [() => glmnet(x, rare(1), { family }), 'ERR_DATA', "1 row where y is 'yes'"],
    [() => cvGlmnet(x, rare(2), { family }), 'ERR_DATA', 'too rare for cross-validation'],
    [
      () => cvGlmnet(x, rare(5), { family, foldId: a.map((_, i) => 1 + (i >> 4)) }),
      'ERR_DATA',
      'fold 1 leaves no rows',
    ],
    [
      () =>
        cvGlmnet(
          x,
          a.map((_, i) => Number(i === 2)),
          { foldId: a.map((_, i) => i % 4) },
        ),
      'ERR_DATA',
      'once fold 2 is held out',
    ],
    [
      () =>
        glmnet(
          a.map(() => [1, 2]),
          y,
        ),
      'ERR_DATA',
      'a column that varies',
    ],
    [() => glmnet(x, a, { family: 'poisson' }), 'ERR_DATA', 'not to be negative'],
    [() => glmnet(x, y, { family: 'poisson', maxIterations: 1 }), 'ERR_NO_CONVERGENCE', 'maxIterations above 1'],
    [
      () => glmnet(x, y, { family: 'poisson', lambda: [9, 0.002], maxIterations: 3 }),
      'ERR_NO_CONVERGENCE',
      'at lambda = 0.002',
    ],
    [() => glmnet(spoiled, y), 'ERR_NOT_FINITE', 'NaN in row 5, column 2'],
    [
      () => glmnet(SparseMatrix.fromDense(spoiled), y, { subset: [9, 5, 7] }),
      'ERR_NOT_FINITE',
      'NaN in row 5, column 2',
    ],
    [() => glmnet(x, y.with(4, Number.NaN)), 'ERR_NOT_FINITE', 'no missing value in y; got one in row 4'],
    [() => glmnet(x, y.subarray(1)), 'ERR_SHAPE', 'y to have length 80'],
    [() => glmnet('y ~ 1', data), 'ERR_FORMULA', 'a predictor'],
    [() => glmnet(x, data), 'ERR_TYPE', 'a value for each row of x'],
    [() => glmnet(data, y), 'ERR_TYPE', 'a formula, a Matrix'],
    [() => glmnet(x, y, { alpha: 2 }), 'ERR_VALUE', 'alpha'],
    [() => glmnet(x, y, { lambda: [1, -1] }), 'ERR_VALUE', 'lambda[1]'],
    [() => glmnet(x, y, { vcov: 'HC1' }), 'ERR_VALUE', 'no standard errors'],
    [() => glmnet(x, y, { contrasts: {} }), 'ERR_VALUE', 'only with a formula'],
    [() => glmnet(x, y, { penaltyFactor: [1, 1, 1, 1] }), 'ERR_SHAPE', 'length 3'],
    [() => glmnet(x, y, { penaltyFactor: [0, 0, Infinity] }), 'ERR_VALUE', 'no column is penalised'],
    [() => glmnet('y ~ a + hours', data, { penaltyFactor: { hour: 0 } }), 'ERR_VALUE', "did you mean 'hours'"],
    [() => cvGlmnet(x, y, { folds: 81 }), 'ERR_VALUE', 'at most 80 folds'],
    [() => cvGlmnet(x, y, { foldId: a.map((_, i) => i % 2) }), 'ERR_VALUE', 'at least 3 folds'],
    [() => cvGlmnet(x, y, { foldId: a.map(() => 0.5) }), 'ERR_VALUE', 'foldId[0]'],
    [() => cvGlmnet(x, y, { measure: 'auc' }), 'ERR_VALUE', 'binomial'],
  ])('case %# is %s', (call, code, mention) => expectRefusal(call, code, mention));

  test('classes that a column separates get a warning at no penalty, and an error if that column is free', () => {
    const sides = a.map((value) => value > 0);
    expect(glmnet(x, sides, { family, lambda: 0 }).warnings).toEqual([expect.stringContaining('separate the classes')]);
    expectRefusal(() => glmnet(x, sides, { family, penaltyFactor: [0, 1, 1] }), 'ERR_DATA', 'the unpenalised columns');
  });

  test.each([1, 0])('a free column that separates the classes gets a warning at a given lambda, alpha %d', (alpha) => {
    const sides = a.map((value) => value > 0);
    const warningsOf = (penaltyFactor) =>
      glmnet(x, sides, { family, alpha, lambda: [1, 1e-6], penaltyFactor }).warnings;
    expect(warningsOf([0, 1, 1])).toEqual([expect.stringContaining('the unpenalised columns separate the classes')]);
    expect(warningsOf([1, 0, 1])).toEqual([]);
  });

  test.each(['binomial', 'poisson'] as const)('a free level without events gets a warning: %s', (family) => {
    const counts = Array.from(y, (count) => (family === 'binomial' ? Number(count > 1) : count));
    const options = { family, penaltyFactor: { g: 0 } };
    expect(glmnet('y ~ a + g', { a, g, y: counts }, options).warnings).toEqual([]);
    for (const level of ['p', 'r']) {
      const separated = { a, g, y: counts.map((count, i) => (g[i] === level ? 0 : count)) };
      for (const lambda of [undefined, 0.01])
        expect(glmnet('y ~ a + g', separated, { ...options, lambda }).warnings.join()).toContain('may be infinite');
      expect(glmnet('y ~ a + g', separated, { family }).warnings).toEqual([]);
    }
  });

  test('a small class is fitted with a warning', () => {
    expect(glmnet(x, rare(5), { family }).warnings).toEqual([expect.stringContaining("only 5 rows where y is 'yes'")]);
  });
});
