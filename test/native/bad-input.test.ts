// The faults that any heavy call can meet, in its sync and async forms. Each area's folder has the rest.
import { Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { run } from '../../lib/native/call.js';
import { mapCells } from '../support/arithmetic.js';
import { expectError, expectRefusal, rejectionOf } from '../support/assertions.js';
import { detach, LAYOUTS } from '../support/layouts.js';
import { callAsync, callSync, expectBothRefuse } from '../support/operations.js';
import { positiveDefinite, randomVector } from '../support/samples.js';

const good = positiveDefinite(37);

const SQUARE = ['chol', 'inverse', 'det', 'logDet', 'eigen', 'LLT', 'LDLT', 'PartialPivLU', 'SelfAdjointEigenSolver'];
const RECTANGULAR = ['HouseholderQR', 'ColPivHouseholderQR', 'CompleteOrthogonalDecomposition', 'JacobiSVD', 'BDCSVD'];

/** Each call's first parameter, and good values for the operands after it. */
const CALLS = [
  ...[...SQUARE, ...RECTANGULAR].map((name) => ({ name, subject: 'a', rest: [] })),
  ...['scale', 'qr', 'qrKeep', 'svd'].map((name) => ({ name, subject: 'x', rest: [] })),
  { name: 'solve', subject: 'a', rest: [randomVector(37)] },
  { name: 'fastLmPure', subject: 'x', rest: [randomVector(37)] },
  { name: 'matmul', subject: 'a', rest: [good] },
  { name: 'crossprod', subject: 'x', rest: [good] },
  { name: 'tcrossprod', subject: 'x', rest: [good] },
];
const PRODUCTS = ['matmul', 'crossprod', 'tcrossprod'];

function detached() {
  const matrix = Matrix.from(good);
  detach(matrix.data);
  return matrix;
}

const withCell = (bad) => mapCells(good, (value, i, j) => (i === 31 && j === 17 ? bad : value));

describe.each(CALLS)('$name', ({ name, subject, rest }) => {
  const refuses = (first, code, ...mentions) => expectBothRefuse(name, [first, ...rest], code, ...mentions);

  test('refuses what is not a matrix', async () => {
    await refuses(undefined, 'ERR_TYPE', subject, 'undefined');
    await refuses(null, 'ERR_TYPE', subject, 'null');
    await refuses('text', 'ERR_TYPE', subject, 'text');
    await refuses([1, 2, 3], 'ERR_TYPE', subject);
    await refuses(new Float64Array(4), 'ERR_TYPE', subject, 'Float64Array');
    await refuses({ ...Matrix.from(good) }, 'ERR_TYPE', subject, 'Matrix');
    await refuses(Object.setPrototypeOf({ ...Matrix.from(good) }, Matrix.prototype), 'ERR_TYPE', subject, 'Matrix');
  });

  test('refuses ragged rows, a cell of text and a detached buffer', async () => {
    await refuses(good.with(5, [1, 2]), 'ERR_SHAPE', 'row 5', '37', '2');
    await refuses(withCell('7'), 'ERR_TYPE', /31\D+17/, "'7'");
    await refuses(detached(), 'ERR_TYPE', subject, 'detached');
  });

  test('refuses a matrix whose offset was overwritten', async () => {
    const moved = Object.assign(Matrix.from(good), { offset: 1000 });
    await refuses(moved, 'ERR_SHAPE', 'within its data');
  });

  if (!PRODUCTS.includes(name)) {
    test('refuses an empty matrix', async () => {
      const empty = rest.map(() => []);
      await expectBothRefuse(name, [[], ...empty], 'ERR_SHAPE', subject, '0');
      await expectBothRefuse(name, [Matrix.zeros(0, 3), ...empty], 'ERR_SHAPE', subject, '0');
    });

    // To scale, NaN is a missing value.
    const notFinite = name === 'scale' ? [Infinity, -Infinity] : [Number.NaN, Infinity, -Infinity];
    test.each(notFinite)('refuses %d, and names the cell', async (bad) => {
      for (const layout of ['column-major', 'a row-major block']) {
        await refuses(LAYOUTS[layout](withCell(bad)), 'ERR_NOT_FINITE', subject, String(bad), /31\D+17/);
      }
    });
  }

  if ([...SQUARE, 'solve'].includes(name)) {
    test('refuses a matrix that is not square', async () => {
      await refuses(Matrix.zeros(37, 5), 'ERR_SHAPE', subject, 'square', '37 × 5');
    });
  }

  test('refuses options that are unknown, or not an object', async () => {
    await expectBothRefuse(name, [good, ...rest, { verbose: true }], 'ERR_VALUE', 'verbose');
    await expectBothRefuse(name, [good, ...rest, 5], 'ERR_TYPE', 'options', '5');
  });

  test('takes signal and onProgress only when async, and checks them', async () => {
    for (const options of [{ signal: new AbortController().signal }, { onProgress() {} }]) {
      expectRefusal(() => callSync(name, good, ...rest, options), 'ERR_VALUE', Object.keys(options)[0], 'async');
    }
    const failure = (options) => rejectionOf(callAsync(name, good, ...rest, options));
    expectError(await failure({ signal: new AbortController() }), 'ERR_TYPE', 'signal', 'AbortSignal');
    expectError(await failure({ onProgress: true }), 'ERR_TYPE', 'onProgress', 'function');
    expectError(await failure({ onprogress() {} }), 'ERR_VALUE', 'onprogress', 'onProgress');
  });
});

test.each([1, 40])('the kernel of solve checks for itself a right-hand side of %i rows', (rows) => {
  const [b, x] = [Matrix.zeros(rows, 1), Matrix.zeros(rows, 1)];
  const call = () => run(new Check('solve'), 'solve', Matrix.identity(37), b, Number.EPSILON, x);
  expect(call).toThrow(`expected a 37 × 1 matrix; got ${rows} × 1`);
});
