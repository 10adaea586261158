import { chol, det, LDLT, LLT, logDet, PartialPivLU, solve } from 'eigenstat';
import { describe, expect } from 'vitest';
import { column, diagonalOf, mapCells, range, sum, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectRefusal, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { layout, seed, size } from '../support/properties.js';
import { ofRank, positiveDefinite, random, randomVector } from '../support/samples.js';
import { EDGES, property, rankOf, share, sides, sizes, THRESHOLD } from './cases.js';
import * as plain from './plain.js';

const system = { n: size, sides, seed, layout, right: layout };

const inertia = (d: ArrayLike<number>) => Array.from(d, Math.sign).sort();

describe('square systems', () => {
  property('chol and LLT', system, sizes(...EDGES, 517), ({ n, sides, seed, layout, right }) => {
    const [a, b] = [positiveDefinite(n, seed), random(n, sides, seed + 1)];
    const x = LAYOUTS[layout](a);
    const [ours, expected] = [new LLT(x), plain.llt(a, b)];
    expectClose(chol(x).transpose(), expected.l);
    expectClose(ours.matrixL(), expected.l);
    expectClose(ours.solve(LAYOUTS[right](b)), expected.solution);
    expectClose(ours.solve(column(b, 0)), column(expected.solution, 0));
  });

  // The pivots differ: Eigen chooses among the original diagonal elements, and we among the updated ones.
  property('LDLT of indefinite matrices', system, sizes(...EDGES, 301), ({ n, sides, seed, layout, right }) => {
    const signs = randomVector(n, seed + 2).map(Math.sign);
    const a = mapCells(positiveDefinite(n, seed), (value, i, j) => (i === j ? signs[i] * value : value));
    const b = random(n, sides, seed + 1);
    const [ours, expected] = [new LDLT(LAYOUTS[layout](a)), plain.ldlt(a, b)];
    expect(inertia(ours.vectorD())).toEqual(inertia(expected.d));
    expectClose(ours.solve(LAYOUTS[right](b)), expected.solution);
    expectClose(ours.solve(column(b, 0)), column(expected.solution, 0));
  });

  // Eigen's LDLT does not reveal rank, and the solution is not unique.
  property(
    'LDLT of semidefinite matrices',
    { n: size, share, seed, layout },
    sizes(33, 73, 193),
    ({ n, share, seed, layout }) => {
      const root = ofRank(n, n, rankOf(share, n), seed);
      const a = plain.product(root, transpose(root));
      const b = plain.product(a, random(n, 3, seed + 2));
      const ours = new LDLT(LAYOUTS[layout](a));
      const { rank } = plain.pivotedQr(a, b, THRESHOLD);
      expect(inertia(ours.vectorD())).toEqual(range(n).map((k) => Number(k >= n - rank)));
      expectClose(plain.product(a, ours.solve(b).toArray()), b, 1e-11);
    },
  );

  property('LU, solve and det', system, sizes(...EDGES, 515), ({ n, sides, seed, layout, right }) => {
    // Scaled so that the determinant stays in range. The tolerances allow for a random matrix's condition.
    const [a, b] = [times(random(n, n, seed), Math.sqrt(8 / n)), random(n, sides, seed + 1)];
    const [x, y] = [LAYOUTS[layout](a), LAYOUTS[right](b)];
    const [ours, expected] = [new PartialPivLU(x), plain.lu(a, b)];
    expectExactly(
      Array.from(ours.permutation(), (row) => expected.destinations[row]),
      range(n),
    );
    expectClose(ours.matrixLU(), expected.lu, 1e-11);
    expectClose(ours.solve(y), expected.solution, 1e-9);
    expectClose(solve(x, y), expected.solution, 1e-9);
    expectClose(solve(x, column(b, 0)), column(expected.solution, 0), 1e-9);
    expectClose(det(x), expected.determinant, 1e-9);
    expectWithin(logDet(x).modulus, sum(diagonalOf(expected.lu).map((pivot) => Math.log(Math.abs(pivot)))), 1e-9);
  });

  property(
    'LU with a column of zeros',
    { n: size.filter((n) => n > 1), seed, layout },
    sizes(33, 193),
    ({ n, seed, layout }) => {
      const a = mapCells(random(n, n, seed), (value, _, j) => (j === seed % n ? 0 : value));
      const b = random(n, 1, seed + 1);
      const x = LAYOUTS[layout](a);
      const [ours, expected] = [new PartialPivLU(x), plain.lu(a, b)];
      expectExactly(
        Array.from(ours.permutation(), (row) => expected.destinations[row]),
        range(n),
      );
      expectClose(ours.matrixLU(), expected.lu, 1e-11);
      expectExactly(det(x), expected.determinant);
      expectRefusal(() => solve(x, b), 'ERR_SINGULAR');
    },
  );
});
