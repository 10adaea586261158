import { cvGlmnet, glm, glmnet, lm } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { criterion, simulate } from './support.js';

const PROBLEMS = {
  seed,
  family: fc.constantFrom('gaussian', 'binomial', 'poisson'),
  form: fc.constantFrom('dense', 'sparse', 'factors'),
  n: fc.integer({ min: 40, max: 90 }),
  p: fc.constantFrom(2, 7, 33, 110),
  rho: fc.constantFrom(0, 0.9),
  units: fc.constantFrom(0, 3),
  alpha: fc.constantFrom(1, 0.4, 0),
  weights: fc.boolean(),
  offset: fc.boolean(),
  factors: fc.boolean(),
  standardize: fc.boolean(),
  intercept: fc.boolean(),
  nlambda: fc.constant(8),
};

test('every fit after the first meets the conditions of a minimum', () => {
  forAll(PROBLEMS, (described) => {
    const problem = simulate(described);
    const path = glmnet(...problem.operands, { ...problem.options, lambdaMinRatio: 0.02, tol: 1e-14 });
    const { violations } = criterion(problem);
    for (const lambda of path.lambda.subarray(1))
      expect(Math.max(...violations(path.coefAt(lambda), lambda))).toBeLessThan(1e-5);
  });
});

test('the first penalty is the smallest that keeps every penalised column out', () => {
  forAll({ ...PROBLEMS, alpha: fc.constantFrom(1, 0.4) }, (described) => {
    const { operands, options } = simulate(described);
    const [first] = glmnet(...operands, { ...options, lambdaMinRatio: 0.5 }).lambda;
    const { df } = glmnet(...operands, { ...options, lambda: [1.001 * first, 0.999 * first], tol: 1e-14 });
    expect(df[0]).toBe(Number(described.factors));
    expect(df[1]).toBeGreaterThan(df[0]);
  });
});

test('a formula, a dense matrix and a sparse one give the same path', () => {
  forAll({ ...PROBLEMS, form: fc.constant('factors'), alpha: fc.constantFrom(0.4, 0) }, (described) => {
    const { x, y, operands, options } = simulate(described);
    const given = { ...options, lambda: [0.3, 0.05], tol: 1e-14 };
    const expected = glmnet(...operands, given).devRatio;
    for (const matrix of [x, SparseMatrix.fromDense(x)]) expectClose(glmnet(matrix, y, given).devRatio, expected, 1e-5);
  });
});

test.each(['gaussian', 'binomial', 'poisson'])('with no penalty, the %s fit is the ordinary one', (family) => {
  const { data, options } = simulate({ family, weights: true, offset: true });
  const { weights, offset } = options;
  const ordinary = (family === 'gaussian' ? lm : glm)('y ~ x + factor(h)', data, {
    ...{ weights, offset },
    ...(family !== 'gaussian' && { family, epsilon: 1e-12 }),
  });
  const path = glmnet('y ~ x + factor(h)', data, { ...options, lambda: 0, tol: 1e-14 });
  expect(path.names).toEqual(ordinary.names);
  expectClose(path.coefAt(), ordinary.coefficients, 1e-6);
  expectClose(path.nullDeviance * (1 - path.devRatio[0]), ordinary.deviance, 1e-9);
});

test('the error is that of predicting each fold from a fit to the others', () => {
  const { x, y } = simulate();
  const [lambda, foldId] = [[1, 0.1], y.map((_, i) => i % 4)];
  const squares = lambda.map((at) =>
    y.reduce((sum, value, i) => {
      const subset = Array.from(foldId, (fold) => fold !== foldId[i]);
      return sum + (value - glmnet(x, y, { lambda, subset }).predict(x, { lambda: at })[i]) ** 2 / y.length;
    }, 0),
  );
  expectClose(cvGlmnet(x, y, { lambda, foldId }).error, squares, 1e-6);
});

test.each([
  ['poisson', 5, true],
  ['gaussian', 500, true],
  ['gaussian', 499, false],
])('a %s ridge of %i columns starts where glmnet does, if one is unpenalised', (family, p, ignoresIt) => {
  const { x, y } = simulate({ family, p });
  const firstOf = (alpha, factor) => {
    const penaltyFactor = Array.from({ length: p }, (_, j) => (j === 0 ? factor : 1));
    return glmnet(x, y, { family, alpha, penaltyFactor, nlambda: 1 }).lambda[0];
  };
  // A column that is left out counts as 1 in the factors' mean, and a free one as 0.
  expectClose(firstOf(0, 0), 1000 * (ignoresIt ? (firstOf(1, Infinity) * (p - 1)) / p : firstOf(1, 0)), 1e-9);
});
