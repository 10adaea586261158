import { ColPivHouseholderQR, CompleteOrthogonalDecomposition, HouseholderQR, qr } from 'eigenstat';
import { describe, expect } from 'vitest';
import { diagonalOf, pickColumns, pickRows, type Rows, range, upperTriangle } from '../support/arithmetic.js';
import { expectClose, expectExactly } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { layout, seed, size } from '../support/properties.js';
import { random, withDependentColumns } from '../support/samples.js';
import { property, rankOf, shapes, share, sides, THRESHOLD } from './cases.js';
import * as plain from './plain.js';

const SHAPES = shapes([25, 24], [49, 48], [73, 73], [97, 72], [193, 192], [301, 257], [49, 257], [1501, 33]);

const system = { rows: size, cols: size, sides, seed, layout, right: layout };

/** R is unique once its diagonal is positive. */
function positiveTriangle(packed: Rows) {
  return upperTriangle(packed)
    .slice(0, diagonalOf(packed).length)
    .map((row, i) => row.map((value) => value * Math.sign(row[i])));
}

describe('QR', () => {
  property('HouseholderQR', system, SHAPES, ({ rows, cols, sides, seed, layout, right }) => {
    const [a, b] = [random(rows, cols, seed), random(rows, sides, seed + 1)];
    const [ours, expected] = [new HouseholderQR(LAYOUTS[layout](a)), plain.qr(a, b)];
    expectClose(ours.matrixQR(), expected.packed, 1e-11);
    expectClose(ours.hCoeffs(), expected.hCoeffs, 1e-11);
    expectClose(ours.householderQ(), expected.q, 1e-11);
    if (rows >= cols) expectClose(ours.solve(LAYOUTS[right](b)), expected.solution, 1e-9);
  });

  property('ColPivHouseholderQR', system, SHAPES, ({ rows, cols, sides, seed, layout, right }) => {
    const [a, b] = [random(rows, cols, seed), random(rows, sides, seed + 1)];
    const [ours, expected] = [new ColPivHouseholderQR(LAYOUTS[layout](a)), plain.pivotedQr(a, b, THRESHOLD)];
    expectExactly(ours.colsPermutation(), expected.order);
    expect(ours.rank()).toBe(expected.rank);
    expectClose(ours.matrixQR(), expected.packed, 1e-11);
    expectClose(ours.solve(LAYOUTS[right](b)), expected.solution, 1e-9);
  });

  property(
    'ranks, leading pivots and shortest solutions of rank-deficient matrices',
    { ...system, share },
    SHAPES,
    ({ rows, cols, share, sides, seed, layout, right }) => {
      // Not of integers, whose columns can tie.
      const rank = rankOf(share, rows, cols);
      const a = plain.product(random(rows, rank, seed), random(rank, cols, seed + 2));
      const b = random(rows, sides, seed + 1);
      const [x, y] = [LAYOUTS[layout](a), LAYOUTS[right](b)];
      const shortest = plain.completeOrthogonal(a, b, THRESHOLD);
      const complete = new CompleteOrthogonalDecomposition(x, { threshold: THRESHOLD });
      expect(complete.rank()).toBe(shortest.rank);
      expectClose(complete.solve(y), shortest.solution, 1e-9);

      const expected = plain.pivotedQr(a, b, THRESHOLD);
      const pivoted = new ColPivHouseholderQR(x, { threshold: THRESHOLD });
      expect(pivoted.rank()).toBe(expected.rank);
      expectExactly(pivoted.colsPermutation().slice(0, rank), expected.order.slice(0, rank));
      expectClose(plain.product(a, pivoted.solve(y).toArray()), plain.product(a, shortest.solution), 1e-9);
    },
  );

  property(
    'qr() with dependent columns',
    { extra: size, cols: size, sides, seed, layout },
    [48, 73, 257].map((cols) => ({ cols })),
    ({ extra, cols, sides, seed, layout }) => {
      const { x, independent } = withDependentColumns(cols + extra, cols, seed);
      const [kept, b] = [pickColumns(x, independent), random(x.length, sides, seed + 2)];
      const [ours, expected] = [qr(LAYOUTS[layout](x)), plain.qr(kept, b)];
      expect(ours.rank).toBe(plain.pivotedQr(x, b, THRESHOLD).rank);
      expectExactly(ours.pivot.slice(0, ours.rank), independent);
      const leading = pickColumns(ours.R().toArray(), range(ours.rank));
      expectClose(positiveTriangle(leading), positiveTriangle(expected.packed), 1e-11);
      expectClose(pickRows(ours.coef(b).toArray(), independent), expected.solution, 1e-9);
      expectClose(ours.fitted(b), plain.product(kept, expected.solution), 1e-10);
    },
  );
});
