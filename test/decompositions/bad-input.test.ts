import { ColPivHouseholderQR, HouseholderQR, Matrix } from 'eigenstat';
import { describe, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { detach } from '../support/layouts.js';
import { callSync, expectBothRefuse } from '../support/operations.js';
import { positiveDefinite, random } from '../support/samples.js';

const a = positiveDefinite(3);

const RANKED = ['ColPivHouseholderQR', 'CompleteOrthogonalDecomposition', 'JacobiSVD', 'BDCSVD'];
const SYMMETRIC = ['LLT', 'LDLT', 'SelfAdjointEigenSolver'];

test.each([
  ...RANKED.flatMap((name) => [
    [name, { threshold: -1 }, 'ERR_VALUE', ['threshold', '-1']],
    [name, { threshold: 'small' }, 'ERR_TYPE', ['threshold', 'small']],
    [name, { treshold: 0.1 }, 'ERR_VALUE', ['treshold', 'threshold']],
  ]),
  ...SYMMETRIC.map((name) => [name, { triangle: 'left' }, 'ERR_VALUE', ['triangle', 'left', 'lower', 'upper']]),
  ['JacobiSVD', { vectors: 'all' }, 'ERR_VALUE', ['vectors', 'all', 'thin', 'full', 'none']],
  ['BDCSVD', { vectors: false }, 'ERR_TYPE', ['vectors', 'false', 'none']],
  ['SelfAdjointEigenSolver', { vectors: 'none' }, 'ERR_TYPE', ['vectors', 'none', 'false']],
])('%s refuses the options %j', async (name, options, code, mentions) => {
  await expectBothRefuse(name, [a, options], code, ...mentions);
});

describe.each([
  ...['HouseholderQR', 'LLT', 'LDLT', 'PartialPivLU', ...RANKED].map((name) => [name, 'solve']),
  ['HouseholderQR', 'applyQ'],
  ['ColPivHouseholderQR', 'applyQt'],
  ...['coef', 'fitted', 'resid'].map((method) => ['qr', method]),
])('%s: %s', (name, method) => {
  const detached = new Float64Array(3);
  detach(detached);

  test.each([
    ['a short vector', [1, 2], 'ERR_SHAPE', ['3', '2']],
    ['a tall matrix', random(4, 2), 'ERR_SHAPE', ['3', '4']],
    ['a number', 7, 'ERR_TYPE', ['7']],
    ['text', [1, 'two', 3], 'ERR_TYPE', ['two']],
    ['NaN', [1, 1, Number.NaN], 'ERR_NOT_FINITE', ['NaN', '2']],
    ['Infinity', [[1], [1], [Infinity]], 'ERR_NOT_FINITE', ['Infinity', '2']],
    ['a detached vector', detached, 'ERR_TYPE', ['detached']],
  ])('refuses %s', (_, b, code, mentions) => {
    expectRefusal(() => callSync(name, a)[method](b), code, method, ...mentions);
  });
});

test.each(['absDeterminant', 'logAbsDeterminant', 'inverse'])('%s needs a square matrix', (method) => {
  expectRefusal(() => new ColPivHouseholderQR(random(5, 3))[method](), 'ERR_SHAPE', method, 'square', '5 × 3');
});

test('householderQ checks its options', () => {
  expectRefusal(() => new HouseholderQR(a).householderQ({ ful: true }), 'ERR_VALUE', 'ful', 'full');
  expectRefusal(() => new HouseholderQR(a).householderQ({ full: 1 }), 'ERR_TYPE', 'full', '1');
});

test('square vectors of a very long matrix are too large', async () => {
  const long = Matrix.constant(1e6, 1, 1);
  expectRefusal(() => new HouseholderQR(long).householderQ({ full: true }), 'ERR_TOO_LARGE', '1000000 × 1000000');
  await expectBothRefuse('BDCSVD', [long, { vectors: 'full' }], 'ERR_TOO_LARGE', '1000000 × 1000000');
});
