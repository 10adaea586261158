import { Matrix, scale, scaleInPlace } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { asColumn, column, generate, mapCells, range, sum, times, transpose } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectError, expectExactly, rejectionOf } from '../support/assertions.js';
import { columnMajor, LAYOUTS, shared } from '../support/layouts.js';
import { fingerprint } from '../support/operations.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { integers, random } from '../support/samples.js';

const NA = Number.NaN;

function byDefinition(x) {
  const columns = transpose(x).map((values) => values.filter((value) => !Number.isNaN(value)));
  const center = columns.map((values) => sum(values) / values.length);
  const spread = columns.map((values, j) =>
    Math.sqrt(sum(values.map((value) => (value - center[j]) ** 2)) / (values.length - 1)),
  );
  return { result: mapCells(x, (value, _, j) => (value - center[j]) / spread[j]), center, scale: spread };
}

function expectScaled(actual, expected) {
  expect(actual).toBeInstanceOf(Matrix);
  expectClose(actual, expected.result, 1e-12);
  expectClose(actual.center, expected.center, 1e-12);
  expectEachClose(actual.scale, expected.scale, 1e-12);
}

/** About a tenth missing, but never in the first two rows. */
const withGaps = (rows, cols, from = 1) =>
  mapCells(random(rows, cols, from), (value, i, j) => (i > 1 && value > 0.8 ? NA : value + (j % 3)));

describe.each([
  ['scale', (x, options) => scale(x, options)],
  ['scaleInPlace', (x, options) => scaleInPlace(columnMajor(x), options)],
])('%s', (_, run) => {
  test.each(referenceCases('scale'))('agrees with R for %s', (_, expected) => {
    expectScaled(run(expected.x, expected.options), expected);
  });

  test.each([
    [100_003, 2],
    [5, 3001],
    [1031, 131],
  ])('follows the definition at %i × %i', (rows, cols) => {
    const x = withGaps(rows, cols);
    expectScaled(run(x), byDefinition(x));
  });

  test.each([1e200, 1e-200])('is right for cells near %d, whose squares are out of range', (unit) => {
    const x = withGaps(45, 3);
    const expected = byDefinition(x);
    const [center, spread] = times([expected.center, expected.scale], unit);
    expectScaled(run(times(x, unit)), { result: expected.result, center, scale: spread });
  });

  test('keeps the spread of values far from zero', () => {
    const x = integers(1001, 2);
    expectEachClose(run(mapCells(x, (value) => 2 ** 40 + value)).scale, byDefinition(x).scale, 1e-9);
  });

  test.each([0.1, 1 / 3, -1e200, 1e-200])('sees that a long column of %d is constant', (value) => {
    const scaled = run(generate(10_007, 1, () => value));
    expect([scaled.center[0], scaled.scale[0]]).toEqual([value, 0]);
    expect(scaled.data.every(Number.isNaN)).toBe(true);
  });

  test('takes a column that differs in its last bit as varying', () => {
    expect(run(asColumn([1, 1, 1 + Number.EPSILON]), { degenerate: 'throw' }).scale[0]).toBeGreaterThan(0);
  });

  test("missing: 'propagate' makes NaN of the columns with a gap, and of no others", () => {
    const x = transpose([
      [1, 2, 3],
      [1, NA, 3],
    ]);
    const result = transpose([
      [-1, 0, 1],
      [NA, NA, NA],
    ]);
    expectScaled(run(x, { missing: 'propagate' }), { result, center: [2, NA], scale: [1, NA] });
  });

  test.each([
    ['constant', [5, 5, NA], [0, 0, NA]],
    ['single-valued', [NA, 5, NA], [NA, 0, NA]],
    ['empty', [NA, NA, NA], [NA, NA, NA]],
  ])("degenerate: 'zero' clears a %s column, and keeps its gaps", (_, values, expected) => {
    expectExactly(run(transpose([[1, 2, 3], values]), { degenerate: 'zero' }), transpose([[-1, 0, 1], expected]));
  });

  test('a constant column is degenerate only where it is scaled, and by default gives what R gives', () => {
    expectExactly(run([[5], [5]], { scale: false, degenerate: 'throw' }), [[0], [0]]);
    expectClose(run([[5], [5]], { center: false }), [[Math.SQRT1_2], [Math.SQRT1_2]]);
    expectExactly(run([[5], [5]], { center: false, degenerate: 'zero' }), [[0], [0]]);
  });

  test('stored centres and scales treat new rows like the first ones', () => {
    const x = withGaps(40, 7);
    const first = run(x);
    const again = run(x.slice(5, 9), { center: first.center, scale: first.scale });
    expectClose(again, first.toArray().slice(5, 9));
    expect(again.center).toEqual(first.center);
  });
});

