// Sizes at which products share a packed operand and factorisations look ahead. A result is checked by what it does to
// a vector, which plain arithmetic can afford.
import {
  buildInfo,
  ComplexMatrix,
  chol,
  crossprod,
  inverse,
  LLT,
  Matrix,
  matmul,
  PartialPivLU,
  setThreads,
  solve,
} from 'eigenstat';
import { afterEach, describe, expect, test } from 'vitest';
import { dot, largest, mapCells, type Rows, times, transpose, upperTriangle } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { fingerprint } from '../support/operations.js';
import { forAll, seed } from '../support/properties.js';
import {
  geometric,
  integers,
  positiveDefinite,
  random,
  randomVector,
  wellConditioned,
  withEigenvalues,
  withSingularValues,
} from '../support/samples.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

const SIZE = 811;
const applied = (a: Rows, x: number[]) => a.map((row) => dot(row, x));

/** The result, which must have the same bits on any number of threads. */
function onAnyThreads<T>(compute: () => T): T {
  const [first, ...others] = [1, 2, 3, 7].map((count) => {
    setThreads(count);
    return compute();
  });
  for (const other of others) expect(fingerprint(other)).toEqual(fingerprint(first));
  return first;
}

describe('products', () => {
  const x = integers(1, 2107, 3)[0];

  test('matmul is exact on integers', () => {
    const [a, b] = [integers(613, 301), integers(301, 2107, 2)];
    const [left, right] = [Matrix.from(a), LAYOUTS['a row-major block'](b)];
    expectExactly(applied(onAnyThreads(() => matmul(left, right)).toArray(), x), applied(a, applied(b, x)));
  });

  test('crossprod is exact on integers', () => {
    const a = integers(263, 2107);
    const matrix = Matrix.from(a);
    expectExactly(applied(onAnyThreads(() => crossprod(matrix)).toArray(), x), applied(transpose(a), applied(a, x)));
  });
});

describe('Cholesky', () => {
  const a = positiveDefinite(SIZE);
  const x = randomVector(SIZE);
  const withCell = (row: number, col: number, value: number) => {
    const changed = Matrix.from(a);
    changed.set(row, col, value);
    return changed;
  };

  test('multiplies back, and both triangles have the same bits', () => {
    const matrix = Matrix.from(a);
    const r = onAnyThreads(() => chol(matrix)).toArray();
    expectExactly(r, upperTriangle(r));
    expectClose(applied(transpose(r), applied(r, x)), applied(a, x));
    expectExactly(new LLT(matrix).matrixU(), r);
  });

  test('takes the lower of two triangles that differ by rounding', () => {
    expectExactly(chol(withCell(5, 700, a[5][700] + 1e-13)), chol(a));
  });

  test.each([0, 47, 48, 500, SIZE - 1])('names the failing pivot %i', (k) => {
    expectRefusal(() => chol(withCell(k, k, -1)), 'ERR_NOT_POSITIVE_DEFINITE', `column ${k}`);
  });

  test.each([
    [3, 800],
    [800, 3],
  ])('finds one bad cell at row %i, column %i', (row, col) => {
    expectRefusal(() => chol(withCell(row, col, 9)), 'ERR_NOT_SYMMETRIC', 'row 800');
    expectRefusal(() => chol(withCell(row, col, Number.NaN)), 'ERR_NOT_FINITE', `row ${row}`, `column ${col}`);
  });

  test('inverts', () => {
    const matrix = Matrix.from(a);
    expectClose(applied(onAnyThreads(() => inverse(matrix, { method: 'cholesky' })).toArray(), applied(a, x)), x);
  });
});

