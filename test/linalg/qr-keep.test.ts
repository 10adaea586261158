import { qrKeep } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { ascending, dot, pickColumns, transpose } from '../support/arithmetic.js';
import { expectRefusal } from '../support/assertions.js';
import { forAll, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { withDependentColumns } from '../support/samples.js';
import { FULL_RANK, RANK_DEFICIENT } from '../support/shapes.js';

/** By Gram–Schmidt. */
function areIndependent(columns) {
  const basis = [];
  return columns.every((values) => {
    let rest = values;
    for (const unit of basis) {
      const along = dot(rest, unit);
      rest = rest.map((value, i) => value - along * unit[i]);
    }
    const length = Math.hypot(...rest);
    basis.push(rest.map((value) => value / length));
    return length > 1e-7 * Math.hypot(...values);
  });
}

test.each(referenceCases('qr'))("'order' makes the choice of R for %s", (_, { x, tol, rank, pivot }) => {
  expect(qrKeep(x, { pivot: 'order', tol })).toEqual(Int32Array.from(pivot.slice(0, rank)));
});

test.each(referenceCases('householder'))("'norm' lists the pivots of LAPACK for %s", (_, { a, permutation }) => {
  expect(qrKeep(a)).toEqual(Int32Array.from(permutation.slice(0, a.length)));
});

describe.each(['norm', 'order'])('pivot: %s', (pivot) => {
  test.each([...FULL_RANK, ...RANK_DEFICIENT])('keeps a largest independent set of %s', (_, make, rank) => {
    const x = make();
    const kept = qrKeep(x, { pivot });
    expect(kept).toHaveLength(rank);
    expect(areIndependent(transpose(pickColumns(x, kept)))).toBe(true);
  });

  test('keeps a chosen column in a largest independent set, ascending', () => {
    forAll({ cols: size, seed }, ({ cols, seed }) => {
      const { x, independent, dependent } = withDependentColumns(3 * cols + 5, cols, seed);
      const chosen = dependent.at(-1) ?? 0;
      const kept = [...qrKeep(x, { pivot, keep: [chosen] })];
      expect(kept).toContain(chosen);
      expect(kept).toEqual(ascending(kept));
      expect(kept).toHaveLength(independent.length);
      expect(areIndependent(transpose(pickColumns(x, kept)))).toBe(true);
    });
  });
});

test("'order' keeps the earlier of dependent columns among many rows", () => {
  const { x, independent } = withDependentColumns(10_007, 41);
  expect([...qrKeep(x, { pivot: 'order' })]).toEqual(independent);
});

test("'norm' judges columns unscaled, and 'order' each by its own length", () => {
  const x = transpose([
    [1e-9, 0],
    [0, 1],
  ]);
  expect([...qrKeep(x)]).toEqual([1]);
  expect([...qrKeep(x, { tol: 1e-10 })]).toEqual([1, 0]);
  expect([...qrKeep(x, { pivot: 'order' })]).toEqual([0, 1]);
});

describe('strategies', () => {
  // Column 2 is three times column 0, so pivoting prefers it.
  const x = transpose([
    [1, 0, 0],
    [0, 2, 0],
    [3, 0, 0],
    [0, 0, 0],
  ]);

  test("'project' keeps a column that pivoting would drop", () => {
    expect([...qrKeep(x)]).toEqual([2, 1]);
    expect([...qrKeep(x, { keep: Int32Array.of(0) })]).toEqual([0, 1]);
  });

  test("'reorder' keeps only what pivoting keeps", () => {
    expect([...qrKeep(x, { keep: [1], strategy: 'reorder' })]).toEqual([1, 2]);
    expectRefusal(() => qrKeep(x, { keep: [0], strategy: 'reorder' }), 'ERR_VALUE', 'column 0', 'project');
  });

  test('nothing is added where the chosen columns span the rest', () => {
    expect([...qrKeep(x, { keep: [1, 0] })]).toEqual([0, 1]);
  });

  test.each([
    [[0, 2], 'column 2'],
    [[3], 'column 3'],
  ])('the dependent choice %j is refused', (keep, culprit) => {
    expectRefusal(() => qrKeep(x, { keep }), 'ERR_VALUE', culprit);
    expectRefusal(() => qrKeep(x, { keep, pivot: 'order' }), 'ERR_VALUE', culprit);
  });
});
