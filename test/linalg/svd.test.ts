import { svd } from 'eigenstat';
import { expect, test } from 'vitest';
import { compose, descending, withSignsOf } from '../support/arithmetic.js';
import { expectClose, expectOrthonormalColumns } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { random } from '../support/samples.js';
import { GRADED, RANK_DEFICIENT } from '../support/shapes.js';

function expectFactors(x, { d, u, v }) {
  expect(d).toHaveLength(Math.min(x.length, x[0].length));
  expect([...d]).toEqual(descending(d.map(Math.abs)));
  expectOrthonormalColumns(u.toArray());
  expectOrthonormalColumns(v.toArray());
  expectClose(compose(u.toArray(), d, v.toArray()), x, 1e-12);
}

test.each(referenceCases('svd'))('agrees with R, but for signs, for %s', (_, expected) => {
  const { d, u, v } = svd(expected.x);
  expectClose(d, expected.d);
  expectClose(withSignsOf(expected.u, u.toArray()), expected.u, 1e-12);
  expectClose(withSignsOf(expected.v, v.toArray()), expected.v, 1e-12);
});

test('multiplies back at any shape and layout', () => {
  forAll({ rows: size, cols: size, seed, layout }, ({ rows, cols, seed, layout }) => {
    const x = random(rows, cols, seed);
    expectFactors(x, svd(LAYOUTS[layout](x)));
  });
});

test.each([
  ['very many rows', () => random(10_007, 27)],
  ['very many columns', () => random(11, 5003)],
  ...RANK_DEFICIENT,
  ...GRADED,
])('multiplies back for %s', (_, make) => {
  const x = make();
  expectFactors(x, svd(x));
});