test('follows the definition at any shape and layout, and in place gives the same bits', () => {
  forAll({ rows: size, cols: size, seed, layout }, ({ rows, cols, seed, layout }) => {
    const x = withGaps(rows + 2, cols, seed);
    const scaled = scale(LAYOUTS[layout](x));
    expectScaled(scaled, byDefinition(x));
    expect(fingerprint(scaleInPlace(LAYOUTS[layout](x)))).toEqual(fingerprint(scaled));
  });
});

test('null and undefined are missing', () => {
  expectExactly(scale([[1], [null], [2], [undefined], [3]]), asColumn([-1, NA, 0, NA, 1]));
});

test('accepts no rows where nothing has to be estimated', () => {
  expect(scale(Matrix.zeros(0, 2), { center: [1, 2], scale: false })).toMatchObject({ rows: 0, cols: 2 });
});

describe.each([
  ['scaleInPlace', (x, options) => scaleInPlace(x, options)],
  ['scaleInPlace.async', (x, options) => scaleInPlace.async(x, options)],
  ['scale into itself', (x, options) => scale(x, { ...options, out: x })],
  ['scale.async into itself', (x, options) => scale.async(x, { ...options, out: x })],
])('%s', (_, run) => {
  test.each([
    ['a block', (whole) => whole.block(2, 1, 2503, 67)],
    ['a transposed block', (whole) => whole.block(2, 1, 2503, 67).transpose()],
  ])('writes through %s with the bits of scale, and nowhere else', async (_, viewOf) => {
    const cells = random(2510, 70);
    const whole = shared(cells);
    const expected = scale(viewOf(whole));
    const result = await run(viewOf(whole));
    expect(result.data).toBe(whole.data);
    expect(fingerprint([viewOf(whole), result.center, result.scale])).toEqual(
      fingerprint([expected, expected.center, expected.scale]),
    );
    const isInside = (i, j) => i >= 2 && i < 2505 && j >= 1 && j < 68;
    const border = (a) => mapCells(a, (value, i, j) => (isInside(i, j) ? 0 : value));
    expectExactly(border(whole.toArray()), border(cells));
  });

  test.each([
    ['a constant last column', () => 4, 'ERR_VALUE'],
    ['an infinite last cell', (value, i) => (i === 2502 ? Infinity : value), 'ERR_NOT_FINITE'],
  ])('writes nothing where it refuses %s', async (_, spoil, code) => {
    const x = shared(mapCells(random(2503, 67), (value, i, j) => (j === 66 ? spoil(value, i) : value)));
    const before = fingerprint(x);
    expectError(await rejectionOf((async () => run(x, { degenerate: 'throw' }))()), code, '66');
    expect(fingerprint(x)).toEqual(before);
  });
});

test('scaleInPlace.async refuses a matrix that is not shared', async () => {
  const x = Matrix.from([[1], [2]]);
  expectError(await rejectionOf(scaleInPlace.async(x)), 'ERR_VALUE', /shared/i);
  expectExactly(x, [[1], [2]]);
});

describe('`out`', () => {
  test.each(Object.entries(LAYOUTS))('may be %s', (_, place) => {
    const x = withGaps(37, 11);
    const out = place(random(37, 11));
    scale(x, { out });
    expect(fingerprint(out)).toEqual(fingerprint(scale(x)));
  });

  test.each([
    ['shifted', (whole) => whole.block(1, 1, 40, 40)],
    ['transposed', (whole) => whole.block(0, 0, 40, 40).transpose()],
  ])('may be the input %s', (_, viewOf) => {
    const whole = columnMajor(random(41, 41));
    const x = whole.block(0, 0, 40, 40);
    const expected = byDefinition(x.toArray());
    expectScaled(scale(x, { out: viewOf(whole) }), expected);
  });

  test('may hold the given centres', () => {
    const x = columnMajor(generate(3, 3, (i, j) => 1 + i + 10 * j));
    const scaled = scale(x, { center: x.data.subarray(0, 3), scale: false, out: x });
    expectExactly(scaled.center, [1, 2, 3]);
    expectExactly(
      column(x.toArray(), 2),
      range(3).map((i) => 18 + i),
    );
  });
});
