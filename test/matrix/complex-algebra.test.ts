import { ComplexMatrix, Matrix } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { add, ascending, multiply, range, subtract, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { forAll, seed, size } from '../support/properties.js';
import { random } from '../support/samples.js';
import { expectSameBits, HUGE, INF, MISSING, TINY, VIEWS } from './support.js';

const sample = (rows: number, cols: number, seed = 1) =>
  ComplexMatrix.from(random(rows, cols, seed), random(rows, cols, seed + 1));
const one = (re: number, im: number) => ComplexMatrix.from([[re]], [[im]]);
const expectSame = (a: ComplexMatrix, b: ComplexMatrix, tolerance = 1e-12) => expectClose(a.data, b.data, tolerance);

describe('cell by cell', () => {
  const PLAIN = {
    add: (x, y) => [x.re + y.re, x.im + y.im],
    sub: (x, y) => [x.re - y.re, x.im - y.im],
    mul: (x, y) => [x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re],
    div: (x, y) => PLAIN.mul(x, { re: y.re, im: -y.im }).map((part) => part / (y.re ** 2 + y.im ** 2)),
  };
  const cellOf = (a, i: number, j: number) => {
    const cell = a.rows ? a.get(i % a.rows, j % a.cols) : a;
    return typeof cell === 'number' ? { re: cell, im: 0 } : cell;
  };

  test.each(Object.entries(PLAIN))('%s takes every kind of operand', (name, f) => {
    const [z, real] = [sample(37, 5), VIEWS['row-major, stepped'](random(37, 5, 7))];
    const rights = [sample(37, 5, 3), sample(1, 5, 4), sample(37, 1, 5), { re: 2, im: -3 }];
    const pairs = [
      ...rights.flatMap((b) => [
        [z, b],
        [real, b],
      ]),
      [z, real],
      [z, real.row(0)],
      [z, 3],
      [real.col(0), z],
    ];
    for (const [a, b] of pairs) {
      const expected = range(5).flatMap((j) => range(37).flatMap((i) => f(cellOf(a, i, j), cellOf(b, i, j))));
      expectClose(a[name](b).data, expected);
    }
  });

  test('division is right in each part at any magnitude', () => {
    // Cases from Baudin and Smith, "A robust complex division in Scilab" (2012), as powers of two.
    const cases = [
      [0, 0, 0, 1023, 2 ** -1023, -(2 ** -1023)],
      [0, 0, -1023, -1023, 2 ** 1023, 0],
      [1023, -1023, 677, -677, 2 ** 346, -(2 ** -1008)],
      [1023, 1023, 0, 0, 2 ** 1023, 0],
      [-1074, -1074, -1073, -1074, 0.6, 0.2],
    ];
    for (const [a, b, c, d, ...expected] of cases) {
      const power = (exponent: number) => (exponent < -1022 ? TINY * 2 ** (exponent + 1074) : 2 ** exponent);
      expectEachClose(one(power(a), power(b)).div(one(power(c), power(d))).data, expected, 1e-15);
    }
    expect([...one(1, -1).div(one(0, 0)).data]).toEqual([INF, -INF]);
    expectExactly(one(1, 1).div(one(INF, 1)).data, [0, 0]);
  });

  test('products and moduli overflow only where the result does', () => {
    expect([...one(1e200, 1e200).mul(one(1e200, 1e200)).data]).toEqual([0, INF]);
    expect([...one(INF, 1).mul(2).data]).toEqual([INF, 2]);
    for (const unit of [TINY, 2 ** -600, 2 ** 1020])
      expect(
        one(3 * unit, -4 * unit)
          .abs()
          .get(0, 0),
      ).toBe(5 * unit);
    expect(one(MISSING, -INF).abs().get(0, 0)).toBe(INF);
  });

  test('conjugate, transpose and adjoint', () => {
    const [re, im] = [random(35, 9), random(35, 9, 2)];
    const z = ComplexMatrix.from(re, im);
    expect(z.conjugate()).toEqual(ComplexMatrix.from(re, times(im, -1)));
    expect(z.transpose()).toEqual(ComplexMatrix.from(transpose(re), transpose(im)));
    expect(z.adjoint()).toEqual(ComplexMatrix.from(transpose(re), times(transpose(im), -1)));
  });
});

test('matmul agrees with four real products', () => {
  forAll(
    { m: size, k: size, n: size, seed },
    ({ m, k, n, seed }) => {
      const [a, b, c, d] = [random(m, k, seed), random(m, k, seed + 1), random(k, n, seed + 2), random(k, n, seed + 3)];
      const [ac, bd, ad, bc] = [multiply(a, c), multiply(b, d), multiply(a, d), multiply(b, c)];
      expectSame(
        ComplexMatrix.from(a, b).matmul(ComplexMatrix.from(c, d)),
        ComplexMatrix.from(subtract(ac, bd), add(ad, bc)),
      );
      expectSame(ComplexMatrix.from(a, b).matmul(c), ComplexMatrix.from(ac, bc));
      expectSame(Matrix.from(a).matmul(ComplexMatrix.from(c, d)), ComplexMatrix.from(ac, ad));
    },
    15,
  );
  const empty = ComplexMatrix.from(Matrix.zeros(2, 0));
  expect(empty.matmul(empty.adjoint()).abs().toArray()).toEqual(Matrix.zeros(2, 2).toArray());
});

describe('solve', () => {
  test('leaves a residual orthogonal to the columns, and no part in the null space', () => {
    forAll({ rows: size, cols: size, seed, isDeficient: fc.boolean() }, ({ rows, cols, seed, isDeficient }) => {
      const rank = Math.ceil(Math.min(rows, cols) / (isDeficient && rows !== cols ? 2 : 1));
      const right = sample(rank, cols, seed);
      const a = rank < Math.min(rows, cols) ? sample(rows, rank, seed + 2).matmul(right) : sample(rows, cols, seed);
      const b = sample(rows, 2, seed + 4);
      expectSame(a.adjoint().matmul(a.matmul(a.solve(b))), a.adjoint().matmul(b), 1e-9);
      const shortest = a.adjoint().matmul(b);
      expectSame(a.solve(a.matmul(shortest)), shortest, 1e-9);
    });
  });

  test.each([
    [6, 6],
    [9, 4],
    [4, 9],
  ])('%i × %i works at any magnitude', (rows, cols) => {
    const [a, b] = [sample(rows, cols), sample(rows, 2, 3)];
    for (const unit of [1e-305, HUGE]) expectSame(a.mul(unit).solve(b.mul(unit)), a.solve(b));
    expectSame(a.solve(b.mul([[1e-300, 1e300]])).div([[1e-300, 1e300]]), a.solve(b));
  });

  test('the units of a column do not decide the rank', () => {
    const [a, b, units] = [sample(9, 3), sample(9, 1, 3), [1e-30, 1, 1e30]];
    expectSame(
      a
        .mul([units])
        .solve(b)
        .mul(transpose([units])),
      a.solve(b),
    );
  });

  test('equal products cancel, so (0.7 + 0.7i) / (0.3 + 0.3i) is real', () => {
    expectExactly(one(0.3, 0.3).solve(one(0.7, 0.7)).imag(), [[0]]);
  });

  test('a singular or non-finite system is refused', () => {
    const singular = sample(5, 4).matmul(sample(4, 5, 3));
    expectRefusal(() => singular.solve(sample(5, 1)), 'ERR_SINGULAR', 'ComplexMatrix.solve');
    expectRefusal(() => ComplexMatrix.from([[1], [2]], [[0], [INF]]).solve([[1], [1]]), 'ERR_NOT_FINITE', 'row 1');
    expectRefusal(() => one(1, 0).solve([[MISSING]]), 'ERR_NOT_FINITE', 'b');
    expectRefusal(() => one(1e-300, 0).solve([[1e300]]), 'ERR_NOT_FINITE', 'overflows');
    expectRefusal(() => one(1, 0).solve(sample(2, 1)), 'ERR_SHAPE', 'b');
  });
});

describe('selfAdjointEigen', () => {
  /** Q diag(values) Qᴴ, where Q is a product of three reflectors. */
  function hermitian(values: number[], seed = 1) {
    let h = ComplexMatrix.from(Matrix.diagonal(values));
    for (const k of range(3)) {
      const v = sample(values.length, 1, seed + 2 * k);
      const reflector = Matrix.identity(values.length).sub(v.matmul(v.adjoint()).mul(2 / v.abs().squaredNorm()));
      h = reflector.matmul(h).matmul(reflector);
    }
    return h;
  }

  function expectDecomposition(h: ComplexMatrix, expected: number[]) {
    const { values, vectors } = h.selfAdjointEigen();
    expectClose(values, ascending(expected), 1e-12);
    expectSame(vectors.mul([values]).matmul(vectors.adjoint()), h);
    expectSame(vectors.adjoint().matmul(vectors), ComplexMatrix.from(Matrix.identity(h.rows)));
  }

  test('finds orthonormal vectors, for repeated eigenvalues too, at any magnitude', () => {
    const model = { n: size, seed, distinct: fc.constantFrom(1, 2, 5, 1000), unit: fc.constantFrom(1, 1e-300, 1e300) };
    forAll(model, ({ n, seed, distinct, unit }) => {
      const values = range(n).map((k) => unit * ((k % distinct) - 1.5));
      expectDecomposition(hermitian(values, seed), values);
    });
  });

  test('takes matrices that need no reduction', () => {
    expectDecomposition(ComplexMatrix.from(Matrix.zeros(3, 3)), [0, 0, 0]);
    expectDecomposition(ComplexMatrix.from(Matrix.diagonal([3, 1, 2])), [1, 2, 3]);
    expectDecomposition(
      ComplexMatrix.from(Matrix.zeros(2, 2), [
        [0, -1],
        [1, 0],
      ]),
      [-1, 1],
    );
  });

  test('splits a large matrix between threads without changing a bit', () => {
    const values = range(261).map((k) => k % 100);
    const h = hermitian(values);
    expectDecomposition(h, values);
    expectSameBits([], () => h.selfAdjointEigen().vectors.data);
  });

  test('refuses a matrix that is not Hermitian', () => {
    const z = sample(3, 3);
    expectRefusal(() => z.add(z.transpose()).selfAdjointEigen(), 'ERR_NOT_SYMMETRIC', 'real diagonal');
    expectRefusal(() => ComplexMatrix.from(z.real()).selfAdjointEigen(), 'ERR_NOT_SYMMETRIC', 'row 1, column 0');
    expectRefusal(() => sample(2, 3).selfAdjointEigen(), 'ERR_SHAPE', 'square');
    expectRefusal(() => one(MISSING, 0).selfAdjointEigen(), 'ERR_NOT_FINITE');
  });
});
