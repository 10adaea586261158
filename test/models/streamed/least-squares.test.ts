import { readFileSync } from 'node:fs';
import { fastLmPure, LeastSquares, Matrix } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mapCells, type Rows, range } from '../../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal } from '../../support/assertions.js';
import { LAYOUTS } from '../../support/layouts.js';
import { LM_METHODS } from '../../support/methods.js';
import { forAll, layout, seed } from '../../support/properties.js';
import { random, randomVector } from '../../support/samples.js';

function expectSameFit(fit, expected, tolerance = 1e-10) {
  expect([fit.rank, fit.dfResidual]).toEqual([expected.rank, expected.dfResidual]);
  for (const key of ['coefficients', 'se', 's']) expectClose(fit[key], expected[key], tolerance);
}

function rowByRow(x: Rows, y: number[]) {
  return x.reduce((state, row, i) => state.update([row], [y[i]]), new LeastSquares(x[0].length));
}

const [x, y] = [random(40, 3), randomVector(40)];

test('pieces of any size and layout, merged in any order, fit as fastLmPure does', () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 200, max: 700 })), {
    minLength: 1,
  });
  forAll({ sizes, cols: fc.integer({ min: 1, max: 12 }), seed, layout }, ({ sizes, cols, seed, layout }) => {
    const pieces = [cols + 9, ...sizes].map((rows, k) => ({
      x: random(rows, cols, seed + k),
      y: randomVector(rows, seed + k + 50),
      weights: range(rows).map((i) => (i + k) % 5),
    }));
    const shards = range(3).map(() => new LeastSquares(cols));
    for (const [k, { x, y, weights }] of pieces.entries()) shards[k % 3].update(LAYOUTS[layout](x), y, { weights });
    const all = (key: string) => pieces.flatMap((piece) => piece[key]);
    const expected = fastLmPure(all('x'), all('y'), { weights: all('weights') });
    expectSameFit(new LeastSquares(cols).merge(shards[2]).merge(shards[0]).merge(shards[1]).fit(), expected);
    expectSameFit(shards[0].merge(shards[1].merge(shards[2])).fit(), expected);
  });
});

test('merging with itself counts each row twice', () => {
  const state = rowByRow(x, y);
  expectSameFit(state.merge(state).fit(), fastLmPure([...x, ...x], [...y, ...y]));
});

test.each(LM_METHODS)('method %s', (method) => {
  expectSameFit(rowByRow(x, y).fit({ method }), fastLmPure(x, y, { method }));
});

test.each(['colpiv-qr', 'ordered-qr', 'svd'])('dependent columns, and fewer rows than columns, by %s', (method) => {
  const dependent = x.map(([a, b]) => [a, 0, b, -2 * a]);
  expectSameFit(rowByRow(dependent, y).fit({ method }), fastLmPure(dependent, y, { method }));
  const wide = random(3, 7);
  expectSameFit(rowByRow(wide, y).fit({ method }), fastLmPure(wide, y.slice(0, 3), { method }));
});

test.each([1e-300, 1e-160, 1e160, 1e300])('values near %d', (scale) => {
  const [plain, scaled] = [1, scale].map((factor) =>
    rowByRow(
      mapCells(x, (cell) => cell * factor),
      y.map((value) => value * factor),
    ).fit(),
  );
  expectSameFit({ ...scaled, s: scaled.s / scale }, plain);
});

test('a million updates of one row lose no digits', () => {
  // The residuals, ±1 in each pair of rows, are orthogonal to both columns.
  const [row, response, state] = [Matrix.zeros(1, 2), new Float64Array(1), new LeastSquares(2)];
  for (let i = 0; i < 1e6; i++) {
    row.data[0] = 1;
    row.data[1] = (i >> 1) % 1000;
    response[0] = 500 + 3 * row.data[1] + (i % 2 ? 1 : -1);
    state.update(row, response);
  }
  const { coefficients, s } = state.fit();
  expectEachClose(coefficients, [500, 3], 1e-14);
  expectEachClose(s, Math.sqrt(1e6 / (1e6 - 2)), 1e-13);
});

test('fitting changes nothing, and nor do no rows', () => {
  const state = rowByRow(x, y);
  const before = state.toJSON();
  state.fit().coefficients.fill(0);
  expect(state.update([], []).update(Matrix.zeros(0, 3), []).merge(new LeastSquares(3)).toJSON()).toEqual(before);
});

test('a fit needs a row with weight', () => {
  expectRefusal(() => new LeastSquares(2).fit(), 'ERR_SHAPE', 'one row');
  const weightless = new LeastSquares(3).update(random(600, 3), randomVector(600), { weights: Array(600).fill(0) });
  expectRefusal(() => weightless.fit(), 'ERR_VALUE', 'weights');
  expectSameFit(weightless.update(x, y).fit(), fastLmPure(x, y));
});

