import { chol, crossprod, inverse, LDLT, LLT, Matrix, matmul, PartialPivLU, scale, solve } from 'eigenstat';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { assembled } from '../sparse/samples.js';
import * as plain from '../support/arithmetic.js';
import { expectExactly } from '../support/assertions.js';
import { integers, positiveDefinite } from '../support/samples.js';

const ROWS = 1001;
const COLS = 5;
const zeros = Matrix.zeros(ROWS, COLS);
const oneEntry = assembled(ROWS, COLS, (add) => add(7, 0, 2));

afterEach(() => vi.restoreAllMocks());

test.each<[string, () => Matrix]>([
  ['clone', () => zeros.clone()],
  ['abs', () => zeros.abs()],
  ['mul', () => zeros.mul(3)],
  ['rowwise().sub', () => zeros.rowwise().sub(new Float64Array(COLS))],
  ['select', () => zeros.select(1, 0)],
  ['scale', () => scale(zeros, { degenerate: 'zero' })],
  ['matmul', () => matmul(zeros, Matrix.zeros(COLS, COLS))],
  ['matmul over no columns', () => matmul(Matrix.zeros(ROWS, 0), Matrix.zeros(0, COLS))],
  ['a sparse matmul', () => oneEntry.matmul(Matrix.zeros(COLS, COLS))],
])('%s writes every cell, whatever its memory last held', (_, compute) => {
  const dirty = vi.spyOn(Buffer, 'allocUnsafeSlow').mockImplementation((bytes) => Buffer.alloc(bytes, 0xff));
  const result = compute();
  expect(dirty).toHaveBeenCalledOnce();
  expect(result.data.buffer.byteLength).toBe(result.data.byteLength);
  expectExactly(
    result,
    plain.generate(ROWS, COLS, () => 0),
  );
});

describe('a factorisation', () => {
  const a = positiveDefinite(53);
  const nearlySymmetric = a.with(0, a[0].with(1, a[0][1] + 1e-12));

  test.each<[string, () => Matrix]>([
    ['chol', () => chol(a)],
    ['chol of a nearly symmetric matrix', () => chol(nearlySymmetric)],
    ['LLT', () => new LLT(a, { triangle: 'upper' }).matrixL()],
    ['LDLT', () => new LDLT(a).matrixL()],
    ['LDLT of a singular matrix', () => new LDLT(plain.gram(integers(9, 53))).matrixL()],
    ['PartialPivLU', () => new PartialPivLU(a).inverse()],
    ['solve', () => solve(a, a)],
    ['crossprod', () => crossprod(a)],
    ['crossprod over no rows', () => crossprod(Matrix.zeros(0, 53))],
    ...['lu', 'cholesky', 'eigen', 'pseudo'].map((method) => [`inverse by ${method}`, () => inverse(a, { method })]),
  ])('%s gives the same result, whatever its memory last held', (_, compute) => {
    const memory = vi.spyOn(Buffer, 'allocUnsafeSlow').mockImplementation((bytes) => Buffer.alloc(bytes));
    const expected = compute();
    memory.mockImplementation((bytes) => Buffer.alloc(bytes, 0x41));
    expectExactly(compute(), expected);
    expect(memory).toHaveBeenCalled();
  });
});
