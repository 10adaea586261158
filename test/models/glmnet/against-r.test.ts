import { cvGlmnet, glmnet } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose } from '../../support/assertions.js';
import { referenceCases } from '../../support/reference.js';
import { criterion, simulate, tableOf } from './support.js';

describe.each(referenceCases('models/glmnet'))('%s', (_, R) => {
  const problem = simulate(R.problem);
  const { operands, options } = problem;

  test("has glmnet's penalties, and an objective that is no higher at any of them", () => {
    const [first, second] = R.lambda;
    const lambdas = R.objective.map((_, k) => first * (second / first) ** k);
    // glmnet's first penalty is only as exact as its fit of the unpenalised columns, where there are any.
    const path = glmnet(...operands, { ...options, lambda: R.problem.factors ? lambdas : undefined });
    expectEachClose(path.lambda.subarray(0, 2), R.lambda, 1e-6);
    expectClose(path.nullDeviance, R.nullDeviance, 1e-6);
    const { objective } = criterion(problem);
    const excess = Array.from(path.lambda, (lambda, k) => objective(path.coefAt(lambda), lambda) / R.objective[k] - 1);
    expect(Math.max(...excess.slice(1, R.objective.length))).toBeLessThan(1e-9);
  });

  test('ends, interpolates, validates and prints as glmnet does once that has converged', () => {
    const { folds, seed, measure } = R.problem;
    const cv = cvGlmnet(...operands, { ...options, folds, seed, measure, tol: 1e-14 });
    expect(tableOf(cv.path)).toBe(R.printed);
    expectClose(cv.path.coefAt(R.at), R.coefficients, 1e-4);
    expectEachClose(cv.error, R.error, 1e-3);
    expectClose(cv.errorSe, R.errorSe, 1e-3);
    expect([cv.lambdaMin, cv.lambda1se]).toEqual(R.chosen.map((k) => cv.lambda[k]));
    expect(tableOf(cv)).toBe(R.printedCv);
  });
});
