import { inspect } from 'node:util';
import { SparseMatrix, SparseQR } from 'eigenstat/sparse';
import { expect, test } from 'vitest';
import { callSync } from '../support/operations.js';
import { ofRank, positiveDefinite, random } from '../support/samples.js';

test.each([
  ['HouseholderQR', '5 × 3', random(5, 3)],
  ['ColPivHouseholderQR', '5 × 3, rank 2', ofRank(5, 3, 2)],
  ['CompleteOrthogonalDecomposition', '3 × 5, rank 2', ofRank(3, 5, 2)],
  ['JacobiSVD', '5 × 3, rank 2', ofRank(5, 3, 2)],
  ['BDCSVD', '3 × 5, rank 2', ofRank(3, 5, 2)],
  ['LLT', '4 × 4', positiveDefinite(4)],
  ['LDLT', '4 × 4', positiveDefinite(4)],
  ['PartialPivLU', '4 × 4', positiveDefinite(4)],
  ['SelfAdjointEigenSolver', '4 × 4', positiveDefinite(4)],
])('console.log shows %s %s', (name, facts, a) => {
  expect(inspect(callSync(name, a))).toBe(`${name} ${facts}`);
});

test('console.log shows how far a sparse solver has come', () => {
  const a = SparseMatrix.fromDense(random(5, 3));
  const solver = new SparseQR();
  expect(inspect(solver)).toBe('SparseQR, empty');
  expect(inspect(solver.analyzePattern(a))).toBe('SparseQR 5 × 3, analysed');
  expect(inspect(solver.factorize(a))).toBe('SparseQR 5 × 3, factored');
  solver.dispose();
  expect(inspect(solver)).toBe('SparseQR, disposed');
});
