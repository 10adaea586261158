import { cor, cov, Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { dot, generate, mapCells, type Rows, scaleColumns, sum, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectExactly, expectWithin } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { expectBothRefuse } from '../support/operations.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { integers, random } from '../support/samples.js';

const USES = ['everything', 'complete', 'pairwise'] as const;
const { NaN: NA, POSITIVE_INFINITY: INF } = Number;

const withGaps = (a: Rows, seed: number) => {
  const draws = random(a.length, a[0].length, seed + 1);
  return mapCells(a, (value, i, j) => (j % 3 > 0 && draws[i][j] > 0.7 ? NA : value));
};
const centred = (x: number[]) => x.map((value) => value - sum(x) / x.length);
const covariance = (x: number[], y: number[]) => dot(centred(x), centred(y)) / (x.length - 1);
const pearson = (x: number[], y: number[]) => covariance(x, y) / Math.sqrt(covariance(x, x) * covariance(y, y));
const ranks = (x: number[]) => x.map((value) => 0.5 + sum(x.map((other) => (Math.sign(value - other) + 1) / 2)));

function byPairs(a: Rows, measure: (x: number[], y: number[]) => number) {
  return generate(a[0].length, a[0].length, (i, j) => {
    const shared = a.map((row) => [row[i], row[j]]).filter((pair) => !pair.includes(NA));
    return shared.length < 2 ? NA : measure(...transpose(shared));
  });
}

describe.each(referenceCases('covariance'))('%s', (_, { x, ...expected }) => {
  test.each(USES)("gives R's results with use %s", (use) => {
    expectEachClose(cov(x, { use }), expected[use].cov, 1e-12);
    expectClose(cor(x, { use }), expected[use].pearson);
    expectClose(cor(x, { use, method: 'spearman' }), expected[use].spearman);
  });
});

test('pairwise results are those of each pair on its own', () => {
  forAll({ rows: size, seed, layout }, ({ rows, seed, layout }) => {
    const a = withGaps(integers(rows, 1 + (seed % 7), seed), seed);
    const x = LAYOUTS[layout](a);
    expectWithin(cov(x, { use: 'pairwise' }), byPairs(a, covariance), 1e-12);
    expectWithin(cor(x, { use: 'pairwise' }), byPairs(a, pearson), 1e-13);
    const spearman = byPairs(a, (u, v) => pearson(ranks(u), ranks(v)));
    expectWithin(cor(x, { use: 'pairwise', method: 'spearman' }), spearman, 1e-13);
  });
});

describe.each(USES)('with use %s', (use) => {
  const a = withGaps(integers(20_001, 5), 1);

  test('a mean that dwarfs the spread changes nothing', () => {
    const shifted = mapCells(a, (value) => value + 2 ** 50);
    expectClose(cov(shifted, { use }), cov(a, { use }), 1e-12);
    expectClose(cor(shifted, { use }), cor(a, { use }), 1e-12);
  });

  test('columns may have any magnitude', () => {
    const factors = [2 ** 1000, 2 ** -1000, 2 ** -1060, 2 ** -990, 2 ** 400];
    const scaled = scaleColumns(a, factors);
    expectClose(cor(scaled, { use }), cor(a, { use }), 1e-12);
    expectEachClose(cov(scaled, { use }).get(0, 3), cov(a, { use }).get(0, 3) * 2 ** 10, 1e-10);
    expectClose(cov(times(a, 2 ** 490), { use }), times(cov(a, { use }).toArray(), 2 ** 980), 1e-12);
  });

  test('correlations are symmetric and within 1, which the diagonal is exactly', () => {
    forAll({ seed }, ({ seed }) => {
      const multiples = random(40, 1, seed).map(([value]) => [value, value / 3, -7 * value, 0.1 * value]);
      const r = cor(withGaps(multiples, seed), { use }).toArray();
      expect(r).toEqual(transpose(r));
      expect(r.map((row, i) => row[i])).toEqual([1, 1, 1, 1]);
      expect(r.flat().filter((value) => Math.abs(value) > 1)).toEqual([]);
    });
  });
});

test('an infinite cell gives NaN where its row counts, and has a rank', () => {
  const x = transpose([
    [1, 2, 4, 3],
    [1, INF, 2, 3],
    [2, NA, 4, 6],
  ]);
  expectClose(cov(x).row(0), [[5 / 3, NA, NA]]);
  expectClose(cor(x).row(1), [[NA, 1, NA]]);
  expectClose(cor(x, { use: 'pairwise' }).row(1), [[NA, NA, 1]]);
  expectClose(cor(x, { method: 'spearman' }).get(0, 1), 0.2);
});

test('ranks of a column too long for one sort', () => {
  const rows = 600_001;
  const x = Matrix.generate(rows, 2, (i, j) => (j === 0 ? (i * 7919) % rows : -(((i * 7919) % rows) ** 2)));
  expectExactly(cor(x, { method: 'spearman' }).get(0, 1), -1);
});

test('refuses what it cannot do', async () => {
  const x = [
    [1, NA],
    [NA, 2],
  ];
  await expectBothRefuse('cov', [x, { use: 'complete' }], 'ERR_DATA', 'complete row');
  await expectBothRefuse('cov', [x, { use: 'complete.obs' }], 'ERR_VALUE', "'complete.obs'");
  await expectBothRefuse('cor', [x, { method: 'kendall' }], 'ERR_VALUE', "'kendall'");
  await expectBothRefuse('cor', [x, x], 'ERR_TYPE', 'options');
  await expectBothRefuse('cov', [Matrix.zeros(0, 2)], 'ERR_SHAPE', '0 × 2');
});
