import { Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { columnMajor } from '../support/layouts.js';
import { callSync, fingerprint } from '../support/operations.js';
import { positiveDefinite, random, randomVector } from '../support/samples.js';

const QR = ['householderQ', 'matrixR', 'matrixQR', 'hCoeffs'];
const SVD = ['singularValues', 'matrixU', 'matrixV'];

describe.each([
  ['HouseholderQR', QR, ['solve', 'applyQ', 'applyQt']],
  ['ColPivHouseholderQR', [...QR, 'colsPermutation', 'inverse'], ['solve', 'applyQ', 'applyQt']],
  ['CompleteOrthogonalDecomposition', ['pseudoInverse'], ['solve']],
  ['LLT', ['matrixL', 'matrixU', 'inverse'], ['solve']],
  ['LDLT', ['matrixL', 'vectorD', 'permutation', 'reconstructedMatrix'], ['solve']],
  ['PartialPivLU', ['matrixLU', 'permutation', 'inverse'], ['solve']],
  ['JacobiSVD', SVD, ['solve']],
  ['BDCSVD', SVD, ['solve']],
  ['SelfAdjointEigenSolver', ['eigenvalues', 'eigenvectors', 'operatorSqrt', 'operatorInverseSqrt'], []],
  ['qr', ['Q', 'R'], ['coef', 'fitted', 'resid']],
])('%s', (name, getters, appliers) => {
  test('outlives the loss of its input and of everything it has returned', () => {
    const a = columnMajor(positiveDefinite(9));
    const factors = callSync(name, a);
    const results = () => [
      ...getters.map((method) => factors[method]()),
      ...appliers.map((method) => factors[method](randomVector(9))),
    ];
    const first = results();
    const expected = fingerprint(first);
    for (const part of [a, ...first]) {
      const cells = part instanceof Matrix ? part.data : part;
      structuredClone(cells.fill(0).buffer, { transfer: [cells.buffer] });
    }
    expect(fingerprint(results())).toEqual(expected);
  });

  test.for(appliers)('%s gives a vector for a vector and a matrix for a matrix, and changes neither', (method) => {
    const factors = callSync(name, positiveDefinite(9));
    const b = columnMajor(random(9, 1));
    const [matrix, vector] = [factors[method](b), factors[method](b.data)];
    expect(matrix).toBeInstanceOf(Matrix);
    expect(vector).toBeInstanceOf(Float64Array);
    expect(matrix.toFloat64Array()).toEqual(vector);
    expect(b.toArray()).toEqual(random(9, 1));
  });
});
