import { qr } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import {
  add,
  asColumn,
  firstColumns,
  multiply,
  pickColumns,
  range,
  transpose,
  upperTriangle,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectExactly, expectOrthonormalColumns, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { random, withDependentColumns } from '../support/samples.js';
import { FULL_RANK, RANK_DEFICIENT } from '../support/shapes.js';

function expectFactors(x, result) {
  const [q, r] = [result.Q().toArray(), result.R().toArray()];
  expectOrthonormalColumns(q);
  expectExactly(r, upperTriangle(r));
  expectClose(multiply(q, r), pickColumns(x, result.pivot));
}

describe.each(referenceCases('qr'))('agrees with R for %s', (_, { x, y, tol, ...expected }) => {
  const { rank } = expected;

  test('in rank, pivot and factors', () => {
    const result = qr(x, { tol });
    expect(result.rank).toBe(rank);
    expect(result.pivot).toEqual(Int32Array.from(expected.pivot));
    expectClose(firstColumns(result.Q().toArray(), rank), firstColumns(expected.Q, rank), 1e-10);
    expectClose(result.R().toArray().slice(0, rank), expected.R.slice(0, rank), 1e-11);
  });

  test('in coef, fitted and resid', () => {
    const result = qr(x, { tol });
    expectClose(result.coef(y), expected.coef, 1e-9);
    expectClose(result.coef(asColumn(y)), asColumn(expected.coef), 1e-9);
    expectWithin(result.fitted(y), expected.fitted, 1e-9);
    expectWithin(result.resid(y), expected.resid, 1e-9);
  });
});

test('multiplies back and keeps the order of independent columns, at any shape and layout', () => {
  forAll({ rows: size, cols: size, seed, layout }, ({ rows, cols, seed, layout }) => {
    const x = random(rows, cols, seed);
    const result = qr(LAYOUTS[layout](x));
    expect([result.rank, [...result.pivot]]).toEqual([Math.min(rows, cols), range(cols)]);
    expectFactors(x, result);
  });
});

test('moves each dependent column to the end, and projects on the others', () => {
  forAll({ cols: size, seed }, ({ cols, seed }) => {
    const { x, independent, dependent } = withDependentColumns(cols + 20, cols, seed);
    const result = qr(x);
    expect([result.rank, [...result.pivot]]).toEqual([independent.length, [...independent, ...dependent]]);
    expectFactors(x, result);

    const y = random(cols + 20, 3, seed);
    const [coef, fitted, resid] = [result.coef(y), result.fitted(y), result.resid(y)].map((part) => part.toArray());
    expect(range(cols).filter((j) => coef[j].every(Number.isNaN))).toEqual(dependent);
    const known = independent.map((j) => coef[j]);
    expectClose(multiply(pickColumns(x, independent), known), fitted, 1e-11);
    expectClose(add(fitted, resid), y);
    expectWithin(multiply(transpose(x), resid), zeros(cols, 3), 1e-11);
  });
});

test.each([...FULL_RANK, ...RANK_DEFICIENT])('multiplies back and finds the rank for %s', (_, make, rank) => {
  const x = make();
  const result = qr(x);
  expect(result.rank).toBe(rank);
  expectFactors(x, result);
});