describe('LU', () => {
  const a = random(SIZE, SIZE);
  const matrix = Matrix.from(a);
  const x = randomVector(SIZE);

  test('multiplies back, with no multiplier above 1', () => {
    const lu = onAnyThreads(() => new PartialPivLU(matrix).matrixLU()).toArray();
    const lower = mapCells(lu, (value, i, j) => (i > j ? value : Number(i === j)));
    const permuted = Array.from(new PartialPivLU(matrix).permutation(), (row) => a[row]);
    expectClose(applied(lower, applied(upperTriangle(lu), x)), applied(permuted, x), 1e-12);
    expect(largest(lower.flat())).toBe(1);
  });

  test('solves and inverts', () => {
    const b = applied(a, x);
    expectClose(
      onAnyThreads(() => solve(matrix, b)),
      x,
      1e-9,
    );
    const inverted = onAnyThreads(() => inverse(matrix));
    expectClose(applied(inverted.toArray(), b), x, 1e-9);
    expectExactly(new PartialPivLU(matrix).inverse(), inverted);
  });

  test('solves a system that is too ill-conditioned for the quick bound', () => {
    const graded = withSingularValues(450, 450, geometric(450, 1e-12)).reverse();
    const b = applied(graded, randomVector(450));
    expectClose(applied(graded, [...solve(graded, b)]), b);
  });

  test('refuses a repeated row', () => {
    expectRefusal(() => solve(a.with(700, a[3]), x), 'ERR_SINGULAR');
  });

  test('reports a cell of U that overflows above the diagonal', () => {
    // Each row doubles the sum in one column, which passes the largest double at row 28.
    const growing = Matrix.generate(SIZE, SIZE, (i, j) => {
      if (i === j) return 1;
      if (j === 600) return i < 40 ? 1e300 : 0;
      return j < i && i < 40 ? -1 : 0;
    });
    expectRefusal(() => new PartialPivLU(growing), 'ERR_NOT_FINITE', 'overflows');
  });
});

describe('the bound that spares an estimate of the condition number', () => {
  test.each([1, 1e-290, 1e290])('never lets a singular matrix with cells near %d pass', (unit) => {
    forAll({ seed }, ({ seed }) => {
      const n = 33 + (seed % 90);
      const values = geometric(n, 0.5).with(n - 1, 0);
      expectRefusal(() => inverse(times(withSingularValues(n, n, values, seed), unit), { tol: 1e-14 }), 'ERR_SINGULAR');
    });
  });

  test('leaves the judgement near the limit to the estimate', () => {
    const a = Matrix.diagonal(geometric(100, 1e-9));
    expectRefusal(() => inverse(a, { tol: 1.1e-9 }), 'ERR_SINGULAR');
    expectClose(inverse(a, { tol: 0.9e-9 }).get(99, 99), 1e9);
  });

  test('solves an ill-conditioned positive definite system', () => {
    const a = withEigenvalues(geometric(100, 1e-12));
    const b = applied(a, randomVector(100));
    expectClose(applied(a, [...new LLT(a).solve(b)]), b);
  });
});

describe('a complex system', () => {
  const n = 405;
  const [re, im] = [wellConditioned(n, n), times(random(n, n, 7), 0.01)];

  test.each([
    ['mostly real', re, im],
    ['mostly imaginary', im, re],
    ['with no pattern', random(n, n, 3), random(n, n, 4)],
  ])('%s is solved', (_, p, q) => {
    const [x, y] = [randomVector(n, 5), randomVector(n, 6)];
    const [px, py, qx, qy] = [applied(p, x), applied(p, y), applied(q, x), applied(q, y)];
    const a = ComplexMatrix.from(p, q);
    const b = ComplexMatrix.from(
      px.map((value, i) => [value - qy[i]]),
      py.map((value, i) => [value + qx[i]]),
    );
    const solution = onAnyThreads(() => a.solve(b));
    expectClose(solution.real().toFloat64Array(), x, 1e-10);
    expectClose(solution.imag().toFloat64Array(), y, 1e-10);
  });

  test.each([2, 5, n])('of size %i with a repeated row is refused', (size) => {
    const [p, q] = [3, 4].map((from) => random(size, size, from)).map((part) => part.with(size - 1, part[0]));
    expectRefusal(() => ComplexMatrix.from(p, q).solve(random(size, 1)), 'ERR_SINGULAR');
  });
});
