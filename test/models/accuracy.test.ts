// Ill-conditioned problems, on which a plain QR keeps as few as six digits, against exact arithmetic.
import { fastLmPure } from 'eigenstat';
import { describe, test } from 'vitest';
import { generate, range, sum } from '../support/arithmetic.js';
import { expectClose, expectEachClose } from '../support/assertions.js';
import { exactLeastSquares } from '../support/exact.js';
import { LM_METHODS } from '../support/methods.js';
import { reference } from '../support/reference.js';
import { geometric, randomVector, withSingularValues } from '../support/samples.js';

/** Coefficients of 1 on the powers of first, first + step, …, and uniform noise of this size. */
function polynomial({ rows, degree, noise, first = 0, step = 1 }) {
  const x = generate(rows, degree + 1, (i, j) => (first + i * step) ** j);
  return { x, y: randomVector(rows).map((error, i) => sum(x[i]) + noise * error) };
}

const PROBLEMS = {
  longley: reference('datasets').longley,
  'a quintic with small residuals': polynomial({ rows: 21, degree: 5, noise: 1 }),
  'a quintic with huge residuals': polynomial({ rows: 21, degree: 5, noise: 1e7 }),
  'degree 8 on [0, 1]': polynomial({ rows: 65, degree: 8, noise: 10, step: 1 / 64 }),
  'a quadratic in calendar years': polynomial({ rows: 60, degree: 2, noise: 1e4, first: 1960 }),
  'a quartic over many blocks of rows': polynomial({ rows: 5003, degree: 4, noise: 100, first: 2, step: 1 / 1024 }),
  'a weighted quintic': {
    ...polynomial({ rows: 30, degree: 5, noise: 1e7 }),
    weights: range(30).map((i) => 1 + (i % 7)),
  },
  'a condition number of a million': { x: withSingularValues(200, 8, geometric(8, 1e-6)), y: randomVector(200, 9) },
};

describe.each(Object.entries(PROBLEMS))('%s', (_, { x, y, weights }) => {
  const exact = exactLeastSquares(x, y, weights);

  test.each(LM_METHODS)('%s gets about 14 digits of every coefficient', (method) => {
    const fit = fastLmPure(x, y, { method, weights });
    expectEachClose(fit.coefficients, exact.coefficients, 5e-14);
    expectEachClose(fit.se, exact.se, 1e-8);
    expectClose(fit.residuals, exact.residuals, 1e-8);
    expectClose(fit.s, exact.s, 1e-9);
  });
});

test.each(LM_METHODS)('%s recovers a polynomial without noise', (method) => {
  const { x, y } = polynomial({ rows: 21, degree: 6, noise: 0 });
  expectEachClose(fastLmPure(x, y, { method }).coefficients, range(7).fill(1), 5e-14);
});