describe('a call that fails leaves the state as it was', () => {
  const huge = [[1.5e308, 0, 0]];
  test.each<[string, string, (state: LeastSquares) => unknown]>([
    ['ERR_NOT_FINITE', 'x', (state) => state.update([x[0], [1, Number.NaN, 2]], [1, 2])],
    ['ERR_NOT_FINITE', 'y', (state) => state.update(random(900, 3), randomVector(900).with(899, 1 / 0))],
    ['ERR_NOT_FINITE', 'x', (state) => state.update([[1, null, 2]], [1], { weights: [0] })],
    ['ERR_NOT_FINITE', 'weights', (state) => state.update([x[0]], [1], { weights: [Number.NaN] })],
    ['ERR_NOT_FINITE', 'overflow', (state) => state.update([...huge, ...huge], [1, 2])],
    ['ERR_VALUE', 'negative', (state) => state.update([x[0], x[1]], [1, 2], { weights: [1, -1] })],
    ['ERR_VALUE', 'weights', (state) => state.update(x, y, { weight: y })],
    ['ERR_SHAPE', '3 columns', (state) => state.update([[1, 2]], [1])],
    ['ERR_SHAPE', 'y', (state) => state.update(x, [1])],
    ['ERR_SHAPE', '3 columns', (state) => state.merge(new LeastSquares(2))],
    ['ERR_TYPE', 'fromJSON', (state) => state.merge(state.toJSON())],
  ])('%s naming %s, case %#', (code, mention, call) => {
    const state = rowByRow(x, y);
    const before = state.toJSON();
    expectRefusal(() => call(state), code, new RegExp(mention));
    expect(state.toJSON()).toEqual(before);
  });
});

test('a column whose length overflows is refused, not dropped', () => {
  const triangle = [[1, 1.5e308, 1], [1.5e308, 2], [1]];
  const state = LeastSquares.fromJSON({ ...new LeastSquares(2).toJSON(), observations: 5, triangle });
  expectRefusal(() => state.fit(), 'ERR_NOT_FINITE', /overflow/);
});

test('a small row that would overflow a huge triangle is refused at once, so that the state can still be saved', () => {
  const updated = new LeastSquares(2).update([[3, 1.7e308]], [9]);
  for (const state of [LeastSquares.fromJSON(updated.toJSON()), updated]) {
    const before = state.toJSON();
    expectRefusal(() => state.update([[-3, 1]], [1]), 'ERR_NOT_FINITE', /overflow/);
    expect(state.toJSON()).toEqual(before);
  }
  const waiting = new LeastSquares(2).update([[-3, 1]], [1]);
  expectRefusal(() => waiting.merge(updated), 'ERR_NOT_FINITE', /overflow/);
});

test.each([0, -1, 1.5, 1e9])('%d columns are refused', (cols) => {
  expectRefusal(() => new LeastSquares(cols), 'ERR_VALUE', 'cols');
});

describe('saving', () => {
  // Written by the first release of the format. Never rewrite it.
  const stored = readFileSync(new URL('../stored/least-squares-version-1.json', import.meta.url), 'utf8');

  test('keeps the bits of a coefficient of zero', () => {
    const state = new LeastSquares(2).update(
      [
        [-3, -3],
        [-3, -3],
      ],
      [0, 0],
      { weights: [0, 2] },
    );
    for (const some of [state, LeastSquares.fromJSON(state.toJSON())]) expect(some.fit().coefficients[0]).toBe(0);
  });

  test('version 1 opens', () => {
    // The line through (1, 1), (2, 3), (3, 2) and (4, 6).
    const s = Math.sqrt(2.1);
    const expected = { coefficients: [-0.5, 1.4], se: [s * Math.sqrt(1.5), s * Math.sqrt(0.2)], s };
    expectSameFit(LeastSquares.fromJSON(stored).fit(), { ...expected, rank: 2, dfResidual: 2 }, 1e-14);
  });

  test.each([0, 2, 40, 1500])('a state of %i rows survives JSON exactly', (rows) => {
    const state = new LeastSquares(3);
    for (const row of random(rows, 4)) state.update([row.slice(1)], [row[0]]);
    const copy = LeastSquares.fromJSON(JSON.parse(JSON.stringify(state)));
    expect(copy.toJSON()).toEqual(state.toJSON());
    if (rows > 0) expect(copy.fit()).toEqual(state.fit());
    expectSameFit(copy.update(x, y).fit(), state.update(x, y).fit());
  });

  test.each<[string, object]>([
    ['format', { format: 'eigenstat-model' }],
    ['upgrade', { version: 2 }],
    ['cols', { cols: 0 }],
    ['triangle[0]', { cols: 90_000 }],
    ['triangle', { triangle: [[1, 2, 3], [1, 2], [1], []] }],
    ['triangle[0][1]', { triangle: [[1, null, 3]] }],
    ['observations', { observations: 1.5 }],
    ['observations', { observations: 0 }],
    ['observations', { triangle: [] }],
  ])('damage is refused, naming %s', (mention, change) => {
    expectRefusal(() => LeastSquares.fromJSON({ ...JSON.parse(stored), ...change }), 'ERR_FILE_FORMAT', mention);
  });

  test.each([null, 5, '{', []])('%j is refused', (json) => {
    expectRefusal(() => LeastSquares.fromJSON(json), 'ERR_FILE_FORMAT');
  });
});
