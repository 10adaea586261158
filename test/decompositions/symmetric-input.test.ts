import { describe, expect, test } from 'vitest';
import { mapCells, times } from '../support/arithmetic.js';
import { expectClose, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { callSync, fingerprint } from '../support/operations.js';
import { positiveDefinite } from '../support/samples.js';

const a = positiveDefinite(71);
const changed = (row, col, change) => mapCells(a, (value, i, j) => (i === row && j === col ? change(value) : value));

describe.each([
  ['LLT', (llt) => llt.matrixL()],
  ['LDLT', (ldlt) => ldlt.matrixL()],
  ['SelfAdjointEigenSolver', (solver) => solver.eigenvalues()],
  ['chol', (factor) => factor],
])('%s', (name, read) => {
  const run = (...args) => read(callSync(name, ...args));

  test.each([
    ['lower', (i, j) => i >= j],
    ['upper', (i, j) => i <= j],
  ])('reads only the %s triangle on request', (triangle, isInside) => {
    const half = mapCells(a, (value, i, j) => (isInside(i, j) ? value : Number.NaN));
    for (const layout of Object.values(LAYOUTS)) {
      expect(fingerprint(run(layout(half), { triangle }))).toEqual(fingerprint(run(a)));
    }
  });

  test('refuses NaN within the chosen triangle, and names its cell as given', () => {
    const bad = changed(12, 65, () => Number.NaN);
    expectRefusal(() => run(bad, { triangle: 'upper' }), 'ERR_NOT_FINITE', /12\D+65/);
  });

  test.each([1, 1e200, 1e-200])('refuses one asymmetric pair among cells near %d, and names it', (unit) => {
    const bad = changed(69, 37, (value) => value + 0.001);
    expectRefusal(() => run(times(bad, unit)), 'ERR_NOT_SYMMETRIC', name, '69', '37');
  });

  test('accepts asymmetry at the level of rounding', () => {
    expectClose(run(changed(69, 37, (value) => value * (1 + 4 * Number.EPSILON))), run(a));
  });
});
