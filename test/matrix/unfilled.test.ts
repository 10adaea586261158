import { Matrix, matmul, scale } from 'eigenstat';
import { afterEach, expect, test, vi } from 'vitest';
import { assembled } from '../sparse/samples.js';
import * as plain from '../support/arithmetic.js';
import { expectExactly } from '../support/assertions.js';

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
