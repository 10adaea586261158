import { BDCSVD, crossprod, HouseholderQR, inverse, LDLT, LLT, Matrix, PartialPivLU } from 'eigenstat';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const codeOf = (work) => {
  try {
    work();
  } catch (error) {
    return error.code;
  }
};

test('an exactly singular matrix is refused even where rounding leaves every pivot above 0', () => {
  const row = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(row, row, (first, second) => {
    const a = crossprod([first, second]);
    const refusals = ['ERR_SINGULAR', 'ERR_NOT_POSITIVE_DEFINITE'];
    expect(refusals).toContain(codeOf(() => new LLT(a).solve([1, 2, 3])));
    expect(refusals).toContain(codeOf(() => inverse(a, { method: 'cholesky' })));
    expect(codeOf(() => new HouseholderQR(a).solve([1, 2, 3]))).toBe('ERR_SINGULAR');
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('units alone do not make a matrix singular for LLT or HouseholderQR', () => {
  const a = Matrix.diagonal([2 ** 100, 2 ** -100]);
  for (const solver of [new LLT(a), new HouseholderQR(a)])
    expect([...solver.solve([2 ** 100, 2 ** -100])]).toEqual([1, 1]);
});

test('LDLT finds an inconsistent equation beside a much larger one', () => {
  const ldlt = new LDLT([
    [1e10, 0, 0],
    [0, 1, 1],
    [0, 1, 1],
  ]);
  expect(codeOf(() => ldlt.solve([1e10, 1, 2]))).toBe('ERR_SINGULAR');
  expect([...ldlt.solve([1e10, 2, 2])]).toEqual([1, 2, 0]);
});

test('a determinant survives a partial product that underflows', () => {
  expect(new HouseholderQR(Matrix.diagonal([1e-160, 1e-163, 1e160, 1e163])).absDeterminant()).toBeCloseTo(1, 11);
});

test('an inverse that overflows is an error, not NaN', () => {
  const tiny = Matrix.diagonal([1e-310, 1e-310]);
  expect(codeOf(() => new PartialPivLU(tiny).inverse())).toBe('ERR_NOT_FINITE');
  expect(codeOf(() => new BDCSVD(tiny).solve([1e-310, 1e-310]))).toBe('ERR_NOT_FINITE');
});
