import { crossprod, matmul, solve, tcrossprod } from 'eigenstat';
import { describe } from 'vitest';
import { lowerTriangle, mapCells, transpose, upperTriangle } from '../support/arithmetic.js';
import { expectClose, expectExactly } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { layout, seed, size } from '../support/properties.js';
import { integers, random } from '../support/samples.js';
import { EDGES, property, shapes, sides, sizes } from './cases.js';
import * as plain from './plain.js';

describe('products', () => {
  const LARGE = [
    [191, 257, 25],
    [193, 256, 193],
    [769, 33, 49],
    [23, 513, 505],
    [301, 299, 1],
    [1, 299, 301],
    [7, 5003, 9],
    [25, 2049, 33],
    [3, 33_001, 2],
  ].map(([rows, depth, cols]) => ({ rows, depth, cols }));

  property(
    'matmul, crossprod and tcrossprod of two matrices',
    { rows: size, depth: size, cols: size, seed, left: layout, right: layout },
    LARGE,
    ({ rows, depth, cols, seed, left, right }) => {
      const [a, b] = [random(rows, depth, seed), random(depth, cols, seed + 1)];
      const [x, y] = [LAYOUTS[left](a), LAYOUTS[right](b)];
      const expected = plain.product(a, b);
      expectClose(matmul(x, y), expected, 1e-12);
      expectClose(crossprod(x.transpose(), y), expected, 1e-12);
      expectClose(tcrossprod(x, y.transpose()), expected, 1e-12);
    },
    30,
  );

  property(
    'symmetric products of integers, exactly',
    { rows: size, cols: size, seed, layout },
    shapes([257, 193], [33, 507], [5003, 25], [33_001, 3]),
    ({ rows, cols, seed, layout }) => {
      const a = integers(rows, cols, seed);
      const x = LAYOUTS[layout](a);
      const expected = plain.product(transpose(a), a);
      expectExactly(crossprod(x), expected);
      expectExactly(tcrossprod(x.transpose()), expected);
    },
  );

  // The diagonal is the largest cell of each column, so LU swaps no rows and the triangular kernels do the work.
  property(
    'solve with a triangular matrix',
    { n: size, sides, seed, layout, right: layout },
    sizes(...EDGES, 301),
    ({ n, sides, seed, layout, right }) => {
      const a = mapCells(random(n, n, seed), (value, i, j) => (i === j ? value + Math.sign(value) : value / n ** 0.5));
      const [lower, upper] = [lowerTriangle(a), upperTriangle(a)].map(LAYOUTS[layout]);
      for (const b of [random(n, 1, seed + 1), random(n, sides, seed + 1)]) {
        const y = LAYOUTS[right](b);
        expectClose(solve(lower, y), plain.lowerSolve(a, b).solution);
        expectClose(solve(upper, y), plain.upperSolve(a, b).solution);
      }
    },
  );
});
