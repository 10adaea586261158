import { test } from 'vitest';
import { expectClose } from './assertions.js';
import { exactLeastSquares } from './exact.js';
import { reference } from './reference.js';

test('the exact solver agrees with R where R is accurate', () => {
  const { x, y, ...expected } = reference('lm').mtcars;
  const fit = exactLeastSquares(x, y);
  for (const field of ['coefficients', 'se', 'residuals', 's']) expectClose(fit[field], expected[field]);
});
